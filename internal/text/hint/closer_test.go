package hint

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/internal/text/normalize"
)

func TestEveryFormOfACloserIsFound(t *testing.T) {
	for r := range rune(0x20000) {
		if !utf8.ValidRune(r) || unicode.IsLetter(r) && norm.NFKC.IsNormalString(string(r)) {
			continue
		}
		text, want := "漢字(かな"+string(r)+"と", -1
		normal, _ := utf8.DecodeRuneInString(strings.TrimPrefix(normalize.String(text), "漢字(かな"))
		for _, b := range brackets {
			if strings.HasPrefix(b.close, string(normal)) || normal == '_' {
				want = len("漢字(かな")
			}
		}
		if got := NextCloser(text); got != want {
			t.Errorf("%q: got %d, want %d", text, got, want)
		}
	}
}

func TestNoCloser(t *testing.T) {
	for _, text := range []string{"", "あ", "「はい。」と(漢字)、f(x)[1]"} {
		if got := NextCloser(text); got >= 0 {
			t.Errorf("%q: got %d", text, got)
		}
	}
}

func FuzzNextCloser(f *testing.F) {
	f.Add("漢字（かな）と｜a《え》、本[ほん]。")
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			t.Skip()
		}
		at := NextCloser(text)
		if r, _ := utf8.DecodeRuneInString(text[max(at, 0):]); at >= 0 && !strings.ContainsRune(closers, r) {
			t.Errorf("%q is no closer", r)
		}
		if hints := Find(nil, text, All, nil); at < 0 && len(hints) > 0 && normalize.Clean(text) {
			t.Errorf("missed %v", hints)
		}
	})
}
