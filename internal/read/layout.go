package read

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/number"
	"github.com/jpserve/jpserve/internal/speech"
)

// bullets are the marks that open a heading or an item of a list.
const bullets = "・•‣■□◆◇●○◎▲△▼▽▷▸►★☆※#*-"

// layOut puts a pause at the end of a heading or an item that shares its line with
// other text, and takes the spaces out of a date.
func (d *draft) layOut() {
	u := &d.u
	if len(u.Origin) == 0 && strings.IndexByte(u.Text, ' ') < 0 {
		return
	}
	first, _ := utf8.DecodeRuneInString(u.Text)
	heading := strings.ContainsRune(bullets, first)
	var prev *speech.Word // the last that was spoken
	gap := 0              // the first word after it
	for i := range u.Words {
		u.Interrupt.Check()
		w := &u.Words[i]
		if w.Kind != speech.Voiced {
			continue
		}
		if prev != nil && !w.POS.IsParticle() && w.POS != speech.Auxiliary {
			between := u.Text[prev.End:w.Start]
			spaced := strings.HasPrefix(between, " ") && u.Words[gap].Kind == speech.Space
			mark, _ := utf8.DecodeRuneInString(strings.TrimLeft(between, " "))
			switch {
			case isEnclosed(u, w):
				if !prev.POS.IsParticle() && !isEnclosed(u, prev) {
					w.Border = speech.BorderPause
				}
			case !spaced || isEnclosed(u, prev) || strings.HasPrefix(u.Surface(w), "以"): // レベル5 以上
			case between == " " && number.ContinuesDate(u.Text[:prev.End], u.Text[w.Start:]):
				u.Words[gap].Kind = speech.Silent
			case heading && prev.POS.IsNoun() && prev.Source != speech.FromLatin, strings.ContainsRune(bullets, mark) && mark != '-',
				prev.Source == speech.FromNumber && number.EndsLabel(u.Text[:prev.End]):
				w.Border, heading = speech.BorderPause, false
			}
		}
		prev, gap = w, i+1
	}
}

// isEnclosed reports whether w was typed as the number of an item: ①, ❷.
func isEnclosed(u *speech.Utterance, w *speech.Word) bool {
	if w.POS != speech.Numeral || len(u.Origin) == 0 {
		return false
	}
	r, _ := utf8.DecodeRuneInString(u.OriginalText(w))
	return r >= '①' && unicode.Is(unicode.No, r)
}
