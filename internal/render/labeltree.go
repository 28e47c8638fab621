package render

import (
	"strings"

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
	pos, conjugation, form labelCode
	phrase                 int32
}

type labelPhrase struct {
	firstMora, morae, accent, group int32
	question                        bool
}

// breathGroup is the phrases between two pauses.
type breathGroup struct{ firstPhrase, phrases, firstMora, morae int32 }

// labelTreeOf returns the tree of u, to which the accent stage has been applied.
func labelTreeOf(u *speech.Utterance) *labelTree {
	t := &labelTree{
		phones:  make([]labelPhone, 0, 2*len(u.Beats)+len(u.Phrases)),
		words:   make([]labelWord, 0, len(u.Words)),
		phrases: make([]labelPhrase, 0, len(u.Phrases)),
	}
	eachFeature(u, func(f Feature) {
		if !t.add(&f) {
			panic("render: the pron " + f.Pron + " is not kana")
		}
	})
	return t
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
		return t.addSpoken(f)
	}
	return true
}

// addSpoken adds a word, and reports whether it is all kana. A ー that starts it
// belongs to the word before.
func (t *labelTree) addSpoken(f *Feature) bool {
	codes, started := labelCodes(), false
	for rest := f.Pron; rest != ""; {
		if after, ok := strings.CutPrefix(rest, pronDevoiced); ok {
			if rest = after; started {
				t.phones[len(t.phones)-1].name = codes.devoicedVowel[t.last]
			}
			continue
		}
		m, size := mora.Next(rest)
		if size == 0 {
			return false
		}
		rest = rest[size:]
		switch {
		case m != mora.Long:
			if !started {
				t.startWord(f)
			}
			t.addMora(codes.consonant[m], codes.vowel[m], !started)
			started, t.last = true, m
		case t.morae > 0 && !t.pausing:
			t.addMora(noConsonant, t.phones[len(t.phones)-1].name, false)
		}
	}
	return true
}

func (t *labelTree) startWord(f *Feature) {
	first := len(t.words) == 0
	if t.pausing && !first {
		t.phones = append(t.phones, labelPhone{name: pausePhone})
	}
	if first || f.ChainFlag != 1 {
		if first || t.pausing {
			t.groups = append(t.groups, breathGroup{firstPhrase: length(t.phrases), firstMora: t.morae})
		}
		accent := int32(min(max(f.Accent, -maxAccent), maxAccent))
		t.phrases = append(t.phrases, labelPhrase{firstMora: t.morae, accent: accent, group: length(t.groups) - 1})
		t.groups[len(t.groups)-1].phrases++
	}
	codes := labelCodes()
	class, _, _ := strings.Cut(f.Conjugation, "・")
	t.words = append(t.words, labelWord{
		pos:         codes.pos.find(f.POS+","+f.POSGroup1, f.POS),
		conjugation: codes.conjugation.find(f.Conjugation, class),
		form:        codes.form.find(f.Form),
		phrase:      length(t.phrases) - 1,
	})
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
