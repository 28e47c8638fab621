package read

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

var keySou = speech.Hash("そう")

// join makes the changes that reach across the borders of words.
func (d *draft) join() {
	u := &d.u
	words := u.Words
	if len(u.Origin) > 0 {
		silenceEnclosures(u)
	}
	for i := 1; i < len(words); i++ {
		w := &words[i]
		if w.Len() == 0 || u.Text[w.Start] != "あ"[0] || w.Source.Correction() {
			continue
		}
		prev := &words[i-1]
		if prev.Key == keySou && prev.POS.IsAdverb() && !prev.Source.Correction() && (w.POS == speech.Auxiliary || w.POS.IsParticle()) {
			prev.Accent, prev.Accent2 = 1, 1 // it is flat only before a verb or an adjective
		}
		if prev.Source == speech.FromHint && prev.Kind == speech.Silent && i > 1 {
			prev = &words[i-2]
		}
		if (prev.Kind == speech.Punctuation || prev.Kind == speech.Space) && strings.HasPrefix(u.Text[w.Start:], "ー") {
			w.Border = speech.BorderPause // it is a dash, and holds no vowel: 「東京」ー「大阪」
		}
		if prev.Kind != speech.Voiced || prev.Spoken.Len() == 0 {
			continue
		}
		switch r, _ := utf8.DecodeRuneInString(u.Text[w.Start:]); r {
		case '々':
			i += repeat(u, i)
		case 'う', 'ウ':
			// The う of 行こう and でしょう.
			if w.POS == speech.Auxiliary && w.Len() == len("う") && u.Morae[prev.Spoken.End-1].Vowel() == mora.O {
				w.Spoken = u.Store([]mora.Mora{mora.Long})
			}
		case 'ぁ', 'ぃ', 'ぅ', 'ぇ', 'ぉ', 'ゃ', 'ゅ', 'ょ', 'ゎ', 'ァ', 'ィ', 'ゥ', 'ェ', 'ォ', 'ャ', 'ュ', 'ョ', 'ヮ', 'ー':
			if w.Kind == speech.Voiced {
				attach(u, prev, w)
			}
		}
	}
}

// attach joins w, which starts with a small kana or ー, to the word before it. The
// kana either completes that word's last mora (ふ|ぁ) or lengthens it (ね|ぇ).
func attach(u *speech.Utterance, prev, w *speech.Word) {
	w.Border, w.Chain = speech.BorderJoin, speech.ChainKeep
	if w.Source != speech.FromKana {
		w.Spoken = u.Store(u.Spelled(w)) // the lexicon would give ァ as ア
	}
	w.Spelled = u.Store(u.Spelled(w))
	last, small := u.Morae[prev.Spoken.End-1], u.Morae[w.Spoken.Start]
	both := last.String() + small.String()
	if m, size := mora.Next(both); size == len(both) && last.Vowel() != small.Vowel() {
		prev.Spoken, prev.Spelled = u.Store(u.Spoken(prev)), u.Store(u.Spelled(prev))
		u.Morae[prev.Spoken.End-1], u.Morae[prev.Spelled.End-1] = m, m
		w.Spoken.Start++
		w.Spelled.Start++
		if w.Spoken.Len() == 0 {
			w.Kind, w.Source = speech.Silent, speech.FromNothing
		}
	} else if mora.Lengthens(last, small) {
		u.Morae[w.Spoken.Start] = mora.Long
	}
}

// silenceEnclosures hides the brackets that normalising made of a character such as
// ㈪. Formats that repeat punctuation would show that character beside its reading.
func silenceEnclosures(u *speech.Utterance) {
	for i := 1; i < len(u.Words); i++ {
		if w, prev := &u.Words[i], &u.Words[i-1]; w.Kind == speech.Voiced && w.Len() > 0 && prev.Kind == speech.Punctuation && u.OriginalText(w) == "" {
			prev.Kind = speech.Silent
		}
	}
}
