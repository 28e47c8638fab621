package number

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// abbreviation says a row of abbreviations.tsv: 高1, M6.1, 海老名SA.
func (r *reader) abbreviation() bool {
	row := r.abbreviations.find(r.text[r.pos:], func(row *indexRow[entry]) bool {
		end := r.pos + len(row.text)
		last, next := r.runeBefore(end), r.byteAt(end)
		switch {
		case cjk.IsLetter(r.byteAt(r.pos)) && cjk.IsLetter(r.byteAt(r.pos-1)), cjk.IsLetter(last) && cjk.IsLetter(next):
			return false
		case isNumeral(last):
			if r.goesOn(end) || r.followsQuantity() || r.isName(&r.in[0]) {
				return false
			}
		case isKanji(last) && r.splitWord(end) != nil:
			return false
		}
		return r.fits(row.value.cues, r.pos, end)
	})
	if row == nil {
		return false
	}
	r.say(row.text, row.value.kana, speech.Noun, r.pos+len(row.text))
	if isNumeral(r.runeBefore(r.pos)) {
		r.sayTails()
	}
	return true
}

// goesOn reports whether the numeral that ends at p has more digits or a counter.
func (r *reader) goesOn(p int) bool {
	next, _ := r.runeAt(p)
	if sep, end := r.separatorAt(p); isNumeral(next) || sep != 0 && cjk.IsDigit(r.byteAt(end)) || r.integerEnd(p-1) > p {
		return true
	}
	return r.measured(field{start: p - 1, end: p, value: 1}) || isKanji(r.runeBefore(p)) && r.splitWord(p) != nil
}

// followsQuantity reports whether the word before is part of a number, as before the 中 of 10人中3.
func (r *reader) followsQuantity() bool {
	return len(r.u.Words) > 0 && r.lastWord().Source == speech.FromNumber && !r.lastWord().POS.IsParticle()
}

// applause reads the run of 8s with which a chat claps.
func (r *reader) applause() bool {
	const shortest = 3
	end := r.asciiEnd(r.pos)
	if end-r.pos < shortest || strings.Trim(r.text[r.pos:end], "8") != "" || r.goesOn(end) ||
		r.cued(r.codeCues, end) || !r.fits(r.applauseCues, r.pos, end) {
		return false
	}
	r.sayPhrase("8", r.link("8"), end)
	return true
}

// shogiMove reads ▲7六歩: the player, the file, the rank and the piece.
func (r *reader) shogiMove() bool {
	mark, n := r.runeAt(r.pos)
	file, rankAt := r.digitAt(r.pos + n)
	rank, pieceAt := r.digitAt(rankAt)
	piece := r.pieces.find(r.text[pieceAt:], nil)
	if mark != '▲' && mark != '△' || file < 1 || rank < 1 || cjk.IsDigit(r.byteAt(rankAt)) || piece == nil {
		return false
	}
	r.sayPhrase(string(mark), r.link(string(mark)), r.pos+n)
	r.sayNumeral(&r.numerals[0][file], rankAt)
	r.border = speech.BorderJoin
	r.sayNumeral(&r.numerals[0][rank], pieceAt)
	r.sayPhrase(piece.text, piece.value.kana, pieceAt+len(piece.text))
	return true
}

// hundredths reads the two digits after the seconds of a race one by one: 9秒95.
func (r *reader) hundredths() {
	if f := r.fieldAt(r.pos); r.counter.name == "秒" && f.len() == 2 && !r.goesOn(f.end) {
		r.border = speech.BorderStart
		r.sayDigits(f.start, f.end, f.start)
	}
}
