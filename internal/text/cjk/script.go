package cjk

import (
	"strings"
	"unicode"
)

// IsHiragana reports whether r is a hiragana.
func IsHiragana(r rune) bool { return 'ぁ' <= r && r <= 'ゖ' }

// AllHiragana reports whether s has nothing but hiragana.
func AllHiragana(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return !IsHiragana(r) })
}

// IsKatakana reports whether r can be part of a katakana word. ヵ and ヶ, which stand among kanji, cannot.
func IsKatakana(r rune) bool { return 'ァ' <= r && r <= 'ヴ' || r == 'ー' }

// IsKana reports whether r can be part of a reading in either kana.
func IsKana(r rune) bool { return IsHiragana(r) || 'ァ' <= r && r <= 'ヶ' || r == 'ー' }

// IsJapanese reports whether r is kana or a kanji.
func IsJapanese(r rune) bool { return IsKana(r) || unicode.Is(unicode.Han, r) }

// IsDigit reports whether c is an ASCII digit.
func IsDigit[T byte | rune](c T) bool { return '0' <= c && c <= '9' }

// IsLetter reports whether c is an ASCII letter.
func IsLetter[T byte | rune](c T) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// IsUpper reports whether c is an ASCII capital.
func IsUpper(c byte) bool { return 'A' <= c && c <= 'Z' }

// IsLower reports whether c is a small ASCII letter.
func IsLower(c byte) bool { return 'a' <= c && c <= 'z' }

// IsAlnum reports whether c is an ASCII letter or digit.
func IsAlnum[T byte | rune](c T) bool { return IsLetter(c) || IsDigit(c) }
