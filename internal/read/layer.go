package read

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/text/normalize"
	"github.com/jpserve/jpserve/jpnt"
)

// Layer is a dictionary. Goroutines may share it.
type Layer struct {
	Trie   *jpnt.Trie
	Source speech.Source
	// Index stands in for the built-in trie, which has no markers and serves only
	// for longest match.
	Index *prefix.Index
	ways  func() *ways
}

// way is how a key is found in a text.
type way uint8

// The ways. Of two matches of one length, the earlier way wins; the first two count as one.
const (
	asListed  way = iota
	respelled     // in normal form (Ｃ＋＋); or it is an alias, whose plain value is a marker's
	anyCase       // in lower case, in the text in lower case
	byStem        // without the ending of a verb or an adjective
	wayCount
)

// ways holds a trie for each way, or nil. All but the first lead to keys, with keySeparator between them.
type ways struct {
	tries    [wayCount]*jpnt.Trie
	detailed bool // some key has details
}

const keySeparator = "\x00"

// NewLayer returns the layer of t, whose words will name source.
func NewLayer(t *jpnt.Trie, source speech.Source) *Layer {
	return &Layer{Trie: t, Source: source, ways: sync.OnceValue(func() *ways { return findWays(t) })}
}

func findWays(t *jpnt.Trie) *ways {
	w := &ways{tries: [wayCount]*jpnt.Trie{asListed: t}}
	var leads [wayCount][]jpnt.Entry
	var senses []sense.Sense
	// A damaged trie gives the keys up to the damage, as a search in it would.
	_ = t.Walk("", "", func(k, value []byte) bool {
		key, isDetails := strings.CutPrefix(string(k), sense.Prefix)
		if isDetails {
			w.detailed = true
			if plain, _ := t.Lookup(key); len(plain) > 0 {
				return true
			}
			if senses = sense.Of(senses[:0], "", string(value)); !senses[0].Alias {
				return true
			}
		}
		if len(value) == 0 || strings.Contains(key, keySeparator) {
			return true
		}
		normal := key
		if isDetails || !normalize.Clean(key) {
			normal = normalize.String(key)
			leads[respelled] = append(leads[respelled], jpnt.Entry{Key: normal, Value: key})
		}
		if hasLatin(normal) {
			leads[anyCase] = append(leads[anyCase], jpnt.Entry{Key: lowerCase(normal), Value: key})
		}
		if stem, _ := cutEnding(normal); stem != "" && !isDetails {
			leads[byStem] = append(leads[byStem], jpnt.Entry{Key: stem, Value: key})
		}
		return true
	})
	for way := respelled; way < wayCount; way++ {
		w.tries[way] = trieOfLeads(leads[way])
	}
	return w
}

func trieOfLeads(leads []jpnt.Entry) *jpnt.Trie {
	const maxKeys = 16 // of one lead
	if len(leads) == 0 {
		return nil
	}
	slices.SortStableFunc(leads, func(a, b jpnt.Entry) int { return strings.Compare(a.Key, b.Key) })
	merged := leads[:1]
	for _, e := range leads[1:] {
		if last := &merged[len(merged)-1]; last.Key != e.Key {
			merged = append(merged, e)
		} else if strings.Count(last.Value, keySeparator) < maxKeys {
			last.Value += keySeparator + e.Value
		}
	}
	b, err := jpnt.Build(merged, jpnt.V2)
	if err != nil {
		return nil
	}
	t, _ := jpnt.Load(b)
	return t
}

// match is a key of a layer at the start of some text.
type match struct {
	size   int
	value  []byte
	source speech.Source
}

// hit is a key of a layer that was found at the start of some text.
type hit struct {
	layer *Layer
	key   string // as the layer lists it
	size  int    // in the text
	way   way
}

// lookUp appends the keys that text starts with; lower is text in lower case.
// It is all the searching that context mode does in a layer.
func (l *Layer) lookUp(dst []hit, text, lower string) []hit {
	const maxHits = 16 // of one way, so that nested keys cannot make the work cubic
	for i, t := range l.ways().tries {
		rest, way := text, way(i)
		if way == anyCase {
			rest = lower
		}
		for n := 0; t != nil && n < maxHits; n++ {
			value, size, _ := t.Match(rest)
			if size == 0 {
				break
			}
			keys := rest[:size]
			if way != asListed {
				keys = string(value)
			}
			for key := range strings.SplitSeq(keys, keySeparator) {
				dst = append(dst, hit{l, key, size, way})
			}
			rest = rest[:size-1]
		}
	}
	return dst
}

// lookUp returns, in the memory of buffer, the keys of layers that text starts with:
// the longest first, then one in the text's own case, then that of the later layer.
func lookUp(buffer []hit, layers []*Layer, text, lower string) []hit {
	hits := buffer[:0]
	for _, l := range slices.Backward(layers) {
		hits = l.lookUp(hits, text, lower)
	}
	slices.SortStableFunc(hits, func(a, b hit) int {
		return cmp.Or(b.size-a.size, cmp.Compare(max(a.way, respelled), max(b.way, respelled)))
	})
	return hits
}

// senses returns, in the memory of buffer, what the layer says of the key: at least one sense.
func (h hit) senses(buffer []sense.Sense) []sense.Sense {
	value, _ := h.layer.Trie.Lookup(h.key)
	var details []byte
	if h.layer.ways().detailed {
		details, _ = h.layer.Trie.Lookup(sense.Prefix + h.key)
	}
	return sense.Of(buffer[:0], string(value), string(details))
}
