package table

import "strings"

// Seek returns the first line of text that is not less than key, without its line
// end, or "" if there is none. The lines must be in byte order; comments at the top
// are, where the keys are not ASCII. It searches in place, in logarithmic time.
func Seek(text, key string) string {
	found := ""
	for text != "" {
		start := strings.LastIndexByte(text[:len(text)/2], '\n') + 1
		if line, rest, _ := strings.Cut(text[start:], "\n"); line < key {
			text = rest
		} else {
			found, text = line, text[:start]
		}
	}
	return found
}
