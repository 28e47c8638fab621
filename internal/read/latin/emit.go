package latin

import (
	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// writer appends words to an utterance, each from where the last one ended.
type writer struct {
	u   *speech.Utterance
	pos int32
}

// maxPhrase is the most morae that Latin words share in one accent phrase.
const maxPhrase = 12

// voice adds a word that reaches to end. Its morae are those that morae, an
// extension of u.Morae, adds.
func (w *writer) voice(end int32, morae []mora.Mora, r loan.Reading) *speech.Word {
	u := w.u
	spelled := speech.Span{Start: int32(len(u.Morae)), End: int32(len(morae))}
	spoken := spelled
	if r.Japanese {
		morae = mora.AppendSpoken(morae, morae[spelled.Start:])
		spoken = speech.Span{Start: spelled.End, End: int32(len(morae))}
	}
	u.Morae = morae
	surface := u.Text[w.pos:end]
	word := speech.Word{
		Span: speech.Span{Start: w.pos, End: end}, Spoken: spoken, Spelled: spelled,
		Key: speech.Hash(surface), Kind: speech.Voiced, Source: speech.FromLatin,
		POS: speech.Noun, Accent: uint8(min(r.Accent, speech.AccentUnknown)), Chain: speech.ChainOwn,
	}
	if r.Accent == 0 {
		word.Chain = speech.ChainFirst
	}
	if before := w.phraseLength(); before > 0 && before+spoken.Len() > maxPhrase {
		word.Border = speech.BorderStart
	}
	u.Words, w.pos = append(u.Words, word), end
	return &u.Words[len(u.Words)-1]
}

// phraseLength counts the morae of the Latin words that the next word would join.
func (w *writer) phraseLength() (n int) {
	words := w.u.Words
	for i := len(words) - 1; i >= max(0, len(words)-2*maxPhrase); i-- {
		word := &words[i]
		if word.Kind != speech.Silent && word.Source != speech.FromLatin {
			break
		}
		if n += word.Spoken.Len(); word.Border >= speech.BorderStart {
			break
		}
	}
	return n
}

// entry adds a word that reaches to end and is read as e.
func (w *writer) entry(end int32, e loan.Entry) loan.Reading {
	morae, r := e.Append(w.u.Morae)
	w.voice(end, morae, r)
	return r
}

// spell adds a word that reaches to end and is read as the characters of ascii.
func (w *writer) spell(end int32, ascii string) *speech.Word {
	morae, r := loan.Spell(w.u.Morae, ascii)
	return w.voice(end, morae, r)
}

// skip adds the text up to end as a word that is not heard, even as a pause.
func (w *writer) skip(end int32) {
	w.u.Words = append(w.u.Words, speech.Word{
		Span: speech.Span{Start: w.pos, End: end}, Key: speech.Hash(w.u.Text[w.pos:end]),
		Kind: speech.Silent, POS: speech.Symbol,
	})
	w.pos = end
}
