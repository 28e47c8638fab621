package furigana

import (
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// AppendDocument adds the HTML that t came from to dst, unchanged but for ruby elements
// around its text. u is the analysis of t.Plain. Kanji that have ruby already, or that
// share one reading across a tag, get none.
func AppendDocument(dst []byte, u *speech.Utterance, t *markup.Text) []byte {
	done := int32(0)
	for plain, reading := range Readings(u) {
		if base, ok := t.Wrappable(plain); ok {
			dst = append(append(dst, t.Source[done:base.Start]...), "<ruby>"...)
			dst = append(append(dst, t.Source[base.Start:base.End]...), "<rt>"...)
			dst, done = append(append(dst, reading...), "</rt></ruby>"...), base.End
		}
	}
	return append(dst, t.Source[done:]...)
}
