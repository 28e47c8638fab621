package userdict

import (
	"unsafe"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/sense"
)

// hit is a key of a layer that was found at the start of some text.
type hit struct {
	*route
	key   string // as the layer lists it; by stem, all those of the stem
	value string // the key's, if the search came by it
	size  int32  // in the text
}

// before reports whether h is to be tried before o: the longest first, then one in the
// text's own case, then that of the later layer.
func (h *hit) before(o *hit) bool {
	switch a, b := max(h.way, respelled), max(o.way, respelled); {
	case h.size != o.size:
		return h.size > o.size
	case a != b:
		return a < b
	case h.rank != o.rank:
		return h.rank > o.rank
	}
	return h.way < o.way
}

// match returns h as a word at span, in one of its senses.
func (h *hit) match(span speech.Span, s sense.Sense) Match {
	return Match{Whole: span, Base: span, Sense: s, Source: h.layer.Source, key: h.key, rank: h.rank}
}

// senses returns, in the memory of buffer, what the layer says of the key: at least one sense.
func (h *hit) senses(buffer []sense.Sense) []sense.Sense {
	value := h.value
	if value == "" {
		value = h.layer.valueOf(h.key)
	}
	var details []byte
	if h.detailed {
		details, _ = h.layer.Trie.Lookup(sense.Prefix + h.key)
	}
	return sense.Of(buffer[:0], value, string(details))
}

// valueOf returns the value of a key. It asks the index first, so that the pages of a large trie need not be in memory.
func (l *Layer) valueOf(key string) string {
	if w := l.ways(); w.indexes[asListed] != nil && !w.converted {
		if value, size := w.indexes[asListed].Longest(key); size == len(key) && view(value) != askTrie && view(value) != isMarker {
			return view(value)
		}
	}
	value, _ := l.Trie.Lookup(key)
	return view(value)
}

// view returns a dictionary's bytes as a string, which no result may keep.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }
