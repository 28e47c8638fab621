package userdict

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/reading"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/conjugation"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// A user's verb or adjective is found by its stem. The lexicon supplies the form: that of
// the same word if it has it, and otherwise that of a model word whose kanji stands in for
// the stem. So the user's word has every form that the lexicon's have.

const ichidan, godanRa, suru = "一段", "五段・ラ行", "する"

// cutEnding splits what could be a dictionary form. The stem is empty if key could not.
func cutEnding(key string) (stem, ending string) {
	if stem, ok := strings.CutSuffix(key, suru); ok && !cjk.AllHiragana(stem) {
		return stem, suru
	}
	at := max(len(key)-len("る"), 0)
	if conjugation.Regular(key[at:], false) == nil {
		return "", ""
	}
	return key[:at], key[at:]
}

// lemma is a user's verb or adjective in its dictionary form.
type lemma struct {
	sense.Sense
	key, ending string
	stem        speech.Span // in the text
	value       reading.Value
	listed      []int32 // the lexicon's verbs and adjectives of that spelling
	same        int32   // the one of them with the user's reading, or zero
	written     *conjugation.Paradigm
}

// Inflection is a form of a lemma in the text.
type Inflection struct {
	*lemma
	word  speech.Word // the lexicon's, or the model's
	model rune        // zero for the lexicon's own
}

// Mark returns what makes the segmenter read a forced form: the model's kanji in place of the stem.
func (in *Inflection) Mark() segment.Mark { return segment.Mark{Span: in.stem, As: in.model} }

func (m *Matcher) grammarOf(entry int32) lexicon.Grammar {
	return m.lex.Grammar[m.lex.Records[entry].Class]
}

func inflects(pos speech.POS) bool { return pos.IsVerb() || pos.IsAdjective() }

// lemmaOf returns nil if key, in the sense s, is no verb or adjective. stem is empty where there is no text.
func (m *Matcher) lemmaOf(key string, stem speech.Span, s sense.Sense) *lemma {
	if s.Conjugation == "*" || s.Alias {
		return nil
	}
	v, err := reading.Parse(nil, s.Reading)
	if err != nil || len(v.Morae) < 2 || v.Phrases != nil {
		return nil
	}
	l := &lemma{Sense: s, key: key, stem: stem, value: v}
	_, l.ending = cutEnding(key)
	first, end := m.lex.Find(key)
	for entry := first; entry < end; entry++ {
		if g, r := m.grammarOf(entry), &m.lex.Records[entry]; inflects(g.POS) && g.Form.String() == "基本形" {
			l.listed = append(l.listed, entry)
			if l.same == 0 && (slices.Equal(m.lex.Spelled(r), v.Morae) || slices.Equal(m.lex.Spoken(r), v.Morae)) {
				l.same = entry
			}
		}
	}
	if l.same != 0 && m.inflectsAsYoi(l) {
		l.same = m.lex.EntryWith(key, slices.Concat(v.Morae[:len(v.Morae)-len(yoi)], yoi), 0)
	}
	kind, stated := s.Conjugation, inflects(s.POS) || s.Conjugation != ""
	switch {
	case l.listed != nil:
		kind = m.grammarOf(l.listed[0]).Conjugation.String()
	case !stated && (first < end || s.POS != 0 || cjk.AllHiragana(key) && len(key) < len("あいう")):
		return nil // known as something else, or too short to guess at
	case !stated && stem.Len() > 0 && m.isVolitional(stem):
		return nil
	case kind == "" && cjk.AllHiragana(key[max(len(key)-len("べる"), 0):]) && endsLikeIchidan(v.Morae):
		kind = ichidan
	}
	l.written = conjugation.Regular(l.ending, strings.Contains(kind, ichidan))
	if last := len(v.Morae) - 1; v.Morae[last] == mora.Long { // 食う as クー
		v.Morae[last] = mora.Must(l.ending[len(l.ending)-len("う"):])[0]
	}
	return l
}

