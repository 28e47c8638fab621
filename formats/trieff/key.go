package trieff

import (
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats/internal/dict"
)

// digitBits returns how many bits of a key byte one step takes in a file without
// an alphabet, or 0 if its degree does not divide a byte evenly.
func (l *layout) digitBits() int {
	switch l.Degree {
	case 2:
		return 1
	case 4:
		return 2
	case 16:
		return 4
	case 256:
		return 8
	}
	return 0
}

// checkTextKeys reports an error if the file's keys cannot stand for text.
func (l *layout) checkTextKeys() error {
	if l.slots == nil && l.digitBits() == 0 {
		return format.At(atDegree, dict.Refuse(fmt.Sprintf("it has no alphabet, and %d children to a node instead of 2, 4, 16 or 256", l.Degree)))
	}
	return nil
}

// appendSteps appends the path of key, and reports whether it has one.
func (l *layout) appendSteps(dst []uint32, key string) ([]uint32, bool) {
	if l.slots == nil {
		width := l.digitBits()
		if width == 0 {
			return dst, false
		}
		for i := range len(key) {
			for shift := 8 - width; shift >= 0; shift -= width {
				dst = append(dst, uint32(key[i])>>shift&(l.Degree-1))
			}
		}
		return dst, true
	}
	var units [2]rune
	for _, r := range key {
		for _, unit := range l.appendUnits(units[:0], r) {
			step, ok := l.steps[unit]
			if !ok {
				return dst, false
			}
			dst = append(dst, step)
		}
	}
	return dst, utf8.ValidString(key)
}

// appendKey appends the text that a path spells, and reports whether it is text.
func (l *layout) appendKey(dst []byte, steps []uint32) ([]byte, bool) {
	if l.slots == nil {
		width := l.digitBits()
		if width == 0 || len(steps)*width%8 != 0 {
			return dst, false
		}
		start, perByte := len(dst), 8/width
		for ; len(steps) > 0; steps = steps[perByte:] {
			var b uint32
			for _, digit := range steps[:perByte] {
				b = b<<width | digit
			}
			dst = append(dst, byte(b))
		}
		return dst, utf8.Valid(dst[start:])
	}
	for i := 0; i < len(steps); i++ {
		r := l.slots[steps[i]]
		if utf16.IsSurrogate(r) {
			if i++; i == len(steps) {
				return dst, false
			}
			if r = utf16.DecodeRune(r, l.slots[steps[i]]); r == utf8.RuneError {
				return dst, false
			}
		}
		dst = utf8.AppendRune(dst, r)
	}
	return dst, true
}

// keyCost returns the bytes of text that a path is charged, without spelling it.
func (l *layout) keyCost(steps int) uint64 {
	if width := l.digitBits(); l.slots == nil && width > 0 {
		return uint64(steps) * uint64(width) / 8
	}
	return 3 * uint64(steps)
}
