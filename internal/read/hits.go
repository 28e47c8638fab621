package read

import (
	"strings"
	"unsafe"

	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/speech/sense"
)

// hit is a key of a layer that was found at the start of some text.
type hit struct {
	layer *Layer
	key   string // as the layer lists it; by stem, all those of the stem
	value string // the key's, if the search came by it
	size  int32  // in the text
	rank  int32  // of the layer
	way   way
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

// senses returns, in the memory of buffer, what the layer says of the key: at least one sense.
func (h *hit) senses(buffer []sense.Sense) []sense.Sense {
	value := h.value
	if value == "" {
		value = h.layer.valueOf(h.key)
	}
	var details []byte
	if h.layer.ways().detailed {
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

// maxHits bounds the hits of one way, so that nested keys cannot make the work cubic.
const maxHits = 16

// route is a way into a layer.
type route struct {
	layer *Layer
	*ways
	rank int32
	way  way
}

// keyFinder does all the searching that context mode does in layers. Their indexes are
// searched from every character of a window at once, which is far faster than from each word in turn.
type keyFinder struct {
	text, lower      string  // lower is text in lower case, or empty if it has no Latin letter
	indexed, walking []route // those that have an index, and those whose trie is searched

	scanner    prefix.Scanner
	start, end int     // the window
	last       []int32 // by offset in the window: the latest of links that starts there, or zero
	links      []link
	keys       []prefix.Key
	hits       []hit
}

// link is a match in an index.
type link struct {
	match    prefix.Match
	route    int32 // in keyFinder.indexed
	previous int32 // with the same start, or zero
}

// begin sets the text to be searched.
func (f *keyFinder) begin(layers []*Layer, text string) {
	f.text, f.lower, f.start, f.end = text, "", 0, 0
	if hasLatin(text) {
		f.lower = lowerCase(text)
	}
	f.indexed, f.walking = f.indexed[:0], f.walking[:0]
	for rank, l := range layers {
		w := l.ways()
		for way := range wayCount {
			switch r := (route{l, w, int32(rank), way}); {
			case w.tries[way] == nil, way == anyCase && f.lower == "":
			case w.indexes[way] == nil:
				f.walking = append(f.walking, r)
			default:
				f.indexed = append(f.indexed, r)
			}
		}
	}
}

// release drops the text and the layers.
func (f *keyFinder) release() {
	f.text, f.lower = "", ""
	clear(f.indexed[:cap(f.indexed)])
	clear(f.walking[:cap(f.walking)])
	clear(f.hits[:cap(f.hits)])
}

// textOf returns the text in which a route's keys are sought.
func (f *keyFinder) textOf(r *route) string {
	if r.way == anyCase {
		return f.lower
	}
	return f.text
}

// at returns the keys that start at an offset, in the order of [hit.before]. The offsets
// must ascend, and the result is valid until the next call.
func (f *keyFinder) at(offset int) []hit {
	if f.hits = f.hits[:0]; len(f.indexed) > 0 && !f.recall(offset) {
		f.hits = f.hits[:0]
		f.walk(f.indexed, offset)
	}
	f.walk(f.walking, offset)
	return f.hits
}

// scan moves the window to start, and finds what the indexes have in it.
func (f *keyFinder) scan(start int) {
	loaded := f.text
	size := f.scanner.Load(loaded[start:])
	f.start, f.end = start, start+size
	f.last, f.links = append(f.last[:0], make([]int32, size)...), append(f.links[:0], link{})
	for i := range f.indexed {
		r := &f.indexed[i]
		if text := f.textOf(r); text != loaded {
			loaded = text
			f.scanner.Load(text[start:])
		}
		f.keys = f.scanner.AppendKeys(f.keys[:0], r.indexes[r.way])
		for _, k := range f.keys {
			f.links = append(f.links, link{k.Match, int32(i), f.last[k.Start]})
			f.last[k.Start] = int32(len(f.links) - 1)
		}
	}
}

// recall adds the hits that the indexes have at offset, and reports whether they could tell.
func (f *keyFinder) recall(offset int) bool {
	if offset >= f.end {
		f.scan(offset)
	}
	for i, n := f.last[offset-f.start], 0; i != 0; i, n = f.links[i].previous, n+1 {
		m, r := f.links[i].match, &f.indexed[f.links[i].route]
		switch value := view(r.indexes[r.way].Value(m)); {
		case value == askTrie, n == maxHits:
			return false
		case value == isMarker:
		case r.way == asListed && r.converted:
			f.add(r, f.text[offset:offset+m.Size()], "")
		default:
			f.add(r, f.text[offset:offset+m.Size()], value)
		}
	}
	return prefix.CanStart(f.text[offset:])
}

// walk adds the hits that the tries of routes have at offset.
func (f *keyFinder) walk(routes []route, offset int) {
	for i := range routes {
		r := &routes[i]
		rest := f.textOf(r)[offset:]
		for range maxHits {
			value, size, _ := r.tries[r.way].Match(rest)
			if size == 0 {
				break
			}
			f.add(r, rest[:size], view(value))
			rest = rest[:size-1]
		}
	}
}

// add adds the keys that a match leads to.
func (f *keyFinder) add(r *route, matched, value string) {
	keys := value
	switch r.way {
	case byStem: // most are passed over, so their keys are not fetched from memory yet
		f.insert(r, len(matched), keys, "")
		return
	case asListed:
		if keys = matched; strings.IndexByte(keys, keySeparator[0]) < 0 {
			f.insert(r, len(matched), keys, value)
			return
		}
	}
	for key := range strings.SplitSeq(keys, keySeparator) {
		f.insert(r, len(matched), key, "")
	}
}

func (f *keyFinder) insert(r *route, size int, key, value string) {
	hits := append(f.hits, hit{r.layer, key, value, int32(size), r.rank, r.way})
	for i := len(hits) - 1; i > 0 && hits[i].before(&hits[i-1]); i-- {
		hits[i], hits[i-1] = hits[i-1], hits[i]
	}
	f.hits = hits
}
