package cjk

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func check(t *testing.T, s string) {
	t.Helper()
	valid := utf8.ValidString(s)
	if Valid(s) != valid {
		t.Fatalf("Valid(%q) is %v", s, !valid)
	}
	want, size := utf8.DecodeRuneInString(s)
	if valid && s != "" && (Starts(s[0]) != (size == Size) || size == Size && At(s, 0) != want) {
		t.Fatalf("%q does not start with %q", s, want)
	}
}

func TestEveryDamage(t *testing.T) {
	const text = "あ鿿 a‐é一\U00020BB7ア漢字\uFFFDかな"
	for at := range len(text) {
		check(t, text[at:])
		check(t, text[:at])
		for b := range 256 {
			check(t, text[:at]+string([]byte{byte(b)})+text[at+1:])
		}
	}
	// A borrow must not carry one byte's fault into a neighbour that hides it.
	for pair := range 1 << 16 {
		for at := range 5 {
			damaged := []byte("あ‐あ")
			damaged[at], damaged[at+1] = byte(pair), byte(pair>>8)
			check(t, string(damaged))
		}
	}
}

func FuzzValid(f *testing.F) {
	f.Add(strings.Repeat("漢字とかな、abc。", 3))
	f.Add("ああ\xed\xa0\x80ああ\xe0\x80\x80ああ")
	f.Fuzz(check)
}
