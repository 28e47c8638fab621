package read

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// A user's verb or adjective is found by its stem. The lexicon supplies the form: that of
// the same word if it has it, and otherwise that of a model word whose kanji stands in for
// the stem. So the user's word has every form that the lexicon's have.

// paradigm is a row of data/dictionary/verbs.tsv.
type paradigm struct {
	conjugation speech.Conjugation
	name, last  string
	model       rune
	modelStem   []mora.Mora
	endings     [stemCount][]mora.Mora
	voices      bool // た becomes だ
}

// The stems of a paradigm, by what follows them.
const (
	beforeNai = iota
	beforeMasu
	beforeBa
	beforeU
	beforeTa
	stemCount
)

const ichidan, godanRa, suru = "一段", "五段・ラ行", "する"

var paradigms = sync.OnceValue(func() (all []*paradigm) {
	for _, f := range table.Rows(data.DictionaryVerbs) {
		model, stem, _ := strings.Cut(f[2], " ")
		p := &paradigm{name: f[0], last: f[1], model: []rune(model)[0], modelStem: mora.Must(stem), voices: strings.HasSuffix(f[3], "゛")}
		p.conjugation, _ = speech.ParseConjugation(p.name)
		for i, kana := range strings.Fields(f[3]) {
			p.endings[i] = mora.Must(strings.Trim(kana, "-゛"))
		}
		all = append(all, p)
	}
	return all
})

// paradigmOf returns that of a word which ends in last, or nil. For る it needs to be told whether the word is ichidan.
func paradigmOf(last string, isIchidan bool) *paradigm {
	for _, p := range paradigms() {
		if p.last == last && (last != "る" || isIchidan == (p.name == ichidan)) {
			return p
		}
	}
	return nil
}

// cutEnding splits what could be a dictionary form. The stem is empty if key could not.
func cutEnding(key string) (stem, ending string) {
	if stem, ok := strings.CutSuffix(key, suru); ok && !cjk.AllHiragana(stem) {
		return stem, suru
	}
	at := max(len(key)-len("る"), 0)
	if paradigmOf(key[at:], false) == nil {
		return "", ""
	}
	return key[:at], key[at:]
}

// lemma is a user's verb or adjective in its dictionary form.
type lemma struct {
	sense.Sense
	key, ending string
	stem        speech.Span // in the text
	value       Value
	listed      []int32 // the lexicon's verbs and adjectives of that spelling
	same        int32   // the one of them with the user's reading, or zero
	written     *paradigm
}

// inflection is a form of a lemma in the text.
type inflection struct {
	*lemma
	word  speech.Word // the lexicon's, or the model's
	model rune        // zero for the lexicon's own
}

func (d *draft) grammarOf(entry int32) lexicon.Grammar {
	return d.lex.Grammar[d.lex.Morphs[entry].LeftID]
}

func inflects(pos speech.POS) bool { return pos.IsVerb() || pos.IsAdjective() }

// lemmaOf returns nil if key, in the sense s, is no verb or adjective.
func (d *draft) lemmaOf(key string, stem speech.Span, s sense.Sense) *lemma {
	if s.Conjugation == "*" || s.Alias {
		return nil
	}
	v, err := ParseValue(nil, s.Reading)
	if err != nil || len(v.Morae) < 2 || v.Phrases != nil {
		return nil
	}
	l := &lemma{Sense: s, key: key, stem: stem, value: v}
	_, l.ending = cutEnding(key)
	first, end := d.lex.Find(key)
	for entry := first; entry < end; entry++ {
		if g, r := d.grammarOf(entry), &d.lex.Records[entry]; inflects(g.POS) && g.Form.String() == "基本形" {
			l.listed = append(l.listed, entry)
			if l.same == 0 && (slices.Equal(d.lex.Spelled(r), v.Morae) || slices.Equal(d.lex.Spoken(r), v.Morae)) {
				l.same = entry
			}
		}
	}
	if l.same != 0 && d.inflectsAsYoi(l) {
		l.same = d.entryWith(key, slices.Concat(v.Morae[:len(v.Morae)-len(yoi)], yoi), 0)
	}
	conjugation, stated := s.Conjugation, inflects(s.POS) || s.Conjugation != ""
	switch {
	case l.listed != nil:
		conjugation = d.grammarOf(l.listed[0]).Conjugation.String()
	case !stated && (first < end || s.POS != 0 || cjk.AllHiragana(key) && len(key) < len("あいう")):
		return nil // known as something else, or too short to guess at
	case conjugation == "" && cjk.AllHiragana(key[max(len(key)-len("べる"), 0):]) && endsLikeIchidan(v.Morae):
		conjugation = ichidan
	}
	l.written = paradigmOf(l.ending, strings.Contains(conjugation, ichidan))
	if last := len(v.Morae) - 1; v.Morae[last] == mora.Long { // 食う as クー
		v.Morae[last] = mora.Must(l.ending[len(l.ending)-len("う"):])[0]
	}
	return l
}

