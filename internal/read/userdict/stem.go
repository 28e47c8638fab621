package userdict

import (
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// The segmenter divides an inflected word into a stem and endings, and a noun that is
// spelled like one of those must not take its place: 出来 in 出来なかった, or たら.

// isEnding reports whether word i is an ending of the word before it. A copula is
// none, as it follows a name that the segmenter has taken for a verb just as well.
func (m *Matcher) isEnding(i int) bool {
	if i == 0 || i == len(m.words) {
		return false
	}
	stem, w := &m.words[i-1], &m.words[i]
	if !inflects(stem.POS) && stem.POS != speech.Auxiliary || !takesEnding(w.POS) {
		return false
	}
	conjugation := w.Conjugation.String()
	return stem.Form.String() != "基本形" && conjugation != "特殊・ダ" && conjugation != "特殊・デス"
}

// isNoun reports whether the user says that f is a noun, or else the lexicon has its key as nothing else.
func (m *Matcher) isNoun(f *Match, key string) bool {
	if f.Sense.POS != 0 {
		return f.Sense.POS.IsNoun()
	}
	first, end := m.lex.Find(key)
	for entry := first; entry < end; entry++ {
		if !m.grammarOf(entry).POS.IsNoun() {
			return false
		}
	}
	return first < end
}

// canBeStem reports whether f, read as morae, is meant to take the endings of the stem that its key
// ends with. 行っ as オコナッ is, and 出来 as デケ; as シュッタイ or デキ, 出来 is a noun.
func (m *Matcher) canBeStem(f *Match, morae []mora.Mora, stem *speech.Word) bool {
	own := m.u.Spelled(stem)
	switch pos := f.Sense.POS; {
	case pos.IsProper():
		return false
	case len(morae) == 0, len(own) == 0, inflects(pos), stem.POS == speech.Auxiliary:
		return true
	}
	var asStem, asOther bool // how the lexicon has the key with that reading
	for entry, end := m.lex.Find(m.u.Text[f.Whole.Start:f.Whole.End]); entry < end; entry++ {
		if r := &m.lex.Records[entry]; slices.Equal(m.lex.Spelled(r), morae) || slices.Equal(m.lex.Spoken(r), morae) {
			isStem := inflects(m.grammarOf(entry).POS) && r.Traits&lexicon.Rendaku == 0
			asStem, asOther = asStem || isStem, asOther || !isStem
		}
	}
	if asStem || asOther {
		// Where the stem is read so already, an entry for the noun would only spoil its accent.
		return asStem && (!asOther || !slices.Equal(morae, own))
	}
	isFront := func(last mora.Mora) bool { return last.Vowel() == mora.I || last.Vowel() == mora.E }
	a, b := morae[len(morae)-1], own[len(own)-1]
	return a == b || a.Vowel() != 0 && a.Vowel() == b.Vowel() || isFront(a) && isFront(b)
}
