package table

import "strings"

// From returns text from its first line that is not before key. The lines are in the
// order of compare, which is given as many bytes from the start of one as key has.
// It searches in place, in logarithmic time.
func From(text, key string, compare func(a, b string) int) string {
	lo, hi := 0, len(text) // both are starts of lines
	for lo < hi {
		line := lo + strings.LastIndexByte(text[lo:(lo+hi)/2], '\n') + 1
		// The tab or line end after a shorter key sorts before any character of key.
		if compare(text[line:min(len(text), line+len(key))], key) >= 0 {
			hi = line
		} else {
			_, rest, _ := strings.Cut(text[line:], "\n")
			lo = len(text) - len(rest)
		}
	}
	return text[lo:]
}

// Seek returns the first line of text that is not less than key, or "" if there is none.
// The lines must be in byte order; comments at the top are, where the keys are not ASCII.
func Seek(text, key string) string {
	line, _, _ := strings.Cut(From(text, key, strings.Compare), "\n")
	return line
}
