package read

import (
	"sync"

	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/speech"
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
	// respelled holds, in normal form, the keys that are not in it (Ｃ＋＋), so that
	// they are found in normalised text. It is nil if there are none.
	respelled func() *jpnt.Trie
}

// NewLayer returns the layer of t, whose words will name source.
func NewLayer(t *jpnt.Trie, source speech.Source) *Layer {
	return &Layer{Trie: t, Source: source, respelled: sync.OnceValue(func() *jpnt.Trie { return respell(t) })}
}

func respell(t *jpnt.Trie) *jpnt.Trie {
	var entries []jpnt.Entry
	seen := map[string]bool{}
	// A damaged trie gives the keys up to the damage, as a search in it would.
	_ = t.Walk("", "", func(key, value []byte) bool {
		if len(value) > 0 && !normalize.Clean(string(key)) {
			if k := normalize.String(string(key)); !seen[k] {
				seen[k], entries = true, append(entries, jpnt.Entry{Key: k, Value: string(value)})
			}
		}
		return true
	})
	if len(entries) == 0 {
		return nil
	}
	b, err := jpnt.Build(entries, jpnt.V2)
	if err != nil {
		return nil
	}
	respelled, _ := jpnt.Load(b)
	return respelled
}

// match is a key of a layer at the start of some text.
type match struct {
	size   int
	value  []byte
	source speech.Source
}

// longestBelow returns the longest key with a value that text starts with and that
// is shorter than limit bytes. Of two such keys, the later layer's wins.
func longestBelow(layers []*Layer, text string, limit int) (best match) {
	text = text[:min(len(text), limit-1)]
	for _, l := range layers {
		for _, t := range [2]*jpnt.Trie{l.respelled(), l.Trie} {
			if t == nil {
				continue
			}
			if value, n, _ := t.Match(text); n > 0 && n >= best.size {
				best = match{n, value, l.Source}
			}
		}
	}
	return best
}
