package api

import (
	"fmt"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/option"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/phoneme"
)

// The parameters of each route.
var (
	optionParams = append(option.Names(), "known_words", "detail")
	textParams   = append([]string{"text"}, optionParams...)
	lookupParams = []string{"key", "match", "limit", "after"}
)

// The options, as they are sent and as the converter takes them.
var (
	wireFields    = option.FieldsOf[wire.Options]()
	phonemeFields = option.FieldsOf[phoneme.Options]()
)

// maxParams is the most that a route has.
const maxParams = len(option.All) + 3

// query is a parsed query string. Unlike url.Values it refuses what is unknown,
// repeated or not UTF-8, takes a semicolon as text, and needs no map.
type query struct {
	names  []string
	values [maxParams]string
	given  [maxParams]bool
}

func (s *Server) parseQuery(r *http.Request, names []string) (query, error) {
	if limit := s.config.Limits.MaxBody; int64(len(r.URL.RawQuery)) > limit {
		return query{}, overLimit("query", limit, "bytes", "--max-body")
	}
	q := query{names: names}
	for pair := range strings.SplitSeq(r.URL.RawQuery, "&") {
		if pair == "" {
			continue
		}
		name, value, _ := strings.Cut(pair, "=")
		if plain, err := url.QueryUnescape(name); err == nil {
			name = plain
		}
		i := slices.Index(names, name)
		if i < 0 {
			return q, accepting(invalidField(clip(name, 80), "unknown parameter"), names)
		}
		if q.given[i] {
			return q, invalidField(name, "given more than once")
		}
		value, err := url.QueryUnescape(value)
		if err != nil {
			return q, invalidField(name, err.Error()+"; write % as %25")
		}
		if at := cjk.FirstInvalid(value); at >= 0 {
			return q, invalidText(name, at)
		}
		q.values[i], q.given[i] = value, true
	}
	return q, nil
}

func (q *query) lookup(name string) (value string, given bool) {
	i := slices.Index(q.names, name)
	return q.values[i], q.given[i]
}

func (q *query) get(name string) string {
	value, _ := q.lookup(name)
	return value
}

// options returns the options of a conversion, not yet validated.
func (q *query) options() (wire.Options, error) {
	var o wire.Options
	for i := range option.All {
		if value := q.get(optionParams[i]); !wireFields.Set(&o, i, value) {
			return o, notANumber(optionParams[i], quote(value))
		}
	}
	if words := q.get("known_words"); words != "" {
		o.KnownWords = strings.Split(words, ",")
	}
	if detail, given := q.lookup("detail"); given {
		var err error
		if o.Detail, err = strconv.ParseBool(detail); err != nil {
			return o, unknownValue("detail", detail, []string{"true", "false"})
		}
	}
	return o, nil
}

func notANumber(name, value string) *wire.Problem {
	return invalidField(name, fmt.Sprintf("must be a whole number from 0 to %d, not %s", math.MaxInt32, value))
}

// compile checks o and turns it into the converter's options.
func compile(o wire.Options) (phoneme.Options, error) {
	options := phoneme.Options{Detail: o.Detail}
	for i := range option.All {
		phonemeFields.Set(&options, i, wireFields.Get(&o, i))
	}
	if len(o.KnownWords) > 0 {
		options.KnownWords = phoneme.NewKnownWords(o.KnownWords)
	}
	err := options.Validate()
	if err == nil && len(o.Overrides) > 0 {
		options.Overrides, err = phoneme.NewOverrides(o.Overrides)
	}
	return options, err
}
