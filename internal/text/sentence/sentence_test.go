package sentence

import (
	"strings"
	"testing"
	"unicode/utf8"
)

// marked returns text with | after each end, having been given it step bytes at a time.
func marked(text string, step int) string {
	var out strings.Builder
	done, from := 0, 0
	for size := 0; size < len(text); {
		for size = min(size+step, len(text)); size < len(text) && !utf8.RuneStart(text[size]); {
			size++
		}
		for found := true; found; {
			if from, found = Next(text[:size], from, size == len(text)); found {
				out.WriteString(text[done:from] + "|")
				done = from
			}
		}
	}
	return out.String() + text[done:]
}

func TestEnds(t *testing.T) {
	for _, want := range []string{
		"はい。|そうです！|本当?|ええ．|では.|",
		"円周率は3.14です。|３．５倍だ。|値は100.|次へ",
		"1. 準備です。|2.実行",
		"Mr. Smith came.| J. Doe did not!| OK?|",
		"Node.jsと.NETを使う。|",
		"https://example.com/a?q=1 を見た?|",
		"5!=120 で a != b だ。|",
		"やった(。・ω・。)本当(!?)だ（嘘です。|）",
		"えっと...そう…だね。|",
		"<!-- 注 --><?xml",
	} {
		text := strings.ReplaceAll(want, "|", "")
		if got := marked(text, len(text)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOnlyADoubtfulMarkWaits(t *testing.T) {
	for text, want := range map[string]bool{"はい。": true, "「はい！": true, "OK?": true, "です.": true, "値は3.": false, "これは.": false, "5!": false} {
		if _, found := Next(text, 0, false); found != want {
			t.Errorf("%s: found is %v", text, found)
		}
	}
}

func FuzzFragmentsChangeNothing(f *testing.F) {
	f.Add("1. 値は3.14(。ω。)www.a.jp?q! です.OK?")
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ToValidUTF8(text, "")
		if whole, parts := marked(text, len(text)), marked(text, 1); whole != parts {
			t.Errorf("whole %q, in fragments %q", whole, parts)
		}
	})
}
