package segment

import (
	"github.com/ikawaha/kagome-dict/dict/trie"

	"github.com/jpserve/jpserve/internal/speech"
)

// The lengths from which kana with no other script may be a sentence.
const (
	minHiraganaSentence = 6
	minKatakanaSentence = 5
)

// index returns the index for the window. In text that is all kana, a
// word that is usually written in kanji has to be found by its reading, or its
// は would be taken for a particle.
func (s *Segmenter) index() trie.DoubleArray {
	if w := &s.window; w.kanji == 0 && w.hiragana >= minHiraganaSentence {
		return s.lex.ByReading
	}
	return s.lex.BySurface
}

// tryHiragana reads a window that has katakana but no hiragana as if it had only
// hiragana, as in telegrams and robots' speech. It keeps that path if the first
// had an unknown word or a lone ハ or ヲ, and the second is a sentence: it has no scraps, and
// particles and a predicate.
func (s *Segmenter) tryHiragana(text string, span speech.Span, marks []Mark, how spelling) {
	doubtful := false
	for _, p := range s.path {
		doubtful = doubtful || p.entry == s.katakana || text[p.Start:p.End] == "ハ" || text[p.Start:p.End] == "ヲ"
	}
	if !doubtful {
		return
	}
	s.path, s.other = s.other, s.path
	how.asHiragana = true
	s.window.encode(s.lex, text, span, marks, how)
	if s.window.kanji == 0 {
		s.search(s.lex.ByReading)
	} else {
		s.search(s.lex.BySurface)
	}
	if s.window.cut || !s.isSentence() {
		s.path, s.other = s.other, s.path
	}
}

func (s *Segmenter) pos(p step) speech.POS { return s.lex.Grammar[s.lex.Morphs[p.entry].LeftID].POS }

func (s *Segmenter) isSentence() bool {
	last, grammar, scraps := speech.Symbol, 0, 0
	for _, p := range s.path {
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
