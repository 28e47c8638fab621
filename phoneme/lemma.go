package phoneme

import (
	"slices"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/lemma"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Accent is the pitch accent of a word, as a dictionary prints it.
type Accent struct {
	Nucleus int  // the mora after which the pitch falls, from 1; 0 for a flat word
	Valid   bool // the word has one accent, and it is known
}

// lemmatizer gives words their dictionary forms.
type lemmatizer struct {
	lex   *lexicon.Lexicon
	alone speech.Utterance // a lemma, said by itself
}

// describe sets the lemma of w, which is a range of u.Words.
func (z *lemmatizer) describe(w *Word, u *speech.Utterance, words speech.Span) {
	if l, ok := lemma.Of(u, words); ok {
		w.Lemma, w.LemmaReading, w.Accent = l.Text, l.Reading, z.accent(u, l)
	}
}

// accent returns that of l when it is said by itself.
func (z *lemmatizer) accent(u *speech.Utterance, l lemma.Lemma) Accent {
	head := &u.Words[l.Head]
	if head.POS.IsParticle() || head.POS == speech.Auxiliary { // theirs depends on the word before them
		return Accent{}
	}
	z.alone.Reset()
	if head.Conjugation == 0 {
		z.say(u, l.Words)
	} else if head.Source == speech.FromTrie || head.Source == speech.FromOverride {
		return Accent{int(head.Accent), head.Accent != speech.AccentUnknown && l.Head == l.Words.Start}
	} else if !z.sayListed(l, head) {
		z.say(u, speech.Span{Start: l.Words.Start, End: l.Head})
		if !z.sayListed(lemma.Joined(u, speech.Span{Start: l.Head, End: l.Words.End}, l.Head), head) {
			return Accent{}
		}
	}
	if accent.Apply(&z.alone); len(z.alone.Phrases) != 1 {
		return Accent{}
	}
	return Accent{int(z.alone.Phrases[0].Nucleus), true}
}

// say adds a range of u.Words to z.alone.
func (z *lemmatizer) say(u *speech.Utterance, words speech.Span) {
	for _, w := range u.Words[words.Start:words.End] {
		w.Spoken, w.Spelled, w.Verbatim = z.alone.Store(u.Spoken(&w)), z.alone.Store(u.Spelled(&w)), 0
		z.add(w, u.Surface(&w))
	}
}

// sayListed adds the lexicon's entry for l, of which inflected is a form, if there is one.
func (z *lemmatizer) sayListed(l lemma.Lemma, inflected *speech.Word) bool {
	reading, _ := mora.Append(nil, l.Reading)
	var best int32
	for entry, end := z.lex.Find(l.Text); entry < end; entry++ {
		g := z.lex.Grammar[z.lex.Records[entry].Class]
		if g.Form.String() == "基本形" && slices.Equal(z.lex.Spelled(&z.lex.Records[entry]), reading) {
			if g.Conjugation == inflected.Conjugation && g.POS == inflected.POS {
				best = entry
				break
			} else if best == 0 {
				best = entry
			}
		}
	}
	if best != 0 {
		w := speech.Word{Source: speech.FromLexicon, Key: speech.Hash(l.Text)}
		z.lex.Fill(&z.alone, &w, best)
		z.add(w, l.Text)
	}
	return best != 0
}

func (z *lemmatizer) add(w speech.Word, surface string) {
	w.Start = int32(len(z.alone.Text))
	z.alone.Text += surface
	w.End, z.alone.Original = int32(len(z.alone.Text)), z.alone.Text
	z.alone.Words = append(z.alone.Words, w)
}
