package segment

import (
	"slices"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/read/symbol"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// appendWord adds the word of p, and the spaces after it. The caller supplies a given word's reading.
func (s *Segmenter) appendWord(dst []speech.Word, u *speech.Utterance, p step, given bool) []speech.Word {
	end := p.End
	for p.End > p.Start+1 && u.Text[p.End-1] == ' ' {
		p.End--
	}
	dst = append(dst, speech.Word{})
	w := &dst[len(dst)-1]
	w.Span, w.Source, w.Key = p.Span, speech.FromLexicon, speech.Hash(u.Text[p.Start:p.End])
	if s.lex.Fill(u, w, p.entry); w.Spoken.Len() == 0 && !given && !s.guess(u, w) {
		readAlone(u, w)
	} else if s.isUnusual(p.entry) {
		w.Source = speech.FromModel
	}
	if p.End < end {
		dst = append(dst, speech.Word{Span: speech.Span{Start: p.End, End: end}, Kind: speech.Space, POS: speech.SymbolSpace})
	}
	return dst
}

// isUnusual reports whether entry has won by its surroundings: its class has a cheaper reading.
func (s *Segmenter) isUnusual(entry int32) bool {
	lex := s.lex
	if lex.Records[entry].Traits&lexicon.Ambiguous == 0 {
		return false
	}
	first, _ := lex.Siblings(entry)
	return slices.ContainsFunc(lex.Records[first:entry], func(r lexicon.Record) bool { return r.Class == lex.Records[entry].Class })
}

// GuessBeam is the number of readings that are kept at each kanji of an unlisted word.
const GuessBeam = 3

// guess reads w if it is an unlisted word.
func (s *Segmenter) guess(u *speech.Utterance, w *speech.Word) bool {
	if s.lex.Records[w.Entry].Traits&lexicon.Unlisted == 0 {
		return false
	}
	var spelled, spoken [16]mora.Mora
	w.Source, w.Stratum = speech.FromKanji, speech.StratumName
	if readings := s.Guesser.Readings(u.Surface(w), guess.KindOf(w.POS), GuessBeam); len(readings) > 0 {
		ms, _ := mora.Append(spelled[:0], readings[0].Kana())
		if w.Spelled, w.Spoken = u.Store(ms), u.Store(readings[0].AppendSpoken(spoken[:0])); !w.POS.IsProper() {
			w.Stratum = readings[0].Stratum()
		}
		return true
	}
	ms := spelled[:0] // a kanji is in no noun, or a hint's brackets lie between two
	for _, r := range u.Surface(w) {
		ms, _ = mora.Append(append(ms, kanji.Reading(r, true)...), string(r))
	}
	w.Spelled, w.Spoken = u.Store(ms), u.Store(mora.AppendSpoken(spoken[:0], ms))
	return len(ms) > 0
}

// readAlone reads a word that the lexicon has only a stand-in for.
func readAlone(u *speech.Utterance, w *speech.Word) {
	surface := u.Surface(w)
	r, _ := utf8.DecodeRuneInString(surface)
	w.Kind, w.Source = speech.Unread, speech.FromNothing
	switch {
	case r == '。', r == '、':
		w.Kind = speech.Punctuation
	case cjk.IsDigit(r), isLatin(r):
	case kanji.IsLike(r):
		before, _ := utf8.DecodeLastRuneInString(u.Text[:w.Start])
		after, _ := utf8.DecodeRuneInString(u.Text[w.End:])
		if ms := kanji.Reading(r, kanji.Is(before) || kanji.Is(after)); len(ms) > 0 {
			w.Kind, w.Source, w.Spelled = speech.Voiced, speech.FromKanji, u.Store(ms)
			u.Morae = mora.AppendSpoken(u.Morae, ms)
			w.Spoken = speech.Span{Start: w.Spelled.End, End: int32(len(u.Morae))}
		}
	case !ReadKana(u, w):
		w.Kind, w.POS = symbol.Classify(r)
	}
}

// ReadKana reads w as it is written, if it is all kana.
func ReadKana(u *speech.Utterance, w *speech.Word) bool {
	start := len(u.Morae)
	var ok bool
	if u.Morae, ok = mora.Append(u.Morae, u.Surface(w)); ok {
		w.Kind, w.Source = speech.Voiced, speech.FromKana
		w.Spoken = speech.Span{Start: int32(start), End: int32(len(u.Morae))}
		w.Spelled = w.Spoken
	}
	return ok
}
