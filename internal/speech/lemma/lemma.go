// Package lemma finds the dictionary forms of analysed words.
package lemma

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/conjugation"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Lemma is the dictionary form of a word with its endings and affixes.
type Lemma struct {
	Text    string // normalised
	Reading string // in hiragana, as spelled
	// Words are those of the utterance that it is made of, and Head is the last of them,
	// but for the brackets and okurigana that a hint leaves.
	Words speech.Span
	Head  int32
}

// Of returns the lemma of a range of u.Words: that of 食べました is 食べる, of お待ち 待つ, and
// of 田中さん 田中. Numbers, signs and what is not read have none.
func Of(u *speech.Utterance, words speech.Span) (Lemma, bool) {
	for words.Len() > 1 && (u.Words[words.Start].Kind != speech.Voiced || isHonorific(u, &u.Words[words.Start])) {
		words.Start++
	}
	if isOkurigana(u, words.Start) {
		return Lemma{}, false
	}
	head := words.Start
	for i := MorphemeEnd(u, head); i < words.End && extends(u, &u.Words[head], &u.Words[i]); i = MorphemeEnd(u, i) {
		head = i
	}
	words.End = MorphemeEnd(u, head)
	for _, w := range u.Words[words.Start:words.End] {
		if w.Source == speech.FromNumber || w.Source == speech.FromSymbol {
			return Lemma{}, false
		}
	}
	l := Joined(u, words, head)
	return l, l.Reading != ""
}

// Joined returns a range of u.Words with its last morpheme, which starts at head, in the dictionary form.
func Joined(u *speech.Utterance, words speech.Span, head int32) Lemma {
	var text, reading []byte
	for i := words.Start; i < words.End; i++ {
		w := &u.Words[i]
		if w.Kind != speech.Silent || w.Source != speech.FromHint {
			text = append(text, u.Surface(w)...)
		}
		for _, m := range u.Spelled(w) {
			for _, r := range m.String() {
				reading = utf8.AppendRune(reading, mora.Hiragana(r))
			}
		}
	}
	last := &u.Words[head]
	return Lemma{conjugation.DictionaryForm(string(text), last), conjugation.DictionaryForm(string(reading), last), words, head}
}

// MorphemeEnd returns the end of the morpheme that starts at word i. That is one word, with any
// that have no text of their own, and the brackets and okurigana that a hint leaves: 食《た》べ.
func MorphemeEnd(u *speech.Utterance, i int32) int32 {
	first := &u.Words[i]
	for i++; int(i) < len(u.Words); i++ {
		switch w := &u.Words[i]; {
		case w.Len() == 0, w.Kind == speech.Silent:
		case first.Source == speech.FromHint && w.Source != speech.FromHint && w.Border == speech.BorderJoin &&
			w.Conjugation == first.Conjugation && w.Form == first.Form && w.POS == first.POS:
			return i + 1
		default:
			return i
		}
	}
	return i
}

// isOkurigana reports whether word i is what a hint leaves of the morpheme before it.
func isOkurigana(u *speech.Utterance, i int32) bool {
	before := i - 1
	if before > 0 && u.Words[before].Kind == speech.Silent {
		before--
	}
	return before >= 0 && u.Words[before].Source == speech.FromHint && MorphemeEnd(u, before) > i
}

func isHonorific(u *speech.Utterance, w *speech.Word) bool {
	return w.POS.IsPrefix() && slices.Contains([]string{"お", "ご", "御"}, u.Surface(w))
}

// extends reports whether w makes a new word with head, and is no mere ending, title or plural.
func extends(u *speech.Utterance, head, w *speech.Word) bool {
	switch p := w.POS; {
	case head.POS.IsPrefix():
		return true
	case p == speech.VerbDependent, p == speech.AdjectiveDependent: // 読み始める, but not 読んでる
		return strings.ContainsFunc(u.Surface(w), func(r rune) bool { return r > 'ヿ' })
	case p == speech.SuffixPerson, p == speech.SuffixSpecial && head.Form != 0 && u.Surface(w) != "方", p == speech.SuffixAuxiliary:
		return false
	case p.IsSuffix():
		return !slices.Contains([]string{"たち", "達", "ら", "ども"}, u.Surface(w))
	}
	return w.POS.IsNoun()
}

var falsePotentials = sync.OnceValue(func() map[string]bool {
	m := map[string]bool{}
	for _, f := range table.Rows(data.FalsePotentials) {
		m[f[0]] = true
	}
	return m
})

// Potential returns the potential of a verb, as if it were a godan verb (書ける for 書く), which
// the lexicon lists as a word of its own. It returns "" if there is none.
func Potential(verb string) string {
	_, size := utf8.DecodeLastRuneInString(verb)
	stem := verb[:len(verb)-size]
	p := conjugation.Regular(verb[len(stem):], false)
	if p == nil || len(p.Morae(conjugation.Potential)) == 0 {
		return ""
	}
	potential := stem + strings.Map(mora.Hiragana, mora.Kana(p.Morae(conjugation.Potential))) + "る"
	if falsePotentials()[potential] {
		return ""
	}
	return potential
}
