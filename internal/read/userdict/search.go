package userdict

import (
	"strings"

	"github.com/jpserve/jpserve/internal/lexicon/prefix"
)

// maxHits bounds the hits of one way, so that nested keys cannot make the work cubic.
const maxHits = 16

// betweenTexts is in no key of an index.
const betweenTexts = "\n"

// keyFinder does all the searching that context mode does in layers.
type keyFinder struct {
	plain        search // in all the texts together
	lower        search // in the current text in lower case, if it has a Latin letter
	origin, next int    // where the current text and the one after it start in plain.text

	scanner prefix.Scanner
	keys    []prefix.Key
	hits    []hit
}

// search is a text, and the routes by which keys are sought in it. Their indexes are searched
// from every character of a window at once, which is far faster than from each word in turn.
type search struct {
	text             string
	indexed, walking []route // those that have an index, and those whose trie is searched

	start, end int     // the window
	last       []int32 // by offset in the window: the latest of links that starts there, or zero
	links      []link
}

// route is a way into a layer.
type route struct {
	layer *Layer
	*ways
	rank int32
	way  way
}

// link is a match in an index.
type link struct {
	match    prefix.Match
	route    int32 // in search.indexed
	previous int32 // with the same start, or zero
}

// begin sets the texts to be searched.
func (f *keyFinder) begin(layers []*Layer, texts []string) {
	f.plain.text, f.plain.end, f.next = strings.Join(texts, betweenTexts), 0, 0
	for rank, l := range layers {
		w := l.ways()
		for way := range wayCount {
			s := &f.plain
			if way == anyCase {
				s = &f.lower
			}
			switch r := (route{l, w, int32(rank), way}); {
			case w.tries[way] == nil:
			case w.indexes[way] == nil:
				s.walking = append(s.walking, r)
			default:
				s.indexed = append(s.indexed, r)
			}
		}
	}
}

// enter moves on to text, which is the next of those of begin.
func (f *keyFinder) enter(text string) {
	f.origin, f.next = f.next, f.next+len(text)+len(betweenTexts)
	if f.lower.text, f.lower.end = "", 0; len(f.lower.indexed)+len(f.lower.walking) > 0 && hasLatin(text) {
		f.lower.text = lowerCase(text)
	}
}

// release drops the texts and the layers.
func (f *keyFinder) release() {
	for _, s := range [...]*search{&f.plain, &f.lower} {
		clear(s.indexed)
		clear(s.walking)
		s.text, s.indexed, s.walking = "", s.indexed[:0], s.walking[:0]
	}
	clear(f.hits[:cap(f.hits)])
}

// at returns the keys of at most limit bytes that start at an offset in the current text, in the order
// of [hit.before]. The result is valid until the next call. It is fastest if the offsets ascend.
func (f *keyFinder) at(offset, limit int) []hit {
	f.hits = f.hits[:0]
	f.find(&f.plain, f.origin+offset, limit)
	if f.lower.text != "" {
		f.find(&f.lower, offset, limit)
	}
	return f.hits
}

func (f *keyFinder) find(s *search, offset, limit int) {
	rest := s.text[offset:][:limit]
	if len(s.indexed) > 0 {
		if offset < s.start || offset >= s.end {
			f.scan(s, offset)
		}
		if latest := s.last[offset-s.start]; s.canTell(latest, rest) {
			f.recall(s, latest, rest)
		} else {
			f.walk(s.indexed, rest)
		}
	}
	f.walk(s.walking, rest)
}

// scan moves the window of s to start, and finds what the indexes have in it.
func (f *keyFinder) scan(s *search, start int) {
	size := f.scanner.Load(s.text[start:])
	s.start, s.end = start, start+size
	s.last, s.links = append(s.last[:0], make([]int32, size)...), append(s.links[:0], link{})
	for i := range s.indexed {
		r := &s.indexed[i]
		f.keys = f.scanner.AppendKeys(f.keys[:0], r.indexes[r.way])
		for _, k := range f.keys {
			s.links = append(s.links, link{k.Match, int32(i), s.last[k.Start]})
			s.last[k.Start] = int32(len(s.links) - 1)
		}
	}
}

func (s *search) valueOf(l *link) string {
	r := &s.indexed[l.route]
	return view(r.indexes[r.way].Value(l.match))
}

// canTell reports whether the links from latest back are all the hits that the indexed routes have at the start of text.
func (s *search) canTell(latest int32, text string) bool {
	for i, n := latest, 0; i != 0; i, n = s.links[i].previous, n+1 {
		if l := &s.links[i]; n == maxHits || l.match.ValueLen() == len(askTrie) && s.valueOf(l) == askTrie {
			return false
		}
	}
	return prefix.CanStart(text)
}

// recall adds the hits of the links from latest back, which are at the start of text.
func (f *keyFinder) recall(s *search, latest int32, text string) {
	for i := latest; i != 0; i = s.links[i].previous {
		l := &s.links[i]
		switch r, size, value := &s.indexed[l.route], l.match.Size(), s.valueOf(l); {
		case size > len(text), value == isMarker:
		case r.way == asListed && r.converted:
			f.add(r, text[:size], "")
		default:
			f.add(r, text[:size], value)
		}
	}
}

// walk adds the hits that the tries of routes have at the start of text.
func (f *keyFinder) walk(routes []route, text string) {
	for i := range routes {
		r, rest := &routes[i], text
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
	hits := append(f.hits, hit{r, key, value, int32(size)})
	for i := len(hits) - 1; i > 0 && hits[i].before(&hits[i-1]); i-- {
		hits[i], hits[i-1] = hits[i-1], hits[i]
	}
	f.hits = hits
}
