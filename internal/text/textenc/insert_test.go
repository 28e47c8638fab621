package textenc

import (
	"bytes"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestAnEditorInsertsInEveryEncoding(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := &codecs[rapid.IntRange(0, len(codecs)-1).Draw(t, "codec")]
		chars := []string{"猫", "の", "a", "\r\n", "ｱ", "①"}
		if c.legacy == nil {
			chars = append(chars, "𠮷")
		}
		parts := rapid.SliceOfN(rapid.SampledFrom(chars), 1, 8).Draw(t, "parts")
		text := strings.Join(parts, "")
		raw := []byte(c.bom + text)
		if c.legacy != nil {
			raw, _ = c.legacy.NewEncoder().Bytes([]byte(text))
		} else if c.order != nil {
			raw = c.appendWide([]byte(c.bom), text)
		}
		e, want, at := NewEditor(raw, text, c.name), "", 0
		for _, part := range append(parts, "") {
			for _, s := range rapid.SliceOfN(rapid.SampledFrom([]string{"<rt>ね</rt>", "（ね）", "<a>"}), 0, 2).Draw(t, "insertions") {
				if err := e.Insert(at, s); err != nil {
					t.Fatal(err)
				}
				want += s
			}
			want, at = want+part, at+len(part)
		}
		out := e.Bytes()
		if got, _, err := Decode(out, c.name); got != want || err != nil || bytes.Contains(out, []byte("B\x1B")) {
			t.Fatalf("got %q (%q), %v; want %q", got, out, err, want)
		}
	})
}

func TestAnEditorKeepsTheBytesThatItWasGiven(t *testing.T) {
	const raw = "\x87\x90\x81\xE0\n猫の\n\x94\x4C" // the two codes of ≒, a stray line of UTF-8, and 猫
	e := NewEditor([]byte(raw), "≒≒\n猫の\n猫", ShiftJIS)
	for _, at := range []int{3, 10, 17} {
		_ = e.Insert(at, "ゔ")
	}
	if got, want := string(e.Bytes()), "\x87\x90\x83\x94\x81\xE0\n猫ゔの\n\x94\x4C\x83\x94"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
