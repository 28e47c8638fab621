// Package conjugate makes the inflected forms of a dictionary's verbs and adjectives.
package conjugate

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	accents "github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/jpnt"
)

// Word is a dictionary form. Its value is kana with an optional accent mark, IPA,
// or empty; those of its forms are katakana with their accents, IPA, or empty.
type Word struct {
	jpnt.Entry
	Conjugation string // as IPADIC or UniDic names it; "*" for none, "" to guess from the ending
}

// Conjugator inflects words. Goroutines may share it.
type Conjugator struct {
	classes []class
	guesses []guess
	toIPA   func(kana string) (string, error)
}

// New returns a Conjugator that spells the endings of IPA values with toIPA.
func New(toIPA func(kana string) (string, error)) (*Conjugator, error) {
	classes, err := readClasses()
	if err != nil {
		return nil, err
	}
	c := &Conjugator{classes, readGuesses(), toIPA}
	for i := range classes {
		class := &classes[i]
		if class.ipa, err = c.endingIPA(class.spoken); err != nil {
			return nil, err
		}
		for j := range class.forms {
			if class.forms[j].ipa, err = c.endingIPA(class.forms[j].spoken); err != nil {
				return nil, err
			}
		}
	}
	return c, nil
}

// endingIPA spells kana as it sounds after a stem, where ッ and ー can open it.
func (c *Conjugator) endingIPA(kana string) (string, error) {
	ipa, err := c.toIPA("ア" + kana)
	return strings.TrimPrefix(ipa, "a"), err
}

// Append adds the forms of w to dst. It adds none if w does not inflect, or if its
// value does not end as its key does.
func (c *Conjugator) Append(dst []jpnt.Entry, w Word) []jpnt.Entry {
	if last, _ := utf8.DecodeLastRuneInString(w.Key); w.Conjugation == "*" || !unicode.Is(unicode.Hiragana, last) {
		return dst
	}
	v := parseValue(w)
	conjugation := strings.ReplaceAll(w.Conjugation, "-", "・")
	// A guess may refine what is stated: UniDic gives 行く and 書く one type.
	if guessed := c.guess(w, v); strings.HasPrefix(guessed, conjugation) ||
		guessed == "形容詞・イイ" && strings.HasPrefix(conjugation, "形容詞") {
		conjugation = guessed
	}
	for _, class := range c.classes {
		keyStem, ok := strings.CutSuffix(w.Key, class.spelled)
		if !ok || !slices.ContainsFunc(class.types, func(t string) bool { return strings.HasPrefix(conjugation, t) }) {
			continue
		}
		stem, ok := v.cut(class.spoken, class.ipa)
		if !ok {
			continue
		}
		for _, f := range class.forms {
			dst = append(dst, jpnt.Entry{Key: keyStem + f.spelled, Value: v.inflect(stem, &class, f)})
		}
		break
	}
	return dst
}

// guess returns the conjugation type that a word's ending suggests, or "*".
func (c *Conjugator) guess(w Word, v value) string {
	for _, g := range c.guesses {
		stem, ok := strings.CutSuffix(w.Key, g.spelled)
		if !ok || g.whole && stem != "" {
			continue
		}
		if g.spoken != "" {
			ipa, _ := c.toIPA(g.spoken) // the table's kana
			if _, ok := v.cut(g.spoken, ipa); !ok {
				continue
			}
		}
		if w.Conjugation == "" && !g.whole && w.Key != "する" && isShortKana(w.Key) {
			return "*"
		}
		return g.conjugation
	}
	return "*"
}

// isShortKana reports whether s is one or two hiragana, and so more likely a
// noun or a particle (いつ, はい) than a verb.
func isShortKana(s string) bool {
	return utf8.RuneCountInString(s) <= 2 && !strings.ContainsFunc(s, func(r rune) bool { return !unicode.Is(unicode.Hiragana, r) })
}

// value is a word's value, taken apart.
type value struct {
	text     string // without the accent mark
	kana     bool
	hiragana bool
	nucleus  int // from 1; 0 if flat
}

func parseValue(w Word) value {
	_, nucleus, ok := mora.AppendAccented(nil, w.Value)
	if !ok || w.Value == "" {
		return value{text: w.Value}
	}
	v := value{text: strings.Replace(w.Value, "'", "", 1), kana: true, nucleus: nucleus}
	v.hiragana = v.text != strings.Map(mora.Katakana, v.text)
	return v
}

// cut removes an ending, given in katakana and in IPA. A final vowel may have
// been written as a long mark: 食う as クー.
func (v value) cut(kana, ipa string) (stem string, ok bool) {
	text, end, long := v.text, ipa, "ː"
	if v.kana {
		text, end, long = strings.Map(mora.Katakana, text), kana, "ー"
	}
	if stem, ok = strings.CutSuffix(text, end); ok || text == "" {
		return stem, true
	}
	if last, size := utf8.DecodeLastRuneInString(end); strings.HasSuffix(kana, "イ") || strings.HasSuffix(kana, "ウ") {
		if string(last) == long { // the ending has the mark and the value spells the vowel out
			return strings.CutSuffix(text, end[:len(end)-size]+end[:len(end)-size])
		}
		return strings.CutSuffix(text, end[:len(end)-size]+long)
	}
	return "", false
}

// inflect returns the value of a form.
func (v value) inflect(stem string, c *class, f form) string {
	switch {
	case v.text == "":
		return ""
	case !v.kana:
		return stem + f.ipa
	}
	stemMorae, _ := mora.Append(nil, stem)
	if v.hiragana {
		// Only the stem is a spelling: べんきょうしている is ベンキョーシテイル, not シテール.
		stemMorae = mora.AppendSpoken(nil, stemMorae)
	}
	morae, _ := mora.Append(stemMorae, f.spoken)
	// The root takes in all but the last mora of the class's ending: the す of する.
	root := len(stemMorae) + len(mora.Must(c.spoken)) - 1
	nucleus, _ := accents.Load().Inflected(c.types[0], morae, root, v.nucleus)
	return mora.AccentedKana(morae, nucleus)
}
