package render

import (
	"bytes"
	"iter"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/punct"
	"github.com/jpserve/jpserve/internal/text/sentence"
)

// Chunking says where an answer is cut.
type Chunking struct {
	Sentences bool // after each sentence
	MaxLength int  // so that no chunk has more code points; 0 sets no limit, and any other needs the accent phrases
}

// Chunks yields the chunks of u in f: for each, the offset in u.Original at which it ends, and
// its text, which is well formed by itself. There is always one.
func (c Chunking) Chunks(u *speech.Utterance, f Format) iter.Seq2[int32, string] {
	return func(yield func(int32, string) bool) {
		if len(u.Words) == 0 {
			(&chunker{Chunking: c, yield: yield}).slice(Append(nil, u, f), int32(len(u.Original)))
			return
		}
		k := chunker{Chunking: c, u: u, format: f, borders: borders(u), yield: yield}
		k.run()
	}
}

// border is the strength of a place between two words, as one to cut at.
type border uint8

const (
	noBorder       border = iota
	markBorder            // between a word and its punctuation; within a word, between two morae
	morphemeBorder        // between a stem and its ending
	wordBorder
	phraseBorder
	pauseBorder
	sentenceBorder
)

// borders returns the strength of the border before each word, and after the last.
func borders(u *speech.Utterance) []border {
	list := make([]border, len(u.Words)+1)
	phrases, mark := u.Phrases, nextEndMark(u.Original, 0)
	last, groupEnd, quoted := -1, 0, false // last is the latest word that is read, or should have been
	strength, opening := noBorder, -1      // of the gap since then; opening is where its opening marks start
	for i := range u.Words {
		w := &u.Words[i]
		text := u.OriginalSpan(w.Span)
		if w.Kind != speech.Silent && text.Len() > 0 {
			list[i] = markBorder
		}
		ended := false
		for ; mark <= text.End; mark = nextEndMark(u.Original, mark) {
			ended = true
		}
		switch w.Kind {
		case speech.Punctuation:
			first, _ := utf8.DecodeRuneInString(u.Surface(w))
			role := punct.Of(first).Role
			if role == punct.Quote {
				quoted = !quoted
			}
			if role != punct.Open && role != punct.Aside && (role != punct.Quote || !quoted) {
				opening = -1
			} else if opening < 0 {
				opening = i
			}
			if ended {
				strength = sentenceBorder
			} else if role.Pauses() {
				strength = max(strength, pauseBorder)
			}
		case speech.Space:
			if strings.Contains(u.OriginalText(w), "\n") {
				strength, opening = sentenceBorder, -1
			}
		case speech.Voiced, speech.Unread:
			for len(phrases) > 0 && int(phrases[0].Words.End) <= i {
				if phrases[0].Pause {
					strength = max(strength, pauseBorder)
				}
				phrases, strength = phrases[1:], max(strength, phraseBorder)
			}
			if strength = max(strength, morphemeBorder); i >= groupEnd {
				groupEnd, strength = GroupEnd(u, i), max(strength, wordBorder)
			}
			if opening < 0 {
				opening = i
			}
			if last >= 0 && text.Len() > 0 {
				list[opening] = strength
			}
			last, strength, opening = i, noBorder, -1
		}
	}
	list[len(u.Words)] = sentenceBorder
	return list
}

// nextEndMark returns the offset after the next end mark, or else one beyond the text.
func nextEndMark(text string, from int32) int32 {
	if end, found := sentence.Next(text, int(from), true); found {
		return int32(end)
	}
	return int32(len(text)) + 1
}

type chunker struct {
	Chunking
	u       *speech.Utterance
	format  Format
	borders []border
	divided bool  // its words are morae
	base    int32 // the offset of u.Original in the whole text
	yield   func(int32, string) bool
	buf     []byte
}

// run yields the chunks, and reports whether more are wanted.
func (c *chunker) run() bool {
	for start, limit := 0, 0; start < len(c.u.Words); {
		for limit <= start || limit < len(c.u.Words) && (!c.Sentences || c.borders[limit] < sentenceBorder) {
			limit++
		}
		end := c.cut(start, limit)
		text, offset := c.render(start, end), c.base+c.u.OriginalSpan(c.u.Words[end-1].Span).End
		var more bool
		if c.fits(text) || c.format.keepsText() || c.divided {
			more = c.slice(text, offset)
		} else {
			more = c.divide(start, end)
		}
		if start = end; !more {
			return false
		}
	}
	return true
}

func (c *chunker) render(start, end int) []byte {
	c.buf = Append(c.buf[:0], excerpt(c.u, speech.Span{Start: int32(start), End: int32(end)}), c.format)
	return bytes.TrimSpace(c.buf)
}

func (c *chunker) fits(text []byte) bool {
	return c.MaxLength == 0 || utf8.RuneCount(text) <= c.MaxLength
}

