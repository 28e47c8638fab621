package userdict

import (
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/conjugation"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// spokenParadigm returns that by which the reading of l inflects, which need not be its
// spelling's: 捗る may be read ススム. It is nil if the reading is no word of the same kind.
func (m *Matcher) spokenParadigm(l *lemma) *conjugation.Paradigm {
	ms := l.value.Morae
	last := strings.Map(mora.Hiragana, ms[len(ms)-1].String())
	if l.written == nil || (last == "い") != (l.ending == "い") {
		return nil
	}
	isIchidan := endsLikeIchidan(ms) && l.written.Conjugation.String() != godanRa
	if endsLikeIchidan(ms) && l.Conjugation == "" {
		// The lexicon may know the reading as a verb: たべる, はしる.
		if types := m.verbTypes(ms); types != nil && !slices.Contains(types, l.written.Conjugation.String()) {
			isIchidan = slices.Contains(types, ichidan)
		}
	}
	return conjugation.Regular(last, isIchidan)
}

// verbTypes returns the conjugation types of the lexicon's verbs that are spelled as reading, in hiragana.
func (m *Matcher) verbTypes(morae []mora.Mora) (types []string) {
	for entry, end := m.lex.Find(strings.Map(mora.Hiragana, mora.Kana(morae))); entry < end; entry++ {
		if g := m.grammarOf(entry); g.POS == speech.Verb && g.Form.String() == "基本形" {
			types = append(types, g.Conjugation.String())
		}
	}
	return types
}

// takesEndings reports whether the reading of l, which the lexicon does not give it, has the
// forms of its spelling. する and the regular verbs do not stand in for each other.
func (m *Matcher) takesEndings(l *lemma) bool {
	switch {
	case l.ending == suru:
		return l.soundsLikeSuru()
	case l.listed != nil && l.Conjugation == "" && l.soundsLikeSuru() && !slices.Contains(m.verbTypes(l.value.Morae), godanRa): // but こする
		return false
	}
	return m.spokenParadigm(l) != nil
}

var yoi = mora.Must("ヨイ")

// inflectsAsYoi reports whether l ends in 良い or the like as いい, whose other forms are those of よい.
func (m *Matcher) inflectsAsYoi(l *lemma) bool {
	return l.ending == "い" && endsWith(l.value.Morae, "イイ") && m.lex.EntryWith(l.key[max(len(l.key)-len("良い"), 0):], yoi, 0) != 0
}

// Inflect returns the word of in. next is the word after it, whose first sound it may change, or nil.
func (m *Matcher) Inflect(in *Inflection, next *speech.Word) speech.Word {
	u, w, v := m.u, in.word, in.value
	w.Inflected = w.Form.String() != "基本形"
	stated := v.Accent != speech.AccentUnknown && (v.Accent != 0 || !v.Spelling || in.Flat)
	if w.Key = speech.Hash(u.Surface(&w)); in.same != 0 {
		if stated {
			w.Accent, w.Accent2 = v.Accent, speech.AccentUnknown
		}
		return w
	}
	stem := v.Morae[:max(len(v.Morae)-len(mora.Must(in.ending)), 0)]
	if w.Inflected && m.inflectsAsYoi(in.lemma) {
		stem = slices.Concat(stem[:len(stem)-1], yoi[:1])
	}
	spelled, _ := mora.Append(nil, u.Text[in.stem.End:w.End])
	spoken := u.Spoken(&w)[max(w.Spoken.Len()-len(spelled), 0):]
	from, derived := m.derivation(in.lemma, &w)
	if p := m.spokenParadigm(in.lemma); p != nil && p != in.written {
		if derived && from == conjugation.BeforeNai {
			spelled = slices.Concat(beforeVoice(p, spelled[1]), spelled[1:])
		} else if derived {
			spelled = slices.Concat(p.Morae(from), spelled[1:])
		} else {
			spelled, w.Conjugation = m.ending(in, p, next), p.Conjugation
		}
		spoken = spelled
	}
	w.Spelled = u.Store(slices.Concat(stem, spelled))
	if v.Spelling {
		stem = mora.AppendSpoken(nil, stem)
	}
	w.Spoken = u.Store(slices.Concat(stem, spoken))
	if w.Accent, w.Accent2 = v.Accent, speech.AccentUnknown; !stated {
		w.Accent = m.verbAccent(v.Morae)
	}
	if derived && w.Accent != 0 { // on the last mora of its root
		root := len(stem) + 1
		if from == conjugation.BeforeNai {
			root++
		}
		w.Accent = uint8(min(root, speech.AccentUnknown-1))
	}
	return w
}

// verbAccent returns that of the lexicon's verb or adjective with that reading, or else the one that new words take.
func (m *Matcher) verbAccent(morae []mora.Mora) uint8 {
	for entry, end := m.lex.Find(strings.Map(mora.Hiragana, mora.Kana(morae))); entry < end; entry++ {
		if g, r := m.grammarOf(entry), &m.lex.Records[entry]; inflects(g.POS) && g.Form.String() == "基本形" && r.Accent != speech.AccentUnknown {
			return r.Accent
		}
	}
	return uint8(min(len(morae), speech.AccentUnknown) - 1)
}

// The first morae of the passive and the causative, and what an ichidan verb puts before each.
var voices, voiceLinks = mora.Must("レセ"), mora.Must("ラサ")

// beforeVoice returns what stands between the stem and れる or せる, of which first is the first mora.
func beforeVoice(p *conjugation.Paradigm, first mora.Mora) []mora.Mora {
	if n := slices.Index(voices, first); n >= 0 && p.IsIchidan() {
		return voiceLinks[n : n+1]
	}
	return p.Morae(conjugation.BeforeNai)
}

// ending returns what follows the stem where a verb of paradigm p has the form of in, and fits next to it.
func (m *Matcher) ending(in *Inflection, p *conjugation.Paradigm, next *speech.Word) []mora.Mora {
	u, form := m.u, in.word.Form.String()
	var start []mora.Mora // of next
	if next != nil && takesEnding(next.POS) {
		start = u.Spelled(next)
	}
	switch {
	case form == "未然ウ接続":
		return p.Morae(conjugation.BeforeU)
	case strings.HasPrefix(form, "未然"):
		if len(start) == 0 || next.POS != speech.VerbSuffix {
			return p.Morae(conjugation.BeforeNai)
		}
		if len(start) > 1 && !slices.Contains(voices, start[0]) { // られる, させる
			next.Spelled.Start, next.Spoken.Start, start = next.Spelled.Start+1, next.Spoken.Start+1, start[1:]
		}
		return beforeVoice(p, start[0])
	case strings.HasPrefix(form, "連用"):
		if len(start) == 0 || next.Conjugation.String() == "特殊・タイ" || next.POS == speech.VerbSuffix {
			return p.Morae(conjugation.BeforeTai)
		}
		n := max(slices.Index(conjugation.Unvoiced, start[0]), slices.Index(conjugation.Voiced, start[0]))
		if n < 0 || form != "連用タ接続" && !slices.Equal(in.written.Morae(conjugation.BeforeTai), in.written.Morae(conjugation.BeforeTa)) {
			return p.Morae(conjugation.BeforeTai)
		}
		first := conjugation.Unvoiced[n]
		if p.Voices {
			first = conjugation.Voiced[n]
		}
		next.Spelled, next.Spoken = u.Store(start), u.Store(u.Spoken(next))
		u.Morae[next.Spelled.Start], u.Morae[next.Spoken.Start] = first, first
		return p.Morae(conjugation.BeforeTa)
	case strings.HasPrefix(form, "仮定縮約"):
		return slices.Concat(p.Morae(conjugation.BeforeBa), mora.Must("バ"))
	case strings.HasPrefix(form, "命令") && p.IsIchidan():
		return mora.Must("ロ")
	case strings.HasPrefix(form, "命令"), form == "仮定形":
		return p.Morae(conjugation.BeforeBa)
	}
	return mora.Must(p.Spoken)
}
