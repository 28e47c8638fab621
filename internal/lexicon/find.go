package lexicon

import (
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// MaxWord is the most codes that a candidate covers.
const MaxWord = 32

// Separator ends each sentence of the codes that a [Finder] is given. It is in no word.
const Separator = 0

// Candidate is a surface in some codes, or a run of katakana that may be an unknown word.
type Candidate struct {
	Outline    // zero for a Separator
	Start, End uint16
}

// KatakanaEntry returns the entry that gives an unknown run of katakana its class and cost.
func (l *Lexicon) KatakanaEntry() int32 { return l.unknown().Entry }

func (l *Lexicon) unknown() Outline { return l.lookUp(uint16(l.StandIn(source.Katakana))) }

// Finder finds the candidates of sentences. It holds the scratch space of one goroutine.
//
// Its loops run over a few hundred characters at a time and do not branch on what
// they read, so that their cache misses overlap.
type Finder struct {
	Margins Margins

	lex              *Lexicon
	unknown, doubled Outline
	unlisted         unlisted
	digits           uint16 // their code

	lister prefix.Lister
	found  []prefix.Found
	counts [prefix.MaxChars + 1]int32 // of found, by their starts
	places [prefix.MaxChars + 1]place
}

// NewFinder returns a finder over l.
func (l *Lexicon) NewFinder() *Finder {
	f := &Finder{Margins: Margins{ListedMargin, LongMargin, UnlistedMargin}, lex: l, unknown: l.unknown(), doubled: l.lookUp(uint16(l.StandIn(source.Doubled))), unlisted: l.unlistedEntries()}
	f.unknown.Entries, f.digits = 1, uint16(l.StandIn(source.Digits))
	return f
}

// Find returns, in the memory of buffer, the candidates that index has for codes. The
// index is Lexicon.BySurface or ByReading. The codes are some sentences, each followed by a
// [Separator], and at most prefix.MaxChars in all. The candidates are in order of their
// starts, and one starts at every code.
func (f *Finder) Find(buffer []Candidate, index *prefix.Index, codes []uint16) []Candidate {
	found := f.lister.Append(f.found[:0], index, codes)
	clear(f.counts[:len(codes)])
	for i := range found {
		f.counts[int(found[i].Start)%len(f.counts)]++
	}
	f.found = f.appendUnknown(found, codes)
	return f.sort(buffer, len(codes))
}

// appendUnknown adds and counts the separators and the unknown words. Those are
// kagome's own: from each katakana to the end of its run, and to one short of that;
// and any code that starts no word. Two hiragana twice over are one too, as in はぴはぴ.
func (f *Finder) appendUnknown(found []prefix.Found, codes []uint16) []prefix.Found {
	add := func(o Outline, start, end int) {
		found = append(found, prefix.Found{Value: o.pack(), Start: uint16(start), End: uint16(min(end, start+MaxWord))})
		f.counts[start]++
	}
	end := 0
	for i, code := range codes {
		switch {
		case cjk.IsKatakana(rune(code)):
			for end = max(end, i); cjk.IsKatakana(rune(codes[end])); {
				end++
			}
			if end > i+1 && end <= i+MaxWord {
				add(f.unknown, i, end-1)
			}
			add(f.unknown, i, end)
		case f.counts[i] > 0:
			if i+3 < len(codes) && code == codes[i+2] && codes[i+1] == codes[i+3] && code != codes[i+1] &&
				cjk.IsHiragana(rune(code)) && cjk.IsHiragana(rune(codes[i+1])) {
				add(f.doubled, i, i+4)
			}
		case code == Separator:
			found, f.counts[i] = append(found, prefix.Found{Start: uint16(i), End: uint16(i + 1)}), 1
		default:
			add(f.unknown, i, i+1)
		}
	}
	return found
}

// sort orders what was found by its starts, which have been counted.
func (f *Finder) sort(buffer []Candidate, codes int) []Candidate {
	found, next, total := f.found, &f.counts, int32(0)
	for i, n := range next[:codes] {
		next[i], total = total, total+n
	}
	sorted := slices.Grow(buffer[:0], len(found))[:len(found)]
	for i := range found {
		key := &found[i]
		at := &next[int(key.Start)%len(next)]
		c := &sorted[*at]
		*at++
		c.Start, c.End = key.Start, key.End
		c.unpack(f.lex, key.Value)
	}
	return sorted
}
