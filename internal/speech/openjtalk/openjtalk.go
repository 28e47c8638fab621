// Package openjtalk holds what Open JTalk, and the programs built on it, do otherwise than we
// do: how they widen ASCII, and how they count morae.
package openjtalk

import (
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Open JTalk gives these signs other characters than their full-width twins.
var narrowSigns, wideSigns = []rune(" '\"-~`\\"), []rune("　’”−〜‘￥")

// Widen returns s as Open JTalk has a text before it searches its dictionary: without ASCII.
func Widen(s string) string {
	return strings.Map(func(r rune) rune {
		if i := slices.Index(narrowSigns, r); i >= 0 {
			return wideSigns[i]
		}
		return FullWidth(r)
	}, s)
}

// FullWidth returns the full-width twin of an ASCII letter, digit or sign, and any other character as it is.
func FullWidth(r rune) rune {
	if '!' <= r && r <= '~' {
		return r - '!' + '！'
	}
	return r
}

// Narrow returns the ASCII that [Widen] makes a key of, if normalising the key would not give
// that back: Qx-Zk for Ｑｘ−Ｚｋ. The key matches both, as Open JTalk cannot tell them apart.
func Narrow(key string) (string, bool) {
	if !strings.ContainsAny(key, string(wideSigns[1:])) {
		return key, false
	}
	return strings.Map(func(r rune) rune {
		switch i := slices.Index(wideSigns, r); {
		case i >= 0:
			return narrowSigns[i]
		case '！' <= r && r <= '～':
			return r - '！' + '!'
		}
		return r
	}, key), true
}

// Counting is a program's way to divide kana into morae, by how it differs from ours. The zero value is ours.
type Counting struct {
	Two []string // katakana that are one mora here and two there
	One []string // and the other way round
}

// Morae is Open JTalk's own counting.
var Morae = Counting{Two: strings.Fields("シィ フャ フュ フョ デェ クァ クィ クゥ クェ クォ グァ グィ グゥ グェ グォ")}

// owners returns, for each mora of kana as c counts them, the number from 1 of our mora that it starts in.
func (c Counting) owners(kana string) (owners []int) {
	morae, _ := mora.Append(nil, kana)
	for i, m := range morae {
		if i == 0 || !slices.Contains(c.One, morae[i-1].String()+m.String()) {
			owners = append(owners, i+1)
		}
		if slices.Contains(c.Two, m.String()) {
			owners = append(owners, i+1)
		}
	}
	return owners
}

// Count returns the number of morae of kana.
func (c Counting) Count(kana string) int { return len(c.owners(kana)) }

// Ours returns our number for the accent nucleus that c numbers n, or -1 if kana has no such mora. Zero is flat.
func (c Counting) Ours(kana string, n int) int {
	owners := append([]int{0}, c.owners(kana)...)
	if n < 0 || n >= len(owners) {
		return -1
	}
	return owners[n]
}

// Theirs returns c's number for our accent nucleus.
func (c Counting) Theirs(kana string, nucleus int) int {
	n, _ := slices.BinarySearch(c.owners(kana), nucleus+1)
	return n
}

// Stated returns c, unless a file states a number of morae that only our own counting gives.
func (c Counting) Stated(kana string, morae int) Counting {
	if c.Count(kana) != morae && (Counting{}).Count(kana) == morae {
		return Counting{}
	}
	return c
}
