package dictionary

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats"
	accents "github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/speech/conjugation"
	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/jpnt"
)

// class is a paradigm, with its endings in IPA too.
type class struct {
	*conjugation.Paradigm
	ipa   string
	forms []form
}

// form is what replaces a class's ending in one inflected form.
type form struct {
	conjugation.Ending
	ipa string
}

var classes = sync.OnceValue(func() (all []class) {
	for _, p := range conjugation.Paradigms() {
		c := class{Paradigm: p, ipa: endingIPA(p.Spoken)}
		for _, ending := range p.Forms() {
			c.forms = append(c.forms, form{ending, endingIPA(ending.Spoken)})
		}
		all = append(all, c)
	}
	return all
})

// endingIPA spells the kana of a table as it sounds after a stem, where ッ and ー can open it.
func endingIPA(kana string) string {
	return strings.TrimPrefix(string(ipa.Append(nil, mora.Must("ア"+kana))), "a")
}

// inflect returns, in key order, the inflected forms of d's verbs and adjectives.
// Where words share a form, one with a value wins, then the preferred one of a key,
// and then the shorter reading, as common words are short: 行った is from 行く, not 行う.
func inflect(d *formats.Dictionary) []jpnt.Entry {
	type candidate struct {
		jpnt.Entry
		homograph int // the number of words with its lemma's key that are preferred to it
	}
	var forms []candidate
	var scratch []jpnt.Entry
	add := func(w formats.Word, homograph int) {
		scratch = appendForms(scratch[:0], w)
		for _, e := range scratch {
			forms = append(forms, candidate{e, homograph})
		}
	}
	homograph := 0
	for i, w := range d.Words {
		if homograph++; i == 0 || w.Key != d.Words[i-1].Key {
			homograph = 0
		}
		add(w, homograph)
	}
	if len(d.Words) == 0 {
		for _, e := range d.Entries {
			add(formats.Word{Entry: e}, 0)
		}
	}
	slices.SortFunc(forms, func(a, b candidate) int {
		if c := strings.Compare(a.Key, b.Key); c != 0 {
			return c
		}
		return cmp.Or(min(len(b.Value), 1)-min(len(a.Value), 1), a.homograph-b.homograph, len(a.Value)-len(b.Value), strings.Compare(a.Value, b.Value))
	})
	forms = slices.CompactFunc(forms, func(a, b candidate) bool { return a.Key == b.Key })
	entries := make([]jpnt.Entry, len(forms))
	for i, f := range forms {
		entries[i] = f.Entry
	}
	return entries
}

// appendForms adds the forms of w to dst. It adds none if w does not inflect, or if its value does not end
// as its key does. The forms of kana are katakana with their accents, those of IPA are IPA, and those of a marker are markers.
func appendForms(dst []jpnt.Entry, w formats.Word) []jpnt.Entry {
	if last, _ := utf8.DecodeLastRuneInString(w.Key); w.Conjugation == "*" || !unicode.Is(unicode.Hiragana, last) {
		return dst
	}
	v := parseValue(w)
	kind := strings.ReplaceAll(w.Conjugation, "-", "・")
	// A guess may refine what is stated: UniDic gives 行く and 書く one type.
	if guessed := guess(w, v); strings.HasPrefix(guessed, kind) ||
		guessed == "形容詞・イイ" && strings.HasPrefix(kind, "形容詞") {
		kind = guessed
	}
	for _, class := range classes() {
		keyStem, ok := strings.CutSuffix(w.Key, class.Spelled)
		if !ok || !class.Is(kind) {
			continue
		}
		stem, ok := v.cut(class.Spoken, class.ipa)
		if !ok {
			continue
		}
		for _, f := range class.forms {
			dst = append(dst, jpnt.Entry{Key: keyStem + f.Spelled, Value: v.inflect(stem, &class, f)})
		}
		break
	}
	return dst
}

// guess returns the conjugation type that a word's ending suggests, or "*".
func guess(w formats.Word, v value) string {
	for _, g := range conjugation.Guesses() {
		stem, ok := strings.CutSuffix(w.Key, g.Spelled)
		if !ok || g.Whole && stem != "" {
			continue
		}
		if _, ok := v.cut(g.Spoken, endingIPA(g.Spoken)); !ok {
			continue
		}
		if w.Conjugation == "" && !g.Whole && w.Key != "する" && isShortKana(w.Key) {
			return "*"
		}
		return g.Conjugation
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

func parseValue(w formats.Word) value {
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
	morae, _ := mora.Append(stemMorae, f.Spoken)
	// The root takes in all but the last mora of the class's ending: the す of する.
	root := len(stemMorae) + len(mora.Must(c.Spoken)) - 1
	nucleus, _ := accents.Load().Inflected(c.Types[0], morae, root, v.nucleus)
	return mora.AccentedKana(morae, nucleus)
}
