package render

import (
	"slices"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// labelTree is an utterance as Open JTalk's labels count it. Each level from the words up points
// into the one above. Its parts are small, as a megabyte of text may have millions of phones.
type labelTree struct {
	phones  []labelPhone
	words   []labelWord
	phrases []labelPhrase
	groups  []breathGroup
	morae   int32
	last    mora.Mora // the latest, apart from ー
	pausing bool      // a pause comes before the next mora
}

type labelPhone struct {
	name                   phone
	startsMora, startsWord bool
}

type labelWord struct {
	wordCodes
	phrase int32
}

type labelPhrase struct {
	firstMora, morae, accent, group int32
	question                        bool
}

// breathGroup is the phrases between two pauses.
type breathGroup struct{ firstPhrase, phrases, firstMora, morae int32 }

// load makes t the tree of u, to which the accent stage has been applied.
func (t *labelTree) load(u *speech.Utterance) {
	*t = labelTree{
		phones:  slices.Grow(t.phones[:0], 2*len(u.SpokenMorae)+len(u.Phrases)),
		words:   slices.Grow(t.words[:0], len(u.Words)),
		phrases: slices.Grow(t.phrases[:0], len(u.Phrases)),
		groups:  t.groups[:0],
	}
	codes := labelCodes()
	eachNode(u, func(n node) {
		u.Interrupt.Check()
		if n.pron != nil {
			t.addSpoken(codes.ofWord(&u.Words[n.word]), n.pron, n.accent, n.chain)
		} else {
			t.add(&Feature{Pron: n.markPron, ChainFlag: n.chain})
		}
	})
}

// add adds the next word, and reports whether it can be spoken.
func (t *labelTree) add(f *Feature) bool {
	switch f.Pron {
	case pronPause:
		t.pausing = t.pausing || f.ChainFlag != 1
	case pronQuestion:
		if t.pausing = true; len(t.phrases) > 0 {
			t.phrases[len(t.phrases)-1].question = true
		}
	case "*":
	default:
		pron, ok := parsePron(f.Pron)
		t.addSpoken(labelCodes().ofFeature(f), pron, f.Accent, f.ChainFlag)
		return ok
	}
	return true
}

// addSpoken adds a word. A ー that starts it belongs to the word before.
func (t *labelTree) addSpoken(word wordCodes, pron []speech.SpokenMora, accent, chain int) {
	codes, started := labelCodes(), false
	for _, m := range pron {
		switch {
		case m.Mora != mora.Long:
			if !started {
				t.startWord(word, accent, chain)
			}
			t.addMora(codes.consonant[m.Mora], codes.vowel[m.Mora], !started)
			started, t.last = true, m.Mora
		case t.morae > 0 && !t.pausing:
			t.addMora(noConsonant, t.phones[len(t.phones)-1].name, false)
		}
		if m.Devoiced && started {
			t.phones[len(t.phones)-1].name = codes.devoicedVowel[t.last]
		}
	}
}

func (t *labelTree) startWord(word wordCodes, accent, chain int) {
	first := len(t.words) == 0
	if t.pausing && !first {
		t.phones = append(t.phones, labelPhone{name: pausePhone})
	}
	if first || chain != 1 {
		if first || t.pausing {
			t.groups = append(t.groups, breathGroup{firstPhrase: length(t.phrases), firstMora: t.morae})
		}
		nucleus := int32(min(max(accent, -maxAccent), maxAccent))
		t.phrases = append(t.phrases, labelPhrase{firstMora: t.morae, accent: nucleus, group: length(t.groups) - 1})
		t.groups[len(t.groups)-1].phrases++
	}
	t.words = append(t.words, labelWord{word, length(t.phrases) - 1})
	t.pausing = false
}

// maxAccent keeps the sums of a caller's accent within 32 bits. Labels show far less.
const maxAccent = 1 << 30

func length[T any](level []T) int32 { return int32(len(level)) }

func (t *labelTree) addMora(consonant, vowel phone, startsWord bool) {
	if consonant == noConsonant {
		t.phones = append(t.phones, labelPhone{vowel, true, startsWord})
	} else {
		t.phones = append(t.phones, labelPhone{consonant, true, startsWord}, labelPhone{name: vowel})
	}
	t.morae++
	t.phrases[len(t.phrases)-1].morae++
	t.groups[len(t.groups)-1].morae++
}