// matters reports whether l, which may be nil, can change how a form is read. A whole
// japanese.trie repeats the lexicon, in IPA.
func (l *lemma) matters() bool {
	return l != nil && (l.listed == nil || !l.Yields()) && (l.same == 0 || !l.value.IPA)
}

func endsLikeIchidan(ms []mora.Mora) bool {
	before := ms[len(ms)-2].Vowel()
	return ms[len(ms)-1].String() == "ル" && (before == mora.I || before == mora.E)
}

func (l *lemma) soundsLikeSuru() bool { return endsWith(l.value.Morae, suru) }

func endsWith(ms []mora.Mora, kana string) bool {
	end := mora.Must(kana)
	return len(ms) >= len(end) && slices.Equal(ms[len(ms)-len(end):], end)
}

// findInflection returns the form that a key found by its stem has at that place, if it is one.
func (d *draft) findInflection(h *hit, at int32) (f fix, ok bool) {
	stem := speech.Span{Start: at, End: at + h.size}
	if w := &d.words[d.wordAt(at)]; stem.Len() <= len("あ") && (w.Start < at || w.POS.IsParticle() || w.POS == speech.Auxiliary) {
		return f, false // one character that is a piece of a word, or of grammar
	}
	// Only an ichidan stem can stand without okurigana.
	key := normalize.String(h.key)
	if next, _ := utf8.DecodeRuneInString(d.u.Text[stem.End:]); (next < 'ぁ' || next > 'ゖ') && !strings.HasSuffix(key, "る") {
		return f, false
	}
	d.senses = h.senses(d.senses)
	var best inflection
	for _, s := range d.senses {
		l := d.lemmaOf(key, stem, s)
		if !l.matters() {
			continue
		}
		if l.ending == suru && l.listed == nil {
			return d.nounBeforeSuru(h, l)
		}
		in, found := d.listedForm(l)
		if found && l.same != 0 && d.lex.Records[l.same].Stem == d.lex.Records[d.ownWords()[d.wordAt(at)].Entry].Stem {
			best = in // of several readings, the one that context calls for
			break
		}
		if !found && l.same == 0 {
			in, found = d.modelForm(l)
		}
		if found && best.lemma == nil {
			best = in
		}
	}
	if best.lemma == nil || best.same == 0 && !d.takesEndings(best.lemma) {
		return f, false
	}
	return fix{whole: best.word.Span, base: best.word.Span, source: h.layer.Source, sense: best.Sense, inflection: &best, forced: best.model != 0}, true
}

// nounBeforeSuru takes the stem of a verb in する for a word, where a form of する follows it.
func (d *draft) nounBeforeSuru(h *hit, l *lemma) (f fix, ok bool) {
	next := &d.words[d.wordAt(l.stem.End)]
	root := len(l.value.Morae) - len(mora.Must(suru))
	if next.Start != l.stem.End || next.Conjugation.String() != "サ変・スル" || l.Yields() || root < 1 || !l.soundsLikeSuru() {
		return f, false
	}
	kana := mora.AccentedKana(l.value.Morae[:root], 0)
	if l.value.Accent != speech.AccentUnknown && int(l.value.Accent) <= root {
		kana = mora.AccentedKana(l.value.Morae[:root], int(l.value.Accent))
	}
	if l.value.Spelling {
		kana = strings.Map(mora.Hiragana, kana)
	}
	f = fix{whole: l.stem, base: l.stem, source: h.layer.Source, sense: sense.Sense{Reading: kana, POS: speech.NounVerbal}}
	ok = d.admits(&f)
	return f, ok
}

// listedForm finds the lexicon's own form of l.
func (d *draft) listedForm(l *lemma) (inflection, bool) {
	w := d.ownWords()[d.wordAt(l.stem.Start)]
	if w.Start != l.stem.Start || w.End < l.stem.End || !inflects(w.POS) || !cjk.AllHiragana(d.u.Text[l.stem.End:w.End]) {
		return inflection{}, false
	}
	isForm := slices.ContainsFunc(l.listed, func(entry int32) bool { return d.lex.Records[entry].Stem == d.lex.Records[w.Entry].Stem })
	if l.same == 0 {
		_, derived := d.derivation(l, &w)
		return inflection{lemma: l, word: w}, (isForm || l.listed != nil && derived) && !strings.HasPrefix(w.Conjugation.String(), "カ変")
	}
	// The lexicon knows the forms of this reading, irregular ones too: ゆく has no ゆった.
	for entry, end := d.lex.Siblings(w.Entry); isForm && entry < end; entry++ {
		if d.lex.Records[entry].Stem == d.lex.Records[l.same].Stem && d.grammarOf(entry).Form == w.Form {
			if d.lex.Records[entry].Stem != d.lex.Records[w.Entry].Stem {
				d.lex.Fill(&d.u, &w, entry)
			}
			return inflection{lemma: l, word: w}, true
		}
	}
	return inflection{}, false
}

