package render

import (
	"fmt"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// labelTree is an utterance as Open JTalk's labels count it. Each level points into the one above.
type labelTree struct {
	phones  []labelPhone
	words   []labelWord
	phrases []labelPhrase
	groups  []breathGroup
	morae   int
	last    mora.Mora // the latest, apart from ー
	pausing bool      // a pause comes before the next mora
}

type labelPhone struct {
	name       token
	mora, word int // for a pause, those before it
}

type labelWord struct {
	pos, conjugation, form string // codes
	phrase                 int
}

type labelPhrase struct {
	firstMora, morae, accent, group int
	question                        bool
}

// breathGroup is the phrases between two pauses.
type breathGroup struct{ firstPhrase, phrases, firstMora, morae int }

const undefined = "xx"

var pausePhone, silencePhone, noPhone = newToken("pau"), newToken("sil"), newToken(undefined)

func newLabelTree(features []Feature) (*labelTree, error) {
	t := &labelTree{phones: make([]labelPhone, 0, 5*len(features)), words: make([]labelWord, 0, len(features))}
	for i := range features {
		switch f := &features[i]; f.Pron {
		case pronPause:
			t.pausing = t.pausing || f.ChainFlag != 1
		case pronQuestion:
			if t.pausing = true; len(t.phrases) > 0 {
				t.phrases[len(t.phrases)-1].question = true
			}
		case "*":
		default:
			if !t.add(f) {
				return nil, fmt.Errorf("features[%d]: the pron %q is not kana, 、 or ？", i, f.Pron)
			}
		}
	}
	return t, nil
}

// add adds a spoken word, and reports whether it is all kana. A ー that starts it
// belongs to the word before.
func (t *labelTree) add(f *Feature) bool {
	spelling, started := tables(), false
	for rest := f.Pron; rest != ""; {
		if after, ok := strings.CutPrefix(rest, pronDevoiced); ok {
			if rest = after; started {
				t.phones[len(t.phones)-1].name = spelling.devoicedVowel[t.last]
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
			started, t.last = true, m
			t.addMora(spelling.consonant[m], spelling.vowel[m])
		case t.morae > 0 && !t.pausing:
			t.addMora(0, t.phones[len(t.phones)-1].name)
		}
	}
	return true
}

func (t *labelTree) startWord(f *Feature) {
	first := len(t.words) == 0
	if t.pausing && !first {
		t.phones = append(t.phones, labelPhone{pausePhone, t.morae - 1, len(t.words) - 1})
	}
	if first || f.ChainFlag != 1 {
		if first || t.pausing {
			t.groups = append(t.groups, breathGroup{firstPhrase: len(t.phrases), firstMora: t.morae})
		}
		t.phrases = append(t.phrases, labelPhrase{firstMora: t.morae, accent: f.Accent, group: len(t.groups) - 1})
		t.groups[len(t.groups)-1].phrases++
	}
	codes := labelCodes()
	class, _, _ := strings.Cut(f.Conjugation, "・")
	t.words = append(t.words, labelWord{
		pos:         codes.pos.find(f.POS+","+f.POSGroup1, f.POS),
		conjugation: codes.conjugation.find(f.Conjugation, class),
		form:        codes.form.find(f.Form),
		phrase:      len(t.phrases) - 1,
	})
	t.pausing = false
}

func (t *labelTree) addMora(consonant, vowel token) {
	if consonant != 0 {
		t.phones = append(t.phones, labelPhone{consonant, t.morae, len(t.words) - 1})
	}
	t.phones = append(t.phones, labelPhone{vowel, t.morae, len(t.words) - 1})
	t.morae++
	t.phrases[len(t.phrases)-1].morae++
	t.groups[len(t.groups)-1].morae++
}
