package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFileOfHTMLIsReadAcrossItsLineBreaks(t *testing.T) {
	page := tempFile(t, "page.html", "<p>勉\r\n  強だ。\n<ruby>\n  本気\n  <rt>まじ</rt>\n</ruby>で\n<p>猫🍣")
	got := invoke(t, "", "phonemes", "--format", "kana", "--fail-on-unread", "--file", page)
	if want := "ベンキョーダ。\n\nマジデ\n\n\n\nネコ🍣\n"; got.stdout != want || !strings.Contains(got.stderr, "line 7") {
		t.Errorf("got %+v, want %q", got, want)
	}
}

func TestFuriganaChoosesItsWords(t *testing.T) {
	known := tempFile(t, "known.csv", "\"食[た]べる\",to eat\n魚（さかな）\n")
	got := invoke(t, "山の猫は魚を食べた。\n猫と狐", "furigana", "--known", "grade1", "--known-words", known, "--furigana", "first", "-")
	if want := "山の猫（ねこ）は魚を食べた。\n猫と狐（きつね）"; got.stdout != want || got.status != exitOK {
		t.Errorf("got %+v, want %q", got, want)
	}
}

func TestFuriganaReplacesItsInputOnlyIfAsked(t *testing.T) {
	path := tempFile(t, "a.txt", "猫\n")
	content := func() string { text, _ := os.ReadFile(path); return string(text) }
	if got := invoke(t, "", "furigana", path, "-o", filepath.Dir(path)+"/./a.txt"); got.status != exitFailure || !strings.Contains(got.stderr, "--in-place") || content() != "猫\n" {
		t.Errorf("got %+v, and the file has %q", got, content())
	}
	if got := invoke(t, "\xff猫", "furigana", "--encoding", "utf-8", "-", "-o", path); got.status != exitFailure || content() != "猫\n" {
		t.Errorf("after a failure: got %+v, and the file has %q", got, content())
	}
	if got := invoke(t, "", "furigana", "--in-place", path); got.status != exitOK || content() != "猫（ねこ）\n" {
		t.Errorf("got %+v, and the file has %q", got, content())
	}
}

func TestAFileTellsItsMarkup(t *testing.T) {
	path := tempFile(t, "a.md", "**猫**\n")
	for want, args := range map[string][]string{"ねこ\n": nil, "**ねこ**\n": {"--markup", "plain"}} {
		if got := invoke(t, "", append([]string{"phonemes", "-f", "hiragana", "--file", path}, args...)...); got.stdout != want {
			t.Errorf("%v: got %+v, want %q", args, got, want)
		}
	}
}

func TestJobsChangeNeitherNamesNorFirstPlaces(t *testing.T) {
	text := "兵十《つわと》と猫\n" + strings.Repeat("兵十と猫\n", 9000)
	for want, args := range map[string][]string{"つわととねこ\n": {"-f", "hiragana"}, "兵十と猫\n": {"-f", "anki", "--furigana", "first"}} {
		got := invoke(t, text, append([]string{"phonemes", "--markup", "aozora", "--jobs", "4"}, args...)...)
		if _, rest, _ := strings.Cut(got.stdout, "\n"); rest != strings.Repeat(want, 9000) {
			t.Errorf("%v: %d of the lines are %q", args, strings.Count(rest, want), want)
		}
	}
}
