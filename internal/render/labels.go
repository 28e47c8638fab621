package render

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"sync"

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

// pieceLabels is the number of labels in each of [LabelPieces].
const pieceLabels = 128

// LabelPieces returns what [Append] adds for [Labels], a few labels at a time. Together they
// are over a hundred times as long as the text.
func LabelPieces(u *speech.Utterance) iter.Seq[string] {
	var tree labelTree
	tree.load(u)
	return func(yield func(string) bool) {
		var piece []byte
		for w := tree.writer(); w.left() > 0; {
			if piece = w.append(piece[:0], pieceLabels); !yield(string(piece)) {
				return
			}
		}
	}
}

var labelTrees = sync.Pool{New: func() any { return new(labelTree) }}

// maxKeptPhones is the most that a tree in labelTrees has room for.
const maxKeptPhones = 1 << 14

func appendLabelsOf(dst []byte, u *speech.Utterance) []byte {
	t := labelTrees.Get().(*labelTree)
	t.load(u)
	if dst = t.appendAll(dst); cap(t.phones) <= maxKeptPhones {
		labelTrees.Put(t)
	}
	return dst
}

// AppendLabels adds Open JTalk's full-context labels for the features, separated by
// spaces, or nothing if none is spoken. It fails if a Pron cannot be spoken.
func AppendLabels(dst []byte, features []Feature) ([]byte, error) {
	var t labelTree
	for i := range features {
		if f := &features[i]; !t.add(f) {
			return dst, fmt.Errorf("features[%d]: the pron %q is not kana, 、 or ？", i, f.Pron)
		}
	}
	return t.appendAll(dst), nil
}

func (t *labelTree) appendAll(dst []byte) []byte {
	w := t.writer()
	return w.append(dst, w.left())
}

// labelWriter goes through the labels of a tree: one for each phone, and a silence at each end.
type labelWriter struct {
	*labelTree
	next               int   // the phone of the next label, from -1
	mora, word, phrase int32 // the latest
	// Fields B to D are the same throughout a word, and E to K throughout a phrase.
	wordFields, phraseFields []byte
}

func (t *labelTree) writer() *labelWriter {
	const wordSize = len("/B:xx-xx_xx/C:xx_xx+xx/D:xx+xx_xx")
	fields := make([]byte, 0, labelSize)
	return &labelWriter{labelTree: t, next: -1, mora: -1, word: -1, phrase: -1, wordFields: fields[:0:wordSize], phraseFields: fields[wordSize:wordSize]}
}

// left returns the number of labels that are yet to be written.
func (w *labelWriter) left() int {
	if w.morae == 0 {
		return 0
	}
	return len(w.phones) + 1 - w.next
}

// append adds the next labels, at most n. A space comes before each but the first of all.
func (w *labelWriter) append(dst []byte, n int) []byte {
	n = min(n, w.left())
	dst = slices.Grow(dst, labelSize*n)
	names := labelCodes().phones
	for i := w.next; i < w.next+n; i++ {
		if i >= 0 {
			dst = append(dst, ' ')
		}
		for k, separator := range []byte("^-+=/") {
			dst = append(names[w.phoneAt(i-2+k)].append(dst), separator)
		}
		if name := w.phoneAt(i); name == silencePhone || name == pausePhone {
			dst = w.appendSilence(append(dst, "A:xx+xx+xx"...), w.word, w.word+1)
			continue
		}
		w.enter(w.phones[i])
		dst = w.phrases[w.phrase].appendPlace(append(dst, "A:"...), w.mora)
		dst = append(append(dst, w.wordFields...), w.phraseFields...)
	}
	w.next += n
	return dst
}

// enter moves on to the mora, the word and the phrase of p.
func (w *labelWriter) enter(p labelPhone) {
	if p.startsMora {
		w.mora++
	}
	if !p.startsWord {
		return
	}
	w.word++
	w.wordFields = w.appendWordFields(w.wordFields[:0], w.word)
	if phrase := w.words[w.word].phrase; phrase != w.phrase {
		w.phrase, w.phraseFields = phrase, w.appendPhraseFields(w.phraseFields[:0], phrase)
	}
}

func (t *labelTree) phoneAt(i int) phone {
	switch {
	case 0 <= i && i < len(t.phones):
		return t.phones[i].name
	case i == -1 || i == len(t.phones):
		return silencePhone
	}
	return noPhone
}

// appendPlace adds field A, which places a mora in p.
func (p *labelPhrase) appendPlace(dst []byte, mora int32) []byte {
	n := mora - p.firstMora + 1
	distance := min(max(n-p.nucleus(), -maxCount), maxCount)
	if distance < 0 {
		dst, distance = append(dst, '-'), -distance
	}
	return appendCounts(appendNumber(dst, distance), count{'+', n, maxCount}, count{'+', p.morae - n + 1, maxCount})
}

