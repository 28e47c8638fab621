package normalize

import (
	"iter"
	"slices"
	"unicode/utf8"
	"unsafe"
)

// editor applies replacements to a text from left to right. It copies nothing
// until the first one.
type editor struct {
	src    string
	done   int     // src[:done] has been written to out
	out    []byte  // never reused, so that finish can hand it out as a string
	origin []int32 // for each byte of out, an offset of src
	track  bool    // whether to keep origin
}

// copyTo writes the unchanged text up to offset end.
func (e *editor) copyTo(end int) {
	if e.out == nil {
		// Growing by steps would leave several times the memory behind.
		if e.out = make([]byte, 0, len(e.src)+len(e.src)/64+utf8.UTFMax); e.track {
			e.origin = slices.Grow(e.origin, cap(e.out))
		}
	}
	e.out = append(e.out, e.src[e.done:end]...)
	if e.track {
		n := len(e.origin)
		e.origin = slices.Grow(e.origin, end-e.done)[:len(e.out)]
		for i := range e.origin[n:] {
			e.origin[n+i] = int32(e.done + i)
		}
	}
	e.done = end
}

// put writes r as a character that starts at the given offset of src.
func (e *editor) put(r rune, offset int) {
	if len(e.out) == 0 {
		offset = 0
	}
	e.out = utf8.AppendRune(e.out, r)
	for e.track && len(e.origin) < len(e.out) {
		e.origin = append(e.origin, int32(offset))
	}
}

// replaceRune writes r in place of src[start:end].
func (e *editor) replaceRune(start, end int, r rune) {
	e.copyTo(start)
	e.put(r, start)
	e.done = end
}

// replace writes text in place of src[start:end].
func (e *editor) replace(start, end int, text string) {
	e.copyTo(start)
	for _, r := range text {
		e.put(r, start)
		start = end
	}
	e.done = end
}

// drop removes src[start:end] and gives it to the character before.
func (e *editor) drop(start, end int) {
	e.copyTo(start)
	for i := len(e.origin) - 1; i > 0 && e.origin[i] == int32(start); i-- {
		e.origin[i] = int32(end)
	}
	e.done = end
}

// merge writes text in place of src[start:end] and the character before it.
func (e *editor) merge(start, end int, text string) {
	e.copyTo(start)
	_, size := utf8.DecodeLastRune(e.out)
	n := len(e.out) - size
	e.out = e.out[:n]
	if e.track {
		start = int(e.origin[n])
		e.origin = e.origin[:n]
	}
	for _, r := range text {
		e.put(r, start)
		start = end
	}
	e.done = end
}

// backward yields the characters of the edited text before offset at of src, last first.
func (e *editor) backward(at int) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for s := e.src[e.done:at]; s != ""; {
			r, size := utf8.DecodeLastRuneInString(s)
			if s = s[:len(s)-size]; !yield(r) {
				return
			}
		}
		for out := e.out; len(out) > 0; {
			r, size := utf8.DecodeLastRune(out)
			if out = out[:len(out)-size]; !yield(r) {
				return
			}
		}
	}
}

// before returns the nth character, from 1, that backward yields, or 0.
func (e *editor) before(at, n int) rune {
	for r := range e.backward(at) {
		if n--; n == 0 {
			return r
		}
	}
	return 0
}

// finish returns the edited text.
func (e *editor) finish() string {
	if e.done == 0 {
		return e.src
	}
	e.copyTo(len(e.src))
	if e.track {
		e.origin = append(e.origin, int32(len(e.src)))
		e.origin[0] = 0
	}
	return unsafe.String(unsafe.SliceData(e.out), len(e.out))
}

// first returns the character that s starts with, or 0.
func first(s string) rune {
	for _, r := range s {
		return r
	}
	return 0
}
