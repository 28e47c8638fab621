package letters

import "strings"

// Word is the model's input.
type Word struct {
	Letters string // a to z, at most MaxLetters
	// Phones, if not nil, holds the English phones of each letter. A model is
	// trained and used either always with them or always without.
	Phones []string
}

// MaxLetters is the length of the longest word that the model reads.
const MaxLetters = 32

// windows are the stretches of letters around the current one that are features.
var windows = [...][2]int{
	{0, 0}, {-1, 0}, {0, 1}, {-1, 1}, {-2, 0}, {0, 2}, {-2, 1}, {-1, 2}, {-2, 2},
	{-3, 0}, {0, 3}, {-1, 3}, {-3, 1}, {0, 4}, {-4, 0},
}

var phoneWindows = [...][2]int{{0, 0}, {-1, 0}, {0, 1}, {-1, 1}, {0, 2}, {-2, 0}, {0, 3}, {-1, 2}}

func mix(h, v uint32) uint32 {
	h = (h ^ v) * 0x9E3779B1
	return h ^ h>>15
}

func mixString(h uint32, s string) uint32 {
	for i := range len(s) {
		h = mix(h, uint32(s[i]))
	}
	return mix(h, 0xff)
}

func (w Word) at(i int) uint32 {
	if i < 0 || i >= len(w.Letters) {
		return '#'
	}
	return uint32(w.Letters[i])
}

// shape is the letter at i if it is an e or the word's edge, else vowel or consonant.
func (w Word) shape(i int) uint32 {
	switch c := w.at(i); c {
	case '#', 'e':
		return c
	case 'a', 'i', 'o', 'u', 'y':
		return 'V'
	}
	return 'C'
}

// syllables counts the runs of vowels in s, up to three.
func syllables(s string) uint32 {
	n, inVowel := uint32(0), false
	for i := range len(s) {
		v := strings.IndexByte("aeiouy", s[i]) >= 0
		if v && !inVowel {
			n++
		}
		inVowel = v
	}
	return min(n, 3)
}

// appendContext adds the features of letter i that do not depend on earlier choices.
func (w Word) appendContext(dst []uint32, i int) []uint32 {
	seed := func() uint32 { return mix(uint32(len(dst)+1)<<8, w.at(i)) }
	for _, win := range windows {
		if w.Phones != nil && win[1]-win[0] > 2 {
			continue // or the spelling would drown the phones
		}
		h := seed()
		for j := win[0]; j <= win[1]; j++ {
			h = mix(h, w.at(i+j))
		}
		dst = append(dst, h)
	}
	before, after := syllables(w.Letters[:i]), syllables(w.Letters[i+1:])
	shape := seed()
	for j := -1; j <= 4; j++ {
		shape = mix(shape, w.shape(i+j))
	}
	dst = append(dst, shape, mix(mix(shape, before), after))
	n := len(w.Letters)
	dst = append(dst, mix(mixString(seed(), w.Letters[max(0, n-2):]), after))
	dst = append(dst, mix(mixString(seed(), w.Letters[max(0, n-3):]), after))
	dst = append(dst, mix(mixString(seed(), w.Letters[:min(n, 3)]), before))
	dst = append(dst, mix(mix(mix(seed(), w.at(i+1)), before), after))
	if w.Phones == nil {
		return dst
	}
	for _, win := range phoneWindows {
		h := seed()
		for j := max(0, i+win[0]); j <= min(n-1, i+win[1]); j++ {
			h = mixString(h, w.Phones[j])
		}
		dst = append(dst, h, mix(h, w.at(i+1)))
	}
	// The phones on either side, across silent letters.
	earlier, later := "#"+strings.Join(w.Phones[:i], ""), strings.Join(w.Phones[i+1:], "")+"##"
	own, previous := mixString(seed(), w.Phones[i]), uint32(earlier[len(earlier)-1])
	return append(dst, mix(own, previous<<8), mixString(own, later[:1]), mixString(own, later[:2]), mixString(mix(own, previous<<8), later[:1]))
}

// history sums up the sounds chosen for the letters so far.
type history struct {
	last   uint32 // the hash of the last letter's sounds
	recent uint32 // the last four bytes of sound
}

func (h history) then(sounds string) history {
	h.last = mixString(1, sounds)
	for i := range len(sounds) {
		h.recent = h.recent<<8 | uint32(sounds[i])
	}
	return h
}

// appendHistory adds the features of letter i that depend on earlier choices.
func (w Word) appendHistory(dst []uint32, i int, h history) []uint32 {
	c := w.at(i)
	last := mix(mix(100<<8, c), h.last)
	one := mix(mix(101<<8, c), h.recent&0xff)
	return append(dst,
		last, mix(last, w.at(i-1)), mix(mix(last, w.at(i+1)<<8), w.at(i-1)),
		one, mix(mix(one, w.at(i+1)), w.at(i+2)),
		mix(mix(102<<8, c), h.recent&0xffff), mix(mix(103<<8, c), h.recent))
}