// cut returns the end of the chunk that starts at a word: the last of the strongest
// borders up to limit that fit, or else the first border.
func (c *chunker) cut(start, limit int) int {
	if c.MaxLength == 0 {
		return limit
	}
	// Doubling keeps the work in proportion to the chunk, and not to the text.
	fit, over := start, start
	for step := 16; ; step *= 2 {
		if over = min(start+step, limit); !c.fits(c.render(start, over)) {
			break
		}
		if fit = over; fit == limit {
			return limit
		}
	}
	fit += sort.Search(over-fit-1, func(n int) bool { return !c.fits(c.render(start, fit+n+1)) })
	for fit > start {
		best := fit
		for i := fit - 1; i > start; i-- {
			if c.borders[i] > c.borders[best] {
				best = i
			}
		}
		// Fewer words can be longer, as when a ッ at the end becomes a glottal stop.
		if c.borders[best] > noBorder && c.fits(c.render(start, best)) {
			return best
		}
		fit = best - 1
	}
	end := start + 1
	for c.borders[end] == noBorder {
		end++
	}
	return end
}

// slice yields a text as one chunk or, as a last resort, as several that end at the same offset.
func (c *chunker) slice(text []byte, end int32) bool {
	for {
		size := len(text)
		if c.MaxLength > 0 && size > c.MaxLength {
			size = 0
			for n := 0; n < c.MaxLength && size < len(text); n++ {
				_, width := utf8.DecodeRune(text[size:])
				size += width
			}
		}
		if !c.yield(end, string(text[:size])) {
			return false
		}
		if text = text[size:]; len(text) == 0 {
			return true
		}
	}
}

// divide cuts words that have no border between them, and are too long, between their morae.
func (c *chunker) divide(start, end int) bool {
	u := excerpt(c.u, speech.Span{Start: int32(start), End: int32(end)})
	inner := chunker{Chunking: Chunking{MaxLength: c.MaxLength}, u: u, format: c.format, divided: true, yield: c.yield}
	inner.base = c.base + c.u.OriginalSpan(c.u.Words[start].Span).Start
	whole, firsts := u.Words, make([]int32, 0, len(u.Words)+1) // firsts maps its words to the new ones
	u.Words = nil
	for _, w := range whole {
		firsts = append(firsts, int32(len(u.Words)))
		strength := morphemeBorder
		for _, part := range morae(u, w) {
			u.Words, inner.borders, strength = append(u.Words, part), append(inner.borders, strength), markBorder
		}
	}
	firsts, inner.borders = append(firsts, int32(len(u.Words))), append(inner.borders, markBorder)
	for i := range u.Phrases {
		p := &u.Phrases[i]
		p.Words = speech.Span{Start: firsts[p.Words.Start], End: firsts[p.Words.End]}
	}
	return inner.run()
}

// morae returns w as a word for each mora, with the ー that lengthens it. Each has its own kana,
// if w is written in kana, and otherwise the first has all the text.
func morae(u *speech.Utterance, w speech.Word) (parts []speech.Word) {
	if w.Kind != speech.Voiced || w.Spoken.Len() < 2 {
		return []speech.Word{w}
	}
	at := w.Start
	for i := range int32(w.Spoken.Len()) {
		part := w
		part.Verbatim, part.Spoken = 0, speech.Span{Start: w.Spoken.Start + i, End: w.Spoken.Start + i + 1}
		if part.Spelled = part.Spoken; w.Spelled.Len() == w.Spoken.Len() {
			part.Spelled = speech.Span{Start: w.Spelled.Start + i, End: w.Spelled.Start + i + 1}
		}
		part.Start = at
		if _, size := mora.Next(u.Text[at:w.End]); size > 0 && part.Spoken.End < w.Spoken.End {
			part.End = at + int32(size)
		}
		if at = part.End; i == 0 {
			parts = append(parts, part)
		} else if last := &parts[len(parts)-1]; u.Morae[part.Spoken.Start] == mora.Long {
			last.End, last.Spoken.End, last.Spelled.End = part.End, part.Spoken.End, part.Spelled.End
		} else {
			part.POS, part.Border = speech.Noun, speech.BorderJoin
			parts = append(parts, part)
		}
	}
	return parts
}

// excerpt returns a range of the words as an utterance of its own, with their accent phrases.
// What is left of a phrase keeps the nucleus if that is in it, and is otherwise flat.
func excerpt(u *speech.Utterance, words speech.Span) *speech.Utterance {
	part := u.Part(words)
	phrases, morae := moraRange(u, words)
	if morae.Len() <= 0 {
		return part
	}
	part.SpokenMorae = u.SpokenMorae[morae.Start:morae.End]
	for _, p := range phrases {
		kept := speech.Span{Start: max(p.Morae.Start, morae.Start), End: min(p.Morae.End, morae.End)}
		if p.Morae.Start >= morae.End {
			break
		} else if kept.Len() <= 0 {
			continue
		}
		if p.Nucleus -= kept.Start - p.Morae.Start; p.Nucleus < 0 || int(p.Nucleus) > kept.Len() {
			p.Nucleus = 0
		}
		p.Question = p.Question && kept.End == p.Morae.End
		p.Words = speech.Span{Start: max(p.Words.Start, words.Start) - words.Start, End: min(p.Words.End, words.End) - words.Start}
		p.Morae = speech.Span{Start: kept.Start - morae.Start, End: kept.End - morae.Start}
		part.Phrases = append(part.Phrases, p)
	}
	return part
}
