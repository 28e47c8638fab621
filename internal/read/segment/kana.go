package segment

import "github.com/jpserve/jpserve/internal/speech"

// The lengths from which kana with no other script may be a sentence.
const (
	minHiraganaSentence = 6
	minKatakanaSentence = 5
)

// ByReading reports whether w is to be looked up in Lexicon.ByReading. In text that is
// all kana, a word that is usually written in kanji has to be found by its reading,
// or its は would be taken for a particle.
func (w *Window) ByReading() bool { return w.kanji == 0 && w.hiragana >= minHiraganaSentence }

// tryHiragana reads a window that has katakana but no hiragana as if it had only
// hiragana, as in telegrams and robots' speech. It keeps that path if the first
// had an unknown word or a lone ハ or ヲ, and the second is a sentence: it has no scraps, and
// particles and a predicate.
func (s *Segmenter) tryHiragana(sn *sentence, how spelling) {
	text, doubtful := sn.text.Utterance.Text, false
	for _, p := range sn.path {
		doubtful = doubtful || p.entry == s.katakana || text[p.Start:p.End] == "ハ" || text[p.Start:p.End] == "ヲ"
	}
	if !doubtful {
		return
	}
	sn.path, s.other = s.other, sn.path
	how.asHiragana = true
	sn.encode(s.lex, text, sn.span, sn.marks, how)
	s.searchAlone(sn, sn.kanji == 0)
	if sn.cut || !s.isSentence(sn.path) {
		sn.path, s.other = s.other, sn.path
	}
}

func (s *Segmenter) pos(p step) speech.POS { return s.lex.Grammar[s.lex.Records[p.entry].Class].POS }

func (s *Segmenter) isSentence(path []step) bool {
	last, grammar, scraps := speech.Symbol, 0, 0
	for _, p := range path {
		switch pos := s.pos(p); {
		case pos.IsSymbol():
		case pos == speech.Filler:
			scraps++
		default:
			last = pos
			if pos.IsParticle() || pos == speech.Auxiliary || pos == speech.Interjection {
				grammar++
			}
		}
	}
	return grammar > 2*scraps && (last == speech.Auxiliary || last.IsVerb() || last.IsAdjective() ||
		last == speech.Interjection || grammar > 1 && last.IsParticle() || grammar > 2)
}
