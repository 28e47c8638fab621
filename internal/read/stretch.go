package read

import (
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/latin"
	"github.com/jpserve/jpserve/internal/read/number"
	"github.com/jpserve/jpserve/internal/read/symbol"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// readStretches moves d.words to the utterance, and on the way reads the stretches
// that the lexicon cannot: numbers, Latin words, addresses, symbols and emoji.
func (d *draft) readStretches() {
	u, words := &d.u, d.words
	u.Words = growWords(u.Words, len(words))
	limit := 0 // the first word from i on that the user has corrected
	for i := 0; i < len(words); {
		u.Interrupt.Check()
		for limit = max(limit, i); limit < len(words) && !words[limit].Source.Correction(); {
			limit++
		}
		if n := len(u.Words); words[i].POS.IsSuffix() && n > 1 && u.Words[n-1].Kind == speech.Space && u.Words[n-2].POS == speech.Numeral && i < limit {
			i += d.rereadAfterLabel(words[i:limit])
		}
		end := words[i].Start
		if limit < len(words) && words[i].Len() > 0 && (cjk.IsLetter(u.Text[end]) || cjk.IsDigit(u.Text[end])) {
			end = latin.ReadAddress(u, words[i:]) // which goes on past a user's word
		}
		if end == words[i].Start && i < limit && !startsWithKana(u.Text[end:]) {
			if len(d.hints) > 0 {
				end = d.readBesideHint(words[i:])
			}
			if end == words[i].Start {
				end = d.readStretch(words[i:limit])
			}
		}
		if end == words[i].Start {
			u.Words = append(u.Words, words[i])
			i++
			continue
		}
		for i < len(words) && words[i].End <= end {
			i++
		}
		if i == len(words) || words[i].Start == end {
			continue
		}
		// The stretch ended inside a word. The rest of that word takes its place.
		d.spare, _ = d.segmenter.Words(d.spare[:0], u, speech.Span{Start: end, End: words[i].End}, nil)
		if len(d.spare) > i+1 {
			u.Words = append(u.Words, d.spare...)
			i++
			continue
		}
		i -= len(d.spare) - 1
		copy(words[i:], d.spare)
	}
}

// rereadAfterLabel corrects in[0], which the segmenter took for the counter of a
// number that has turned out to be a label: 図3 人の数.
// It returns the number of words at the front of in that the new ones leave over.
func (d *draft) rereadAfterLabel(in []speech.Word) (spare int) {
	const reach = 3
	u := &d.u
	in = in[:min(len(in), reach)]
	d.spare, _ = d.segmenter.Words(d.spare[:0], u, speech.Span{Start: in[0].Start, End: in[len(in)-1].End}, nil)
	for k := range in {
		for n := range min(len(d.spare), k+1) {
			if in[k].End == d.spare[n].End { // the first border that old and new share
				copy(in[k-n:], d.spare[:n+1])
				return k - n
			}
		}
	}
	return 0
}

// startsWithKana tells the most common words, which start no stretch, by two bytes.
func startsWithKana(text string) bool {
	return len(text) > 1 && text[0] == "あ"[0] && "あ"[1] <= text[1] && text[1] <= "ン"[1]
}

// readStretch offers in to each reader that its first character suits.
func (d *draft) readStretch(in []speech.Word) (end int32) {
	u, start := &d.u, in[0].Start
	r, _ := utf8.DecodeRuneInString(u.Text[start:])
	if r == '、' || r == '。' || in[0].Kind == speech.Silent {
		return start
	}
	if in[0].Kind != speech.Voiced && symbol.StartsEmoji(u.Text[start:]) {
		if end = symbol.ReadEmoji(u, in, d.opts.NameEmoji); end != start {
			return end
		}
	}
	if r < utf8.RuneSelf && (latin.Starts(r) || in[0].POS == speech.Numeral) {
		if end = latin.ReadAddress(u, in); end != start {
			return end
		}
	}
	if in[0].Kind != speech.Voiced || r < utf8.RuneSelf {
		if end = symbol.ReadFace(u, in); end != start {
			return end
		}
	}
	if number.StartsFormula(r) {
		if end = number.ReadFormula(u, in); end != start {
			return end
		}
	}
	if number.Starts(r) {
		if end = number.Read(u, in); end != start {
			return end
		}
	}
	if in[0].Kind == speech.Voiced {
		return start
	}
	if latin.Starts(r) {
		if end = latin.Read(u, in); end != start {
			return end
		}
	}
	if symbol.Starts(r) {
		return symbol.Read(u, in)
	}
	return start
}
