package bench

import (
	"bytes"
	"fmt"
	"html"
)

// dressing marks up each line of a text. Its layout takes the line in four parts.
type dressing struct {
	markup, layout string
	escaped        bool
}

var dressings = []dressing{
	{"markdown", "- %s**%s**[%s](https://example.com/a)%s\n", false},
	{"html", "<p>%s<b>%s</b><a href=\"https://example.com/a\">%s</a>%s</p>\n", true},
	{"ssml", "<s>%s<emphasis>%s</emphasis><prosody rate=\"slow\">%s</prosody>%s</s>\n", true},
	{"aozora", "［＃２字下げ］%s%s［＃「注」に傍点］%s%s\r\n", false},
	{"subtitles", "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}%s<i>%s</i>%s%s\n\n", true},
}

func (d dressing) apply(text []byte) (out []byte) {
	for line := range bytes.Lines(text) {
		chars := bytes.Runes(bytes.TrimSpace(line))
		part := func(i int) string {
			s := string(chars[i*len(chars)/4 : (i+1)*len(chars)/4])
			if d.escaped {
				return html.EscapeString(s)
			}
			return s
		}
		out = fmt.Appendf(out, d.layout, part(0), part(1), part(2), part(3))
	}
	return out
}
