package render

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/jpserve/jpserve/internal/speech"
)

// Open JTalk's limits on the counts in a label.
const (
	maxGroups      = 19
	maxCount       = 49 // of phrases anywhere, and of morae in a phrase
	maxGroupMorae  = 99
	maxSpeechMorae = 199
)

// labelSize is a little more than the bytes of a usual label.
const labelSize = 170

func appendLabels(dst []byte, u *speech.Utterance) []byte {
	dst, err := AppendLabels(dst, Features(u))
	if err != nil {
		panic(err) // Features spells every pron in kana
	}
	return dst
}

// AppendLabels adds Open JTalk's full-context labels for the features, separated by
// spaces, or nothing if none is spoken. It fails if a Pron cannot be spoken.
func AppendLabels(dst []byte, features []Feature) ([]byte, error) {
	t, err := newLabelTree(features)
	if err != nil || t.morae == 0 {
		return dst, err
	}
	dst = slices.Grow(dst, labelSize*(len(t.phones)+2))
	// The fields from B on are the same throughout a word.
	var context []byte
	word := -1
	for i := -1; i <= len(t.phones); i++ {
		for k, separator := range [...]string{"^", "-", "+", "=", "/A:"} {
			dst = append(append(dst, t.phoneName(i+k-2)...), separator...)
		}
		if i < 0 || i == len(t.phones) || t.phones[i].name == pausePhone {
			dst, word = t.appendSilence(append(dst, "xx+xx+xx"...), i), -1
			continue
		}
		phone := t.phones[i]
		p := &t.phrases[t.words[phone.word].phrase]
		n := phone.mora - p.firstMora + 1
		dst = strconv.AppendInt(dst, int64(min(max(n-p.nucleus(), -maxCount), maxCount)), 10)
		dst = appendCounts(dst, count{'+', n, maxCount}, count{'+', p.morae - n + 1, maxCount})
		if phone.word == word {
			dst = append(dst, context...)
			continue
		}
		start := len(dst)
		dst, word = t.appendContext(dst, phone.word), phone.word
		context = dst[start:]
	}
	return dst[:len(dst)-1], nil
}

func (t *labelTree) phoneName(i int) string {
	switch {
	case i == -1 || i == len(t.phones):
		return "sil"
	case i < 0 || i > len(t.phones):
		return undefined
	}
	return t.phones[i].name
}

// nucleus is the last mora of a flat phrase.
func (p *labelPhrase) nucleus() int { return cmp.Or(p.accent, p.morae) }

// appendContext adds the fields from B to K of the phones of a word, and a space.
func (t *labelTree) appendContext(dst []byte, word int) []byte {
	phrase := t.words[word].phrase
	p := &t.phrases[phrase]
	g := &t.groups[p.group]
	// 1 says that the neighbouring phrase comes with no pause.
	joined := func(other int) string {
		switch {
		case other < 0 || other == len(t.phrases):
			return undefined
		case t.phrases[other].group == p.group:
			return "1"
		}
		return "0"
	}
	dst = t.appendWord(dst, "/B:", word-1, "-_")
	dst = t.appendWord(dst, "/C:", word, "_+")
	dst = t.appendWord(dst, "/D:", word+1, "+_")
	dst = append(append(t.appendPhrase(dst, "/E", phrase-1, '!'), '-'), joined(phrase-1)...)
	phrases, morae := phrase-g.firstPhrase, p.firstMora-g.firstMora
	dst = appendCounts(t.appendPhrase(dst, "/F", phrase, '#'),
		count{'@', phrases + 1, maxCount}, count{'_', g.phrases - phrases, maxCount},
		count{'|', morae + 1, maxGroupMorae}, count{'_', g.morae - morae, maxGroupMorae})
	dst = append(append(t.appendPhrase(dst, "/G", phrase+1, '%'), '_'), joined(phrase+1)...)
	dst = appendCounts(append(t.appendGroup(dst, "/H", p.group-1), "/I"...),
		count{':', g.phrases, maxCount}, count{'-', g.morae, maxGroupMorae},
		count{'@', p.group + 1, maxGroups}, count{'+', len(t.groups) - p.group, maxGroups},
		count{'&', g.firstPhrase + 1, maxCount}, count{'-', len(t.phrases) - g.firstPhrase, maxCount},
		count{'|', g.firstMora + 1, maxSpeechMorae}, count{'+', t.morae - g.firstMora, maxSpeechMorae})
	return t.appendTotals(t.appendGroup(dst, "/J", p.group+1))
}

