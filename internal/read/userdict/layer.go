package userdict

import (
	"context"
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
	// Builtin gives the index that stands in for the built-in trie, which has no markers and
	// serves only for longest match. It may have to compile it.
	Builtin func(context.Context) (*prefix.Index, error)
	ways    func() *ways
	index   func() *prefix.Index // of Trie, for longest match; it, or its result, may be nil
	large   bool                 // the ways come from the cache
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
	repeats   repeats                 // of a large trie, or nil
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

// worthIndexing is the length of text for which a small trie is indexed.
const worthIndexing = 4 << 10

// IndexFor returns the index to use for a longest match in a text of that size, or nil if the trie is to be searched.
func (l *Layer) IndexFor(size int) *prefix.Index {
	if l.index != nil && (l.large || size >= worthIndexing) {
		return l.index()
	}
	return nil
}