// derivation reports whether w is an ichidan verb that is made of a stem of l, and of which: 読める, 読ませる.
func (d *draft) derivation(l *lemma, w *speech.Word) (stem int, ok bool) {
	rest := d.u.Text[l.stem.End:w.End]
	m, size := mora.Next(rest)
	switch {
	case size == 0 || l.written == nil || l.written.name == ichidan || w.Conjugation.String() != ichidan:
		return 0, false
	case slices.Contains(l.written.endings[beforeBa], m):
		return beforeBa, true
	}
	return beforeNai, slices.Contains(l.written.endings[beforeNai], m) && (strings.HasPrefix(rest[size:], "せ") || strings.HasPrefix(rest[size:], "れ"))
}

// modelForm finds a form of l by reading the text with the model's kanji in place of the stem.
func (d *draft) modelForm(l *lemma) (inflection, bool) {
	u, i, j := &d.u, d.wordAt(l.stem.Start), d.wordAt(l.stem.End-1)
	first, stem := &d.words[i], u.Text[l.stem.Start:l.stem.End]
	next, _ := utf8.DecodeRuneInString(u.Text[l.stem.End:])
	r, _ := utf8.DecodeRuneInString(stem)
	short := utf8.RuneCountInString(stem) < 2
	if l.written == nil || short && !cjk.AllHiragana(string(next)) ||
		first.Start < l.stem.Start && (short || kanji.Is(r) || !cjk.AllHiragana(u.Text[first.Start:l.stem.Start])) {
		return inflection{}, false
	}
	span := speech.Span{Start: l.stem.Start, End: d.words[min(j+4, len(d.words)-1)].End}
	d.spare, _ = d.segmenter.Words(d.spare[:0], u, span, []segment.Mark{{Span: l.stem, As: l.written.model}})
	w, after := d.spare[0], speech.Word{POS: speech.SymbolPeriod}
	if len(d.spare) > 1 {
		after = d.spare[1]
	}
	if w.End < l.stem.End {
		return inflection{}, false
	}
	spelled, model := u.Spelled(&w), l.written.modelStem
	_, derived := d.derivation(l, &w)
	switch form := w.Form.String(); {
	case !inflects(w.POS), !cjk.AllHiragana(u.Text[l.stem.End:w.End]), !slices.Equal(spelled[:min(len(model), len(spelled))], model):
	case w.Conjugation != l.written.conjugation && !derived && (!w.POS.IsAdjective() || l.ending != "い"):
	case isListed(*first) && first.Start == w.Start && first.End >= w.End && (first.End > l.stem.End || !takesEnding(after.POS)): // another word
	case (strings.HasPrefix(form, "未然") || form == "連用タ接続" || form == "仮定形" || form == "ガル接続" || w.End == l.stem.End) && !takesEnding(after.POS) && (short || l.written.name != ichidan):
	case l.Yields() && slices.ContainsFunc(d.words[i:j+1], func(w speech.Word) bool { return w.POS.IsParticle() || inflects(w.POS) && isListed(w) }): // an idiom
	case (cjk.AllHiragana(stem) || l.Yields()) && !d.readsBetterAs(l, span):
	default:
		return inflection{l, w, l.written.model}, true
	}
	return inflection{}, false
}

// takesEnding reports whether a word of pos can complete a stem.
func takesEnding(pos speech.POS) bool {
	return pos == speech.Auxiliary || pos == speech.ParticleConjunctive || pos == speech.ParticleParallel || pos == speech.VerbDependent ||
		pos == speech.VerbSuffix || pos == speech.SuffixSpecial || pos == speech.SuffixAuxiliary
}

// readsBetterAs reports whether span is cheaper with l than without, as one that could be there by chance must be.
func (d *draft) readsBetterAs(l *lemma, span speech.Span) bool {
	span.Start = d.words[max(d.wordAt(span.Start)-1, 0)].Start
	var plain, forced int
	d.spare, plain = d.segmenter.Words(d.spare[:0], &d.u, span, nil)
	d.spare, forced = d.segmenter.Words(d.spare[:0], &d.u, span, []segment.Mark{{Span: l.stem, As: l.written.model}})
	if l.Yields() {
		return forced+lengthBonus < plain
	}
	return forced-(utf8.RuneCountInString(l.key)-2)*lengthBonus < plain
}
