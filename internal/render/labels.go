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
	// Fields B to D are the same throughout a word, and E to K throughout a phrase.
	var wordFields, phraseFields []byte
	word, phrase := -1, -1
	for i := -1; i <= len(t.phones); i++ {
		dst = append(t.phoneName(i-2).append(dst), '^')
		dst = append(t.phoneName(i-1).append(dst), '-')
		dst = append(t.phoneName(i).append(dst), '+')
		dst = append(t.phoneName(i+1).append(dst), '=')
		dst = append(t.phoneName(i+2).append(dst), "/A:"...)
		if i < 0 || i == len(t.phones) || t.phones[i].name == pausePhone {
			dst = t.appendSilence(append(dst, "xx+xx+xx"...), i)
			continue
		}
		phone := t.phones[i]
		if phone.word != word {
			word, wordFields = phone.word, t.appendWordFields(wordFields[:0], phone.word)
		}
		if p := t.words[word].phrase; p != phrase {
			phrase, phraseFields = p, t.appendPhraseFields(slices.Grow(phraseFields[:0], labelSize), p)
		}
		dst = t.phrases[phrase].appendPlace(dst, phone.mora)
		dst = append(append(dst, wordFields...), phraseFields...)
	}
	return dst[:len(dst)-1], nil
}

func (t *labelTree) phoneName(i int) token {
	switch {
	case 0 <= i && i < len(t.phones):
		return t.phones[i].name
	case i == -1 || i == len(t.phones):
		return silencePhone
	}
	return noPhone
}

// appendPlace adds field A, which places a mora in p.
func (p *labelPhrase) appendPlace(dst []byte, mora int) []byte {
	n := mora - p.firstMora + 1
	distance := min(max(n-p.nucleus(), -maxCount), maxCount)
	if distance < 0 {
		dst, distance = append(dst, '-'), -distance
	}
	return appendCounts(appendNumber(dst, distance), count{'+', n, maxCount}, count{'+', p.morae - n + 1, maxCount})
}

// nucleus is the last mora of a flat phrase.
func (p *labelPhrase) nucleus() int { return cmp.Or(p.accent, p.morae) }

// appendWordFields adds fields B to D.
func (t *labelTree) appendWordFields(dst []byte, word int) []byte {
	dst = t.appendWord(dst, "/B:", word-1, "-_")
	dst = t.appendWord(dst, "/C:", word, "_+")
	return t.appendWord(dst, "/D:", word+1, "+_")
}

// appendPhraseFields adds fields E to K, and a space.
func (t *labelTree) appendPhraseFields(dst []byte, phrase int) []byte {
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

// appendSilence adds fields B to K, and a space, for the pause t.phones[i], or the silence past either end.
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
		dst = appendNumber(append(dst, c.separator), min(max(c.n, 1), c.limit))
	}
	return dst
}

func appendNumber(dst []byte, n int) []byte {
	if n < 10 {
		return append(dst, byte('0'+n))
	}
	return strconv.AppendInt(dst, int64(n), 10)
}