// nucleus is the last mora of a flat phrase.
func (p *labelPhrase) nucleus() int32 { return cmp.Or(p.accent, p.morae) }

// appendWordFields adds fields B to D.
func (t *labelTree) appendWordFields(dst []byte, word int32) []byte {
	dst = t.appendWord(dst, "/B:", word-1, "-_")
	dst = t.appendWord(dst, "/C:", word, "_+")
	return t.appendWord(dst, "/D:", word+1, "+_")
}

// appendPhraseFields adds fields E to K.
func (t *labelTree) appendPhraseFields(dst []byte, phrase int32) []byte {
	p := &t.phrases[phrase]
	g := &t.groups[p.group]
	// 1 says that the neighbouring phrase comes with no pause.
	joined := func(other int32) string {
		switch {
		case other < 0 || other == length(t.phrases):
			return "xx"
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
		count{'@', p.group + 1, maxGroups}, count{'+', length(t.groups) - p.group, maxGroups},
		count{'&', g.firstPhrase + 1, maxCount}, count{'-', length(t.phrases) - g.firstPhrase, maxCount},
		count{'|', g.firstMora + 1, maxSpeechMorae}, count{'+', t.morae - g.firstMora, maxSpeechMorae})
	return t.appendTotals(t.appendGroup(dst, "/J", p.group+1))
}

// appendSilence adds fields B to K for a pause or a silence between two words, of which one may lie past an end.
func (t *labelTree) appendSilence(dst []byte, last, next int32) []byte {
	type place struct{ word, phrase, group int32 }
	at := func(word int32) place {
		if word < 0 || word >= length(t.words) {
			return place{-1, -1, -1}
		}
		phrase := t.words[word].phrase
		if length(t.words) == 1 {
			word = -1 // Open JTalk does not describe a lone word to its silences
		}
		return place{word, phrase, t.phrases[phrase].group}
	}
	before, after := at(last), at(next)
	dst = append(t.appendWord(dst, "/B:", before.word, "-_"), "/C:xx_xx+xx"...)
	dst = t.appendWord(dst, "/D:", after.word, "+_")
	dst = append(t.appendPhrase(dst, "/E", before.phrase, '!'), "-xx/F:xx_xx#xx_xx@xx_xx|xx_xx"...)
	dst = append(t.appendPhrase(dst, "/G", after.phrase, '%'), "_xx"...)
	dst = append(t.appendGroup(dst, "/H", before.group), "/I:xx-xx@xx+xx&xx-xx|xx+xx"...)
	return t.appendTotals(t.appendGroup(dst, "/J", after.group))
}

func (t *labelTree) appendWord(dst []byte, field string, i int32, separators string) []byte {
	w := wordCodes{undefinedCode, undefinedCode, undefinedCode}
	if 0 <= i && i < length(t.words) {
		w = t.words[i].wordCodes
	}
	dst = w.pos.append(append(dst, field...))
	dst = w.conjugation.append(append(dst, separators[0]))
	return w.form.append(append(dst, separators[1]))
}

func (t *labelTree) appendPhrase(dst []byte, field string, i int32, beforeQuestion byte) []byte {
	if dst = append(dst, field...); i < 0 || i >= length(t.phrases) {
		return append(append(append(dst, ":xx_xx"...), beforeQuestion), "xx_xx"...)
	}
	p := &t.phrases[i]
	dst = append(appendCounts(dst, count{':', p.morae, maxCount}, count{'_', p.nucleus(), maxCount}), beforeQuestion)
	if p.question {
		return append(dst, "1_xx"...)
	}
	return append(dst, "0_xx"...)
}

func (t *labelTree) appendGroup(dst []byte, field string, i int32) []byte {
	if dst = append(dst, field...); i < 0 || i >= length(t.groups) {
		return append(dst, ":xx_xx"...)
	}
	return appendCounts(dst, count{':', t.groups[i].phrases, maxCount}, count{'_', t.groups[i].morae, maxGroupMorae})
}

func (t *labelTree) appendTotals(dst []byte) []byte {
	return appendCounts(append(dst, "/K"...),
		count{':', length(t.groups), maxGroups}, count{'+', length(t.phrases), maxCount}, count{'-', t.morae, maxSpeechMorae})
}

// count is a number of a label, with the separator before it.
type count struct {
	separator byte
	n, limit  int32
}

func appendCounts(dst []byte, counts ...count) []byte {
	for _, c := range counts {
		dst = appendNumber(append(dst, c.separator), min(max(c.n, 1), c.limit))
	}
	return dst
}

func appendNumber(dst []byte, n int32) []byte {
	if n < 10 {
		return append(dst, byte('0'+n))
	}
	return strconv.AppendInt(dst, int64(n), 10)
}