// isVolitional reports whether the lexicon has the auxiliary う after stem, as in 行こう and
// 会いましょう. Such a key is a form of a verb, and not a new verb in う.
func (m *Matcher) isVolitional(stem speech.Span) bool {
	next := &m.words[m.wordAt(stem.End)]
	return next.Start == stem.End && next.POS == speech.Auxiliary && m.u.Surface(next) == "う"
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
func (m *Matcher) findInflection(h *hit, at int32) (f Match, ok bool) {
	stem := speech.Span{Start: at, End: at + h.size}
	if w := &m.words[m.wordAt(at)]; stem.Len() <= len("あ") && (w.Start < at || w.POS.IsParticle() || w.POS == speech.Auxiliary) {
		return f, false // one character that is a piece of a word, or of grammar
	}
	// Only an ichidan stem can stand without okurigana.
	key := normalize.String(h.key)
	if next, _ := utf8.DecodeRuneInString(m.u.Text[stem.End:]); (next < 'ぁ' || next > 'ゖ') && !strings.HasSuffix(key, "る") {
		return f, false
	}
	m.senses = h.senses(m.senses)
	var best Inflection
	for _, s := range m.senses {
		l := m.lemmaOf(key, stem, s)
		if !l.matters() {
			continue
		}
		if l.ending == suru && l.listed == nil {
			return m.nounBeforeSuru(h, l)
		}
		in, found := m.listedForm(l)
		if found && l.same != 0 && m.lex.Records[l.same].Stem == m.lex.Records[m.words[m.wordAt(at)].Entry].Stem {
			best = in // of several readings, the one that context calls for
			break
		}
		if !found && l.same == 0 {
			in, found = m.modelForm(l)
		}
		if found && best.lemma == nil {
			best = in
		}
	}
	if best.lemma == nil || best.same == 0 && !m.takesEndings(best.lemma) {
		return f, false
	}
	f = h.match(best.word.Span, best.Sense)
	f.Inflection, f.Forced = &best, best.model != 0
	return f, true
}

// nounBeforeSuru takes the stem of a verb in する for a word, where a form of する follows it.
func (m *Matcher) nounBeforeSuru(h *hit, l *lemma) (f Match, ok bool) {
	next := &m.words[m.wordAt(l.stem.End)]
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
	f = h.match(l.stem, sense.Sense{Reading: kana, POS: speech.NounVerbal})
	ok = m.judge(&f) == Applied
	return f, ok
}

// listedForm finds the lexicon's own form of l.
func (m *Matcher) listedForm(l *lemma) (Inflection, bool) {
	w := m.words[m.wordAt(l.stem.Start)]
	if w.Start != l.stem.Start || w.End < l.stem.End || !inflects(w.POS) || !cjk.AllHiragana(m.u.Text[l.stem.End:w.End]) {
		return Inflection{}, false
	}
	isForm := slices.ContainsFunc(l.listed, func(entry int32) bool { return m.lex.Records[entry].Stem == m.lex.Records[w.Entry].Stem })
	if l.same == 0 {
		_, derived := m.derivation(l, &w)
		return Inflection{lemma: l, word: w}, (isForm || l.listed != nil && derived) && !strings.HasPrefix(w.Conjugation.String(), "カ変")
	}
	// The lexicon knows the forms of this reading, irregular ones too: ゆく has no ゆった.
	for entry, end := m.lex.Siblings(w.Entry); isForm && entry < end; entry++ {
		if m.lex.Records[entry].Stem == m.lex.Records[l.same].Stem && m.grammarOf(entry).Form == w.Form {
			if m.lex.Records[entry].Stem != m.lex.Records[w.Entry].Stem {
				m.lex.Fill(m.u, &w, entry)
			}
			return Inflection{lemma: l, word: w}, true
		}
	}
	return Inflection{}, false
}

// derivation reports whether w is an ichidan verb that is made of a stem of l, and of which: 読める, 読ませる.
func (m *Matcher) derivation(l *lemma, w *speech.Word) (stem conjugation.Stem, ok bool) {
	rest := m.u.Text[l.stem.End:w.End]
	first, size := mora.Next(rest)
	switch {
	case size == 0 || l.written == nil || l.written.IsIchidan() || l.ending == "い" || w.Conjugation.String() != ichidan:
		return 0, false
	case slices.Contains(l.written.Morae(conjugation.BeforeBa), first):
		return conjugation.BeforeBa, true
	}
	return conjugation.BeforeNai, slices.Contains(l.written.Morae(conjugation.BeforeNai), first) && (strings.HasPrefix(rest[size:], "せ") || strings.HasPrefix(rest[size:], "れ"))
}

// modelForm finds a form of l by reading the text with the model's kanji in place of the stem.
func (m *Matcher) modelForm(l *lemma) (Inflection, bool) {
	u, i, j := m.u, m.wordAt(l.stem.Start), m.wordAt(l.stem.End-1)
	first, stem := &m.words[i], u.Text[l.stem.Start:l.stem.End]
	next, _ := utf8.DecodeRuneInString(u.Text[l.stem.End:])
	r, _ := utf8.DecodeRuneInString(stem)
	short := utf8.RuneCountInString(stem) < 2
	if l.written == nil || short && !cjk.AllHiragana(string(next)) ||
		first.Start < l.stem.Start && (short || kanji.Is(r) || !cjk.AllHiragana(u.Text[first.Start:l.stem.Start])) {
		return Inflection{}, false
	}
	isIdiom := func(w speech.Word) bool { return w.POS.IsParticle() || inflects(w.POS) && isListed(w) }
	if l.Yields() && slices.ContainsFunc(m.words[i:j+1], isIdiom) || !m.modelHasForm(l, first) {
		return Inflection{}, false
	}
	span := speech.Span{Start: l.stem.Start, End: m.words[min(j+4, len(m.words)-1)].End}
	m.spare, _ = m.reader.Words(m.spare[:0], u, span, []segment.Mark{{Span: l.stem, As: l.written.Model}})
	w, after := m.spare[0], speech.Word{POS: speech.SymbolPeriod}
	if len(m.spare) > 1 {
		after = m.spare[1]
	}
	switch form := w.Form.String(); {
	case !m.isModelForm(l, &w, first):
	case isWithin(&w, first) && !takesEnding(after.POS): // another word
	case (strings.HasPrefix(form, "未然") || form == "連用タ接続" || form == "仮定形" || form == "ガル接続" || w.End == l.stem.End) && !takesEnding(after.POS) && (short || !l.written.IsIchidan()):
	case (cjk.AllHiragana(stem) || l.Yields()) && !m.readsBetterAs(l, span):
	default:
		return Inflection{l, w, l.written.Model}, true
	}
	return Inflection{}, false
}

// modelHasForm reports whether the model of l makes a form with any start of the hiragana after the stem.
// Most stems that are in a text by chance fail here, before it is read again.
func (m *Matcher) modelHasForm(l *lemma, first *speech.Word) bool {
	var buf [lexicon.MaxWord * cjk.Size]byte
	form, w := utf8.AppendRune(buf[:0], l.written.Model), speech.Word{Span: l.stem}
	for {
		for entry, end := m.lex.Find(view(form)); entry < end; entry++ {
			if m.lex.Fill(m.u, &w, entry); m.isModelForm(l, &w, first) {
				return true
			}
		}
		next, size := utf8.DecodeRuneInString(m.u.Text[w.End:])
		if len(form) == len(buf) || !cjk.IsHiragana(next) {
			return false
		}
		form, w.End = utf8.AppendRune(form, next), w.End+int32(size)
	}
}

// isModelForm reports whether w, in which the model stands for the stem of l, is a form of l, whatever
// follows it. first is the segmenter's word at that place.
func (m *Matcher) isModelForm(l *lemma, w, first *speech.Word) bool {
	spelled, model := m.u.Spelled(w), l.written.ModelReading
	switch {
	case w.End < l.stem.End, !inflects(w.POS), !cjk.AllHiragana(m.u.Text[l.stem.End:w.End]), !slices.Equal(spelled[:min(len(model), len(spelled))], model):
		return false
	case isWithin(w, first) && first.End > l.stem.End: // another word
		return false
	}
	_, derived := m.derivation(l, w)
	return w.Conjugation == l.written.Conjugation || derived || w.POS.IsAdjective() && l.ending == "い"
}

// isWithin reports whether w is the start of other, or all of it, and that is a word of the lexicon.
func isWithin(w, other *speech.Word) bool {
	return isListed(*other) && other.Start == w.Start && other.End >= w.End
}

// takesEnding reports whether a word of pos can complete a stem.
func takesEnding(pos speech.POS) bool {
	return pos == speech.Auxiliary || pos == speech.ParticleConjunctive || pos == speech.ParticleParallel || pos == speech.VerbDependent ||
		pos == speech.VerbSuffix || pos == speech.SuffixSpecial || pos == speech.SuffixAuxiliary
}

// readsBetterAs reports whether span is cheaper with l than without, as one that could be there by chance must be.
func (m *Matcher) readsBetterAs(l *lemma, span speech.Span) bool {
	span.Start = m.words[max(m.wordAt(span.Start)-1, 0)].Start
	var plain, forced int
	m.spare, plain = m.reader.Words(m.spare[:0], m.u, span, nil)
	m.spare, forced = m.reader.Words(m.spare[:0], m.u, span, []segment.Mark{{Span: l.stem, As: l.written.Model}})
	if l.Yields() {
		return forced+lengthBonus < plain
	}
	return forced-(utf8.RuneCountInString(l.key)-2)*lengthBonus < plain
}
