package reading

import (
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Pronounce gives w the reading value and returns it parsed, or else reports that it is none. surface is
// what the lexicon would list w under, tail being the part of it after w.
func Pronounce(lex *lexicon.Lexicon, u *speech.Utterance, w *speech.Word, surface, tail, value string) (Value, bool) {
	start := len(u.Morae)
	v, err := Parse(u.Morae, value)
	if (err != nil || v.IPA) && w.Source != speech.FromHint {
		keepVerbatim(u, w, value)
	}
	if err != nil {
		w.Kind, w.Spelled, w.Spoken = speech.Voiced, speech.Span{}, speech.Span{}
		w.Key, w.Accent, w.Accent2 = speech.Hash(surface), 0, speech.AccentUnknown
		return v, false
	}
	u.Morae = v.Morae
	whole := u.Morae[start:]
	if tail != "" {
		whole, _ = mora.Append(slices.Clip(whole), tail)
	}
	giveMorae(lex, u, w, surface, tail, v, speech.Span{Start: int32(start), End: int32(len(u.Morae))}, lex.EntryWith(surface, whole, w.Entry))
	return v, true
}

// PronounceParsed is Pronounce for a value in IPA whose morae are in the utterance already.
// known is zero, or an entry that has the surface of w and those morae.
func PronounceParsed(lex *lexicon.Lexicon, u *speech.Utterance, w *speech.Word, value string, morae speech.Span, known int32) {
	keepVerbatim(u, w, value)
	if known == 0 || known != w.Entry {
		known = lex.EntryWith(u.Surface(w), u.Morae[morae.Start:morae.End], w.Entry)
	}
	giveMorae(lex, u, w, u.Surface(w), "", Value{Accent: speech.AccentUnknown, IPA: true}, morae, known)
}

func keepVerbatim(u *speech.Utterance, w *speech.Word, value string) {
	u.Verbatim = append(u.Verbatim, value)
	w.Verbatim = int32(len(u.Verbatim))
}

// giveMorae is the rest of Pronounce, for a value whose morae have been stored. entry is the lexicon's for that reading, or zero.
func giveMorae(lex *lexicon.Lexicon, u *speech.Utterance, w *speech.Word, surface, tail string, v Value, morae speech.Span, entry int32) {
	w.Kind, w.Spelled, w.Spoken = speech.Voiced, morae, morae
	w.Key, w.Accent, w.Accent2 = speech.Hash(surface), v.Accent, speech.AccentUnknown
	if w.Source == speech.FromHint && w.Accent == 0 { // a hint is about the reading alone
		w.Accent = speech.AccentUnknown
	}
	switch {
	case entry != 0:
		record, n := &lex.Records[entry], w.Spelled.Len()
		if spoken, spelled := lex.Spoken(record), lex.Spelled(record); len(spoken) == len(spelled) {
			w.Spoken, w.Spelled = u.Store(spoken[:n]), u.Store(spelled[:n])
		}
		if w.Chain = record.Chain; w.Accent == speech.AccentUnknown {
			w.Accent = record.Accent
		}
	case v.Spelling: // hiragana gives a spelling, and katakana the sounds
		spelled, start := u.Spelled(w), len(u.Morae)
		u.Morae = v.appendSpoken(u.Morae, spelled)
		w.Spoken = speech.Span{Start: int32(start), End: int32(len(u.Morae))}
		if strings.HasSuffix(surface, "う") && tail == "" && w.Conjugation.String() != "不変化型" { // 思う, but not the auxiliary of 行こう
			u.Morae[len(u.Morae)-1] = spelled[len(spelled)-1]
		}
	}
}

// AppendWord adds w, and silent words for the brackets of a hint: the rest of whole.
func AppendWord(dst []speech.Word, whole speech.Span, w speech.Word, phrases []Phrase) []speech.Word {
	bracket := func(start, end int32) {
		if start < end {
			dst = append(dst, speech.Word{Span: speech.Span{Start: start, End: end}, Kind: speech.Silent, POS: speech.Symbol, Source: w.Source})
		}
	}
	bracket(whole.Start, w.Start)
	dst = appendPhrases(dst, w, phrases)
	bracket(w.End, whole.End)
	return dst
}

// appendPhrases adds w as a word for each of its phrases. The first has all its text.
func appendPhrases(dst []speech.Word, w speech.Word, phrases []Phrase) []speech.Word {
	if len(phrases) == 0 {
		return append(dst, w)
	}
	part, start := w, int32(0)
	for _, p := range phrases {
		end := int32(p.End)
		part.Spoken = speech.Span{Start: w.Spoken.Start + start, End: w.Spoken.Start + end}
		part.Spelled = speech.Span{Start: w.Spelled.Start + start, End: w.Spelled.Start + end}
		part.Accent = p.Accent
		dst = append(dst, part)
		part.Start, part.Border, start = w.End, speech.BorderStart, end
	}
	return dst
}
