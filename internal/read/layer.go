package read

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unsafe"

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
	index func() *prefix.Index // of Trie, for longest match; it, or its result, may be nil
	large bool                 // the ways come from the cache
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
	tries     [wayCount]*jpnt.Trie
	indexes   [wayCount]*prefix.Index // of those tries, or nil
	detailed  bool                    // some key has details
	converted bool                    // the first index has IPA for some value in kana
}

const keySeparator = "\x00"

// NewLayer returns the layer of t, whose words will name source.
func NewLayer(t *jpnt.Trie, source speech.Source) *Layer {
	return &Layer{Trie: t, Source: source, ways: sync.OnceValue(func() *ways { return findWays(t) })}
}

func findWays(t *jpnt.Trie) *ways {
	files, detailed := wayTries(t)
	w := &ways{tries: [wayCount]*jpnt.Trie{asListed: t}, detailed: detailed}
	for way := respelled; way < wayCount; way++ {
		if files[way] != nil {
			w.tries[way], _ = jpnt.Load(files[way])
		}
	}
	return w
}

// wayTries returns the file of each way but the first, or nil, and whether some key has details.
func wayTries(t *jpnt.Trie) (files [wayCount][]byte, detailed bool) {
	var leads [wayCount][]jpnt.Entry
	var senses []sense.Sense
	// A damaged trie gives the keys up to the damage, as a search in it would.
	_ = t.Walk("", "", func(k, value []byte) bool {
		key, isDetails := strings.CutPrefix(string(k), sense.Prefix)
		if isDetails {
			detailed = true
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
		files[way] = trieOfLeads(leads[way])
	}
	return files, detailed
}

func trieOfLeads(leads []jpnt.Entry) []byte {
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
	b, _ := jpnt.Build(merged, jpnt.V2) // without it, keys are still found as listed
	return b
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
	value []byte // the key's, if the search came by it
}

// maxHits bounds the hits of one way, so that nested keys cannot make the work cubic.
const maxHits = 16

// lookUp appends the keys that text starts with; lower is text in lower case, or empty if it
// has no Latin letter. It is all the searching that context mode does in a layer.
func (l *Layer) lookUp(dst []hit, text, lower string) []hit {
	w := l.ways()
	for i, t := range &w.tries {
		rest, way := text, way(i)
		if way == anyCase {
			rest = lower
		}
		if t == nil || rest == "" {
			continue
		}
		var ok bool
		if dst, ok = l.lookUpIndexed(dst, w, way, rest); ok {
			continue
		}
		for range maxHits {
			value, size, _ := t.Match(rest)
			if size == 0 {
				break
			}
			dst, rest = l.appendHits(dst, way, rest[:size], value), rest[:size-1]
		}
	}
	return dst
}

// lookUpIndexed is lookUp for one way, if its index can tell.
func (l *Layer) lookUpIndexed(dst []hit, w *ways, way way, text string) ([]hit, bool) {
	ix := w.indexes[way]
	if ix == nil || !prefix.CanStart(text) {
		return dst, false
	}
	var buf [maxHits]prefix.Match
	matches, first := ix.Prefixes(buf[:0], text), len(dst)
	for i := len(matches) - 1; i >= 0; i-- {
		m := matches[i]
		switch value := ix.Value(m); {
		case value[0] == askTrie[0], len(matches) > maxHits:
			return dst[:first], false
		case value[0] == isMarker[0]:
		case way == asListed && w.converted:
			dst = l.appendHits(dst, way, text[:m.Size()], nil)
		default:
			dst = l.appendHits(dst, way, text[:m.Size()], value)
		}
	}
	return dst, true
}

// appendHits adds the keys that a match in the trie of a way leads to.
func (l *Layer) appendHits(dst []hit, way way, matched string, value []byte) []hit {
	keys := matched
	if way != asListed {
		keys = unsafe.String(unsafe.SliceData(value), len(value))
	} else if strings.IndexByte(keys, keySeparator[0]) < 0 {
		return append(dst, hit{l, keys, len(matched), way, value})
	}
	for key := range strings.SplitSeq(keys, keySeparator) {
		dst = append(dst, hit{l, key, len(matched), way, nil})
	}
	return dst
}

// lookUp returns, in the memory of buffer, the keys of layers that text starts with:
// the longest first, then one in the text's own case, then that of the later layer.
func lookUp(buffer []hit, layers []*Layer, text, lower string) []hit {
	hits := buffer[:0]
	for i := len(layers) - 1; i >= 0; i-- {
		hits = layers[i].lookUp(hits, text, lower)
	}
	if len(hits) < 2 {
		return hits
	}
	slices.SortStableFunc(hits, func(a, b hit) int {
		return cmp.Or(b.size-a.size, cmp.Compare(max(a.way, respelled), max(b.way, respelled)))
	})
	return hits
}

// senses returns, in the memory of buffer, what the layer says of the key: at least one sense.
func (h hit) senses(buffer []sense.Sense) []sense.Sense {
	value := h.value
	if value == nil {
		value, _ = h.layer.Trie.Lookup(h.key)
	}
	var details []byte
	if h.layer.ways().detailed {
		details, _ = h.layer.Trie.Lookup(sense.Prefix + h.key)
	}
	return sense.Of(buffer[:0], unsafe.String(unsafe.SliceData(value), len(value)), string(details)) // no result keeps a sense
}
