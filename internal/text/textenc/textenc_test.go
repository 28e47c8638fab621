package textenc

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encode(t testing.TB, text string, enc Encoding) string {
	t.Helper()
	e := map[Encoding]encoding.Encoding{
		UTF8:    encoding.Nop,
		UTF16LE: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		UTF16BE: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		UTF32LE: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
		UTF32BE: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	}[enc]
	if e == nil {
		e = enc.codec().legacy
	}
	out, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// readAll gives "!" and the cause for each bad line.
func readAll(t testing.TB, r io.Reader, enc Encoding, maxLine int) (lines []string) {
	t.Helper()
	for l := NewLineReader(r, enc, maxLine); ; {
		line, err := l.Next()
		if bad, ok := errors.AsType[*LineError](err); ok && bad.Line == len(lines)+1 {
			line = []byte("!" + errors.Unwrap(bad.Err).Error())
		} else if errors.Is(err, io.EOF) {
			return lines
		} else if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, string(line))
	}
}

func TestEveryEncodingIsDetected(t *testing.T) {
	const text = "abc\r\n上の表を見た。\n\nソース"
	want := []string{"abc", "上の表を見た。", "", "ソース"}
	for _, c := range codecs {
		b := encode(t, text, c.name)
		inputs := []string{c.bom + b}
		if len(c.newline) < 4 {
			inputs = append(inputs, b)
		}
		for _, in := range inputs {
			if got, enc, err := Decode([]byte(in), Auto); got != text || enc != c.name || err != nil {
				t.Errorf("Decode(%q) = %q, %s, %v", in, got, enc, err)
			}
			if got := readAll(t, strings.NewReader(in), Auto, 0); !slices.Equal(got, want) {
				t.Errorf("lines of %q = %q", in, got)
			}
		}
		if got := readAll(t, iotest.OneByteReader(strings.NewReader(c.bom+b)), Auto, 0); !slices.Equal(got, want) {
			t.Errorf("%s byte by byte: %q", c.name, got)
		}
		if got := readAll(t, strings.NewReader(b), c.name, 0); !slices.Equal(got, want) {
			t.Errorf("%s named: %q", c.name, got)
		}
	}
}

func TestShortLines(t *testing.T) {
	for _, word := range []string{"あ", "食べた", "東京", "日本語", "カタカナ", "こんにちは", "ﾃｽﾄです", "今日は晴れ"} {
		for _, enc := range []Encoding{ShiftJIS, EUCJP} {
			if got := readAll(t, strings.NewReader(encode(t, word, enc)), Auto, 0); !slices.Equal(got, []string{word}) {
				t.Errorf("%s in %s: %q", word, enc, got)
			}
		}
	}
}

func TestBadLinesKeepTheirPlace(t *testing.T) {
	const bad = "!invalid"
	for in, want := range map[string][]string{
		"犬\n\xff\n猫\n":    {"犬", bad, "猫"},
		"食べ\xe3\x81\n猫\n": {bad, "猫"},
		"\xe3\x81\n":      {bad},
		"caf\xe9s\n猫":     {bad, "猫"},
		"a\x80\xffb\nc":   {bad, "c"},
		"ab\x00\n":        {"ab\x00"},
		"食べた\x00\n猫\n":    {"食べた\x00", "猫"},
		"犬\n" + encode(t, "食べた", ShiftJIS):       {"犬", bad},
		encode(t, "私は食べた\n", ShiftJIS) + "猫":     {"私は食べた", "猫"},
		"\xb1\xb2\xb3\xb4":                       {"!" + ErrAmbiguous.Error()},
		"\xff\xfea\x00\n\x00\x00\xd8\n\x00b\x00": {"a", bad, "b"},
		"\xff\xfea\x00\n\x00b":                   {"a", bad},
	} {
		if got := readAll(t, strings.NewReader(in), Auto, 0); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", in, got, want)
		}
	}
	_, _, err := Decode([]byte("犬が鳴く\n猫\xff"), Auto)
	if err == nil || err.Error() != "line 2: invalid UTF-8 at byte offset 3" {
		t.Errorf("got %v", err)
	}
}

func TestLongLines(t *testing.T) {
	in := "1234\r\n12345\n" + strings.Repeat("x", 3*readSize) + "\nok\n123456789"
	want := []string{"1234", "!too long", "!too long", "ok", "!too long"}
	for _, r := range []io.Reader{strings.NewReader(in), iotest.OneByteReader(strings.NewReader(in))} {
		if got := readAll(t, r, Auto, 4); !slices.Equal(got, want) {
			t.Errorf("got %q", got)
		}
	}
}

// A coprocess sends one line and waits, so a second read would hang.
func TestNoReadBeyondTheLine(t *testing.T) {
	for _, in := range []string{"\n", "a\n", "\x00\n", "\xff\n", "犬\n", encode(t, "食べた\n", EUCJP), "\xff\xfea\x00\n\x00"} {
		l := NewLineReader(io.MultiReader(strings.NewReader(in), iotest.ErrReader(iotest.ErrTimeout)), Auto, 0)
		if _, err := l.Next(); l.err != nil || l.Ready() {
			t.Errorf("%q: read on (%v)", in, err)
		}
	}
}

func TestParse(t *testing.T) {
	for label, want := range map[string]Encoding{"": Auto, "Shift_JIS": ShiftJIS, "Windows-31J": ShiftJIS, "UTF-16": UTF16LE, "EUC-JP": EUCJP} {
		if got, err := Parse(label); got != want || err != nil {
			t.Errorf("Parse(%q) = %q, %v", label, got, err)
		}
	}
	if _, err := Parse("latin1"); err == nil {
		t.Error("latin1 was accepted")
	}
}

func FuzzDecode(f *testing.F) {
	for _, c := range codecs {
		f.Add([]byte(c.bom + encode(f, "a\r\n上の表\n", c.name)))
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		if text, _, _ := Decode(b, Auto); !utf8.ValidString(text) {
			t.Errorf("Decode gave %q", text)
		}
		lines := readAll(t, bytes.NewReader(b), Auto, 40)
		if !utf8.ValidString(strings.Join(lines, "\n")) {
			t.Errorf("lines %q", lines)
		}
		if byMark(b) == nil && detectWide(b) == nil && len(lines) != len(slices.Collect(bytes.Lines(b))) {
			t.Errorf("%d lines", len(lines))
		}
	})
}

func TestDeclaredCharset(t *testing.T) {
	for _, c := range []struct {
		head, body string
		want       Encoding
	}{
		{`<meta charset="EUC-JP">`, "\xc7\xad", EUCJP}, // valid UTF-8 by chance
		{"<META http-equiv=Content-Type\ncontent='text/html; charset=x-euc-jp'>\n", "\xc7\xad", EUCJP},
		{`<?xml version="1.0" encoding="Shift_JIS"?>`, "\x94\x4c", ShiftJIS},
		{`<meta charset="Shift_JIS">`, "猫", UTF8}, // converted, with its old declaration
		{`<meta charset="EUC-JP">`, "猫", UTF8},
	} {
		page := c.head + "<p>" + c.body + "</p>"
		if text, enc, err := Decode([]byte(page), Auto); enc != c.want || !strings.Contains(text, "猫") {
			t.Errorf("%q is decoded as %q in %s, %v", page, text, enc, err)
		}
		lines, last := NewLineReader(strings.NewReader(page), Auto, 0), ""
		for line, err := lines.Next(); err == nil; line, err = lines.Next() {
			last = string(line)
		}
		if !strings.Contains(last, "猫") {
			t.Errorf("%q is read as %q", page, last)
		}
	}
}
