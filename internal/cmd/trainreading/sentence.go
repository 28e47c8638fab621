package trainreading

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// sentence is a normalised text with what is known of its reading and of its words.
type sentence struct {
	origin origin
	text   string
	label  []beat
	pieces []piece // in order
}

// piece is a stretch whose borders no word crosses.
type piece struct {
	speech.Span
	class wordClass
	// accepts, if it is set, says that the piece is one listed word, and which entries will do.
	accepts func(*source.Entry) bool
	// withheld says that the lexicon is to be without this word, which teaches how to read those that it lacks.
	withheld bool
}

// beat is a mora of a label, or a gap in it.
type beat struct {
	mora   mora.Mora
	spoken bool        // は and へ are as they sound, not as they are spelled
	gap    speech.Span // if not empty: the text that may be read in any way
}

func (s *sentence) addKana(kana string, spoken bool) {
	for kana != "" {
		m, size := mora.Next(kana)
		if size == 0 {
			_, size = utf8.DecodeRuneInString(kana)
		} else {
			s.label = append(s.label, beat{mora: m, spoken: spoken})
		}
		kana = kana[size:]
	}
}

// addText adds text that has no label: its kana stand for themselves.
func (s *sentence) addText(text string) {
	for text != "" {
		m, size := mora.Next(text)
		r, width := utf8.DecodeRuneInString(text)
		at, last := int32(len(s.text)), len(s.label)-1
		switch {
		case size > 0 && r != 'ヶ' && r != 'ヵ':
			s.label, width = append(s.label, beat{mora: m}), size
		case !unicode.IsLetter(r) && !unicode.IsNumber(r):
		case last >= 0 && s.label[last].gap.Len() > 0 && s.label[last].gap.End == at:
			s.label[last].gap.End += int32(width)
		default:
			s.label = append(s.label, beat{gap: speech.Span{Start: at, End: at + int32(width)}})
		}
		s.text, text = s.text+text[:width], text[width:]
	}
}

// addRead adds text with its reading as spelled. A reading that is not kana is no label.
func (s *sentence) addRead(text, reading string) {
	if _, ok := mora.Append(nil, reading); ok && reading != "" {
		s.text += text
		s.addKana(reading, false)
	} else {
		s.addText(text)
	}
}

// addPiece adds text as p.
func (s *sentence) addPiece(text, reading string, p piece) {
	p.Start = int32(len(s.text))
	s.addRead(text, reading)
	p.End = int32(len(s.text))
	s.pieces = append(s.pieces, p)
}

// addHinted adds normalised text that has hints on the words that matter.
func (s *sentence) addHinted(line string) {
	from := int32(0)
	for _, h := range hint.Find(nil, line, hint.All, func(string, []mora.Mora) bool { return false }) {
		s.addText(line[from:h.Whole.Start])
		s.text, from = s.text+line[h.Base.Start:h.Base.End], h.Whole.End
		s.addKana(h.Reading, true)
	}
	s.addText(line[from:])
}

// isWhole reports whether the label has no gap.
func (s *sentence) isWhole() bool {
	return !slices.ContainsFunc(s.label, func(b beat) bool { return b.gap.Len() > 0 })
}

// kana returns a label that is whole.
func (s *sentence) kana() (kana string) {
	for _, b := range s.label {
		kana += b.mora.String()
	}
	return kana
}
