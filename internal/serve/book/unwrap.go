package book

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// Unwrap prepares b for a reader that takes a line at a time. An editor may break a line of
// HTML inside a word, or between a base and its ruby; such a line is joined to the next.
// Empty lines follow for those that were joined, so that the rest keep their numbers.
func (b *Book) Unwrap() {
	for i, c := range b.Chapters {
		if b.Markup == phoneme.MarkupHTML && 0 < c.Size && c.Size <= maxUnwrapped {
			b.Chapters[i].Open = func() (io.ReadCloser, error) {
				raw, err := c.read()
				if text, _, bad := textenc.Decode(raw, b.Encoding); bad == nil { // or else the reader names the bad lines
					raw = unwrap([]byte("\uFEFF"), text) // the mark overrules any other encoding
				}
				return io.NopCloser(bytes.NewReader(raw)), err
			}
		}
	}
}

const (
	maxUnwrapped = 4 << 20 // bytes of a chapter; a longer one is not held whole
	maxJoined    = 64      // lines that become one
)

// unwrap appends html with a CR, which is white space like any other, for each line feed at which it must not be cut.
func unwrap(dst []byte, html string) []byte {
	inRuby, joined := false, 0
	for html != "" {
		line, rest, ended := strings.Cut(html, "\n")
		if opened, closed := strings.LastIndex(line, "<ruby"), strings.LastIndex(line, "</ruby"); opened != closed {
			inRuby = opened > closed
		}
		last, _ := utf8.DecodeLastRuneInString(strings.TrimRight(line, " \t\r"))
		next, _ := utf8.DecodeRuneInString(strings.TrimLeft(rest, " \t"))
		switch dst, html = append(dst, line...), rest; {
		case rest != "" && joined < maxJoined && (inRuby || cjk.IsJapanese(last) && cjk.IsJapanese(next)):
			dst, joined = append(dst, '\r'), joined+1
		case ended || joined > 0:
			dst, inRuby, joined = append(dst, strings.Repeat("\n", joined+1)...), false, 0
		}
	}
	return dst
}
