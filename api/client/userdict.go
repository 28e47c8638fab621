package client

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"strconv"

	"github.com/jpserve/jpserve/api/wire"
)

// NewWord is what it takes to add a word to the user dictionary, or to replace one.
type NewWord = wire.NewWord

// Words returns the user dictionary. The service must have been started with --user-dict.
func (c *Client) Words(ctx context.Context) (wire.UserDict, error) {
	return fetchJSON[wire.UserDict](ctx, c, call{route: "user_dict"})
}

// AddWord adds a word, and returns its UUID. It makes one attempt, as a second could add the word twice.
func (c *Client) AddWord(ctx context.Context, w NewWord) (uuid string, err error) {
	return fetchJSON[string](ctx, c, call{method: http.MethodPost, route: "user_dict_word", query: wordQuery(w), once: true})
}

// UpdateWord replaces the word that has a UUID.
func (c *Client) UpdateWord(ctx context.Context, uuid string, w NewWord) error {
	_, err := c.fetch(ctx, call{method: http.MethodPut, route: "user_dict_word/" + url.PathEscape(uuid), query: wordQuery(w)})
	return err
}

// DeleteWord removes the word that has a UUID. It makes one attempt, as a second could find no such word.
func (c *Client) DeleteWord(ctx context.Context, uuid string) error {
	_, err := c.fetch(ctx, call{method: http.MethodDelete, route: "user_dict_word/" + url.PathEscape(uuid), once: true})
	return err
}

// ImportWords adds all of words, or none. With override, they replace those that have the same UUIDs.
func (c *Client) ImportWords(ctx context.Context, words wire.UserDict, override bool) error {
	if words == nil {
		words = wire.UserDict{}
	}
	body, err := json.Marshal(words)
	if err == nil {
		_, err = c.fetch(ctx, call{route: "import_user_dict", query: url.Values{"override": {strconv.FormatBool(override)}}, body: body})
	}
	return err
}

func wordQuery(w NewWord) url.Values {
	query := url.Values{"surface": {w.Surface}, "pronunciation": {w.Pronunciation}, "accent_type": {strconv.Itoa(w.AccentType)}}
	if w.WordType != "" {
		query.Set("word_type", w.WordType)
	}
	if w.Priority != nil {
		query.Set("priority", strconv.Itoa(*w.Priority))
	}
	return query
}