// appendSilence is appendContext for the pause t.phones[i], or the silence past either end.
func (t *labelTree) appendSilence(dst []byte, i int) []byte {
	type place struct{ word, phrase, group int }
	at := func(phone int) place {
		if phone < 0 || phone >= len(t.phones) {
			return place{-1, -1, -1}
		}
		word := t.phones[phone].word
		phrase := t.words[word].phrase
		if len(t.words) == 1 {
			word = -1 // Open JTalk does not describe a lone word to its silences
		}
		return place{word, phrase, t.phrases[phrase].group}
	}
	before, after := at(i-1), at(i+1)
	dst = append(t.appendWord(dst, "/B:", before.word, "-_"), "/C:xx_xx+xx"...)
	dst = t.appendWord(dst, "/D:", after.word, "+_")
	dst = append(t.appendPhrase(dst, "/E", before.phrase, '!'), "-xx/F:xx_xx#xx_xx@xx_xx|xx_xx"...)
	dst = append(t.appendPhrase(dst, "/G", after.phrase, '%'), "_xx"...)
	dst = append(t.appendGroup(dst, "/H", before.group), "/I:xx-xx@xx+xx&xx-xx|xx+xx"...)
	return t.appendTotals(t.appendGroup(dst, "/J", after.group))
}

func (t *labelTree) appendWord(dst []byte, field string, i int, separators string) []byte {
	w := labelWord{pos: undefined, conjugation: undefined, form: undefined}
	if 0 <= i && i < len(t.words) {
		w = t.words[i]
	}
	dst = append(append(dst, field...), w.pos...)
	dst = append(append(dst, separators[0]), w.conjugation...)
	return append(append(dst, separators[1]), w.form...)
}

func (t *labelTree) appendPhrase(dst []byte, field string, i int, beforeQuestion byte) []byte {
	if dst = append(dst, field...); i < 0 || i >= len(t.phrases) {
		return append(append(append(dst, ":xx_xx"...), beforeQuestion), "xx_xx"...)
	}
	p := &t.phrases[i]
	dst = append(appendCounts(dst, count{':', p.morae, maxCount}, count{'_', p.nucleus(), maxCount}), beforeQuestion)
	if p.question {
		return append(dst, "1_xx"...)
	}
	return append(dst, "0_xx"...)
}

func (t *labelTree) appendGroup(dst []byte, field string, i int) []byte {
	if dst = append(dst, field...); i < 0 || i >= len(t.groups) {
		return append(dst, ":xx_xx"...)
	}
	return appendCounts(dst, count{':', t.groups[i].phrases, maxCount}, count{'_', t.groups[i].morae, maxGroupMorae})
}

func (t *labelTree) appendTotals(dst []byte) []byte {
	dst = appendCounts(append(dst, "/K"...),
		count{':', len(t.groups), maxGroups}, count{'+', len(t.phrases), maxCount}, count{'-', t.morae, maxSpeechMorae})
	return append(dst, ' ')
}

// count is a number of a label, with the separator before it.
type count struct {
	separator byte
	n, limit  int
}

func appendCounts(dst []byte, counts ...count) []byte {
	for _, c := range counts {
		dst = strconv.AppendInt(append(dst, c.separator), int64(min(max(c.n, 1), c.limit)), 10)
	}
	return dst
}
