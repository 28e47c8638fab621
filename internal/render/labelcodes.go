package render

import (
	"slices"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// labelCode is the digits that stand for a part of speech, a conjugation or a form; a zero byte is none.
type labelCode [2]byte

var undefinedCode = labelCode{'x', 'x'}

func (c labelCode) append(dst []byte) []byte {
	if c[1] == 0 {
		return append(dst, c[0])
	}
	return append(dst, c[:]...)
}

// wordCodes describe a word in fields B to D.
type wordCodes struct{ pos, conjugation, form labelCode }

// phone is one of Open JTalk's, as an index of codeTables.phones.
type phone uint8

const (
	noConsonant phone = iota
	pausePhone
	silencePhone
	noPhone
)

// codeTable holds the rows of one kind in data/labels.tsv.
type codeTable map[string]labelCode

// find returns the code of the first name that has one.
func (t codeTable) find(names ...string) labelCode {
	for _, name := range names {
		if name == "*" {
			break
		}
		if code, ok := t[name]; ok {
			return code
		}
	}
	return undefinedCode
}

type codeTables struct {
	pos, conjugation, form codeTable
	byNumber               [256]wordCodes   // of the speech.POS, the speech.Conjugation and the speech.Form with that number
	morae                  [256][]mora.Mora // as a Feature's Pron spells each

	phones                          []token
	consonant, vowel, devoicedVowel [256]phone // by mora
}

func (t *codeTables) ofFeature(f *Feature) wordCodes {
	class, _, _ := strings.Cut(f.Conjugation, "・")
	return wordCodes{t.pos.find(f.POS+","+f.POSGroup1, f.POS), t.conjugation.find(f.Conjugation, class), t.form.find(f.Form)}
}

func (t *codeTables) ofWord(w *speech.Word) wordCodes {
	return wordCodes{t.byNumber[w.POS].pos, t.byNumber[w.Conjugation].conjugation, t.byNumber[w.Form].form}
}

// phone returns the phone of that name, which it adds if it is new.
func (t *codeTables) phone(name string) phone {
	if !slices.Contains(t.phones, newToken(name)) {
		t.phones = append(t.phones, newToken(name))
	}
	return phone(slices.Index(t.phones, newToken(name)))
}

var labelCodes = sync.OnceValue(func() *codeTables {
	t := &codeTables{pos: codeTable{}, conjugation: codeTable{}, form: codeTable{}}
	t.phones = []token{noConsonant: newToken(""), pausePhone: newToken("pau"), silencePhone: newToken("sil"), noPhone: newToken("xx")}
	for i := range mora.Count() {
		m := mora.Mora(i)
		t.morae[m] = []mora.Mora{m}
		t.consonant[m], t.vowel[m], t.devoicedVowel[m] = t.phone(m.Consonant()), t.phone(m.Spellings().Vowel), t.phone(devoicedVowel(m))
	}
	kinds := map[string]codeTable{"pos": t.pos, "conjugation": t.conjugation, "form": t.form}
	for _, f := range table.Rows(data.Labels) {
		if f[0] == "mora" {
			t.morae[mora.Must(f[1])[0]] = mora.Must(f[2])
		} else {
			kinds[f[0]][f[1]] = labelCode([]byte(f[2] + "\x00"))
		}
	}
	for i := range speech.POSCount {
		f := newFeature("", speech.POS(i))
		t.byNumber[i].pos = t.ofFeature(&f).pos
	}
	for i := range speech.ConjugationCount() {
		t.byNumber[i].conjugation = t.ofFeature(&Feature{Conjugation: speech.Conjugation(i).String()}).conjugation
	}
	for i := range speech.FormCount() {
		t.byNumber[i].form = t.form.find(speech.Form(i).String())
	}
	return t
})
