package api

import (
	"bytes"
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strconv"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/serve/layers"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

// The number of entries on a page.
const (
	defaultPage = 100
	largestPage = 1000
)

// builtinName stands where a user's dictionary has its path.
const builtinName = "builtin"

// lookup answers GET /lookup.
//
//	@Summary		Look a key up
//	@Description	Searches the tries as one dictionary, in which a later trie wins. Keys are matched as they are, without normalisation.
//	@ID				lookup
//	@Tags			Dictionaries
//	@Produce		json,application/problem+json
//	@Param			key		query		string			true	"The key, or with match=prefix its start"														extensions(x-example=東京)
//	@Param			match	query		string			false	"The key itself; the longest entry with which it starts; or every entry that starts with it"	Enums(exact, longest, prefix)	default(exact)
//	@Param			limit	query		int				false	"Entries on a page, for match=prefix"															minimum(1)						maximum(1000)	default(100)
//	@Param			after	query		string			false	"The value of next on the page before"
//	@Success		200		{object}	wire.Entries	"The matches, if any"
//	@Failure		400		{object}	wire.Problem	"A parameter is missing, unknown or wrong"
//	@Failure		401		{object}	wire.Problem	"The token is missing or wrong"
//	@Failure		413		{object}	wire.Problem	"The query is too long"
//	@Failure		503		{object}	wire.Problem	"The service is busy"
//	@Header			503		{integer}	Retry-After		"Seconds to wait"
//	@Security		Bearer
//	@Router			/lookup [get]
func (s *Server) lookup(w http.ResponseWriter, r *http.Request) error {
	q, err := s.parseQuery(r, lookupParams)
	if err != nil {
		return err
	}
	key, given := q.lookup("key")
	if !given {
		return invalidField("key", "missing")
	}
	limit, err := strconv.Atoi(cmp.Or(q.get("limit"), strconv.Itoa(defaultPage)))
	if err != nil || limit < 1 || limit > largestPage {
		return invalidField("limit", fmt.Sprintf("must be a whole number from 1 to %d, not %s", largestPage, quote(q.get("limit"))))
	}
	view, err := s.admitFor(r.Context(), phoneme.ModeLongest)
	if err != nil {
		return err
	}
	defer s.leave(view)

	tries, page := topDown(view), wire.Entries{Entries: []wire.Entry{}}
	switch match := cmp.Or(q.get("match"), wire.MatchExact); match {
	case wire.MatchExact:
		page.Entries = tries.appendExact(page.Entries, key)
	case wire.MatchLongest:
		page.Entries = tries.appendLongest(page.Entries, key)
	case wire.MatchPrefix:
		if page, err = tries.page(key, q.get("after"), limit); err != nil {
			return err
		}
	default:
		return unknownValue("match", match, []string{wire.MatchExact, wire.MatchLongest, wire.MatchPrefix})
	}
	writeJSON(w, page)
	return nil
}

type namedTrie struct {
	name string
	*jpnt.Trie
}

// trieStack is tries searched as one, the winning one first.
type trieStack []namedTrie

func topDown(view *layers.View) (p trieStack) {
	for _, l := range slices.Backward(view.Layers) {
		p = append(p, namedTrie{l.Path, l.Trie})
	}
	if builtin := view.Converter.Builtin(); builtin != nil {
		p = append(p, namedTrie{builtinName, builtin})
	}
	return p
}

// appendExact appends the topmost entry for key that has a value, or failing
// that the topmost marker: a marker does not hide a reading.
func (p trieStack) appendExact(dst []wire.Entry, key string) []wire.Entry {
	var marker []wire.Entry
	for _, t := range p {
		value, ok := t.Lookup(key)
		if len(value) > 0 {
			return append(dst, wire.Entry{Key: key, Value: string(value), Dictionary: t.name})
		}
		if ok && marker == nil {
			marker = []wire.Entry{{Key: key, Dictionary: t.name}}
		}
	}
	return append(dst, marker...)
}

func (p trieStack) appendLongest(dst []wire.Entry, text string) []wire.Entry {
	longest := 0
	for _, t := range p {
		_, n, _ := t.Longest(text)
		longest = max(longest, n)
	}
	if longest == 0 {
		return dst
	}
	return p.appendExact(dst, text[:longest])
}

// page returns the first entries that start with prefix and come after the key after.
func (p trieStack) page(prefix, after string, limit int) (wire.Entries, error) {
	from := ""
	if after != "" {
		from = after + "\x00"
	}
	// Beyond the page, one key tells that there are more, and one makes up for
	// the empty key, which cannot serve as after.
	var keys []string
	for _, t := range p {
		enough := len(keys) + limit + 2
		err := t.Walk(prefix, from, func(key, _ []byte) bool {
			if bytes.HasPrefix(key, []byte(sense.Prefix)) { // the details of words, which come last
				return false
			}
			keys = append(keys, string(key))
			return len(keys) < enough
		})
		if err != nil {
			return wire.Entries{}, fmt.Errorf("%s: %w", t.name, err)
		}
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)

	page := wire.Entries{Entries: []wire.Entry{}}
	for i, key := range keys {
		if i >= limit && keys[i-1] != "" {
			page.Next = keys[i-1]
			break
		}
		page.Entries = p.appendExact(page.Entries, key)
	}
	return page, nil
}
