// Package cjk tells the scripts of Japanese text apart, and has fast paths for its kana
// and kanji, which take three bytes each in UTF-8. Those of unicode/utf8 are for ASCII.
package cjk

import (
	"encoding/binary"
	"unicode/utf8"
)

// Size is the number of bytes in a kana or a common kanji.
const Size = 3

// Starts reports whether b is the first of a character's three bytes.
func Starts(b byte) bool { return b&0xF0 == 0xE0 }

// At returns the character of three bytes that starts at s[i]. Unlike
// utf8.DecodeRuneInString, it is inlined, and checks nothing.
func At(s string, i int) rune {
	return rune(s[i+2]&0x3F) | rune(s[i+1]&0x3F)<<6 | rune(s[i]&0x0F)<<12
}

// Decode returns the character at s[i] of valid UTF-8, and its size.
func Decode(s string, i int) (r rune, size int) {
	if Starts(s[i]) {
		return At(s, i), Size
	}
	return utf8.DecodeRuneInString(s[i:])
}

// FirstInvalid returns the offset of the first byte of s that is not UTF-8, or -1.
func FirstInvalid(s string) int {
	if Valid(s) {
		return -1
	}
	for at := 0; ; {
		r, size := utf8.DecodeRuneInString(s[at:])
		if r == utf8.RuneError && size == 1 {
			return at
		}
		at += size
	}
}

// Valid reports whether s is valid UTF-8.
func Valid(s string) bool {
	for s != "" {
		// Two characters at a time, with first bytes from E2 to E9: any others may follow those.
		for len(s) >= 8 {
			w := binary.LittleEndian.Uint64([]byte(s[:8]))
			if (w-0x0000_8080E2_8080E2)&0x0000_C0C0F8_C0C0F8 != 0 {
				break
			}
			s = s[6:]
		}
		if len(s) >= Size && s[0]-0xE1 < 0xED-0xE1 && s[1]&0xC0 == 0x80 && s[2]&0xC0 == 0x80 {
			s = s[Size:]
		}
		for s != "" && s[0] < utf8.RuneSelf {
			s = s[1:]
		}
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 {
			return false
		}
		s = s[size:]
	}
	return true
}
