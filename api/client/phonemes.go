package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"unicode/utf8"

	"github.com/jpserve/jpserve/api/wire"
)

// The size of one request of a batch: within the service's default limits, with
// room for overrides and for JSON's escapes.
const (
	batchTexts = 1000
	batchBytes = 512 << 10
)

// Phonemes converts one text.
func (c *Client) Phonemes(ctx context.Context, text string, o Options) (Result, error) {
	return post[Result](ctx, c, "phonemes", wire.Request{Text: &text, Options: o})
}

// Furigana returns a document with furigana added, in the notation of its markup.
func (c *Client) Furigana(ctx context.Context, text string, o Options) (string, error) {
	annotated, err := post[wire.Annotated](ctx, c, "furigana", wire.Request{Text: &text, Options: o})
	return annotated.Text, err
}

// Batch converts any number of texts and returns their results in order. It
// sends as many requests as the service's limits call for.
func (c *Client) Batch(ctx context.Context, texts []string, o Options) ([]Result, error) {
	for i, text := range texts {
		if !utf8.ValidString(text) {
			return nil, fmt.Errorf("client: texts[%d] is not valid UTF-8", i)
		}
	}
	results := make([]Result, 0, len(texts))
	for most := batchTexts; len(results) < len(texts); {
		part := leadingTexts(texts[len(results):], most)
		batch, err := post[wire.Batch](ctx, c, "phonemes", wire.Request{Texts: part, Options: o})
		if len(part) > 1 && tooLarge(err) {
			most = len(part) / 2
			continue
		}
		if err == nil && len(batch.Results) != len(part) {
			err = fmt.Errorf("the service gave %d results", len(batch.Results))
		}
		if err != nil {
			return nil, fmt.Errorf("client: texts[%d:%d]: %w", len(results), len(results)+len(part), err)
		}
		results = append(results, batch.Results...)
	}
	return results, nil
}

// leadingTexts returns the texts for one request: at least one, at most most.
func leadingTexts(texts []string, most int) []string {
	n, size := 1, len(texts[0])
	for ; n < min(len(texts), most); n++ {
		if size += len(texts[n]); size > batchBytes {
			break
		}
	}
	return texts[:n]
}

// tooLarge reports whether fewer texts might be accepted where err refused these.
func tooLarge(err error) bool {
	p, ok := errors.AsType[*Problem](err)
	return ok && p.Status == http.StatusRequestEntityTooLarge && p.Field != "overrides"
}

func post[T any](ctx context.Context, c *Client, route string, request wire.Request) (T, error) {
	// JSON would replace the bad bytes, and the service would never know.
	if request.Text != nil && !utf8.ValidString(*request.Text) {
		return *new(T), errors.New("client: the text is not valid UTF-8")
	}
	body, err := json.Marshal(request)
	if err != nil {
		return *new(T), err
	}
	return fetchJSON[T](ctx, c, call{route: route, body: body})
}
