// Package table reads the tab-separated tables that package data embeds.
package table

import (
	"iter"
	"strings"
)

// IsComment reports whether a line, without its end, is one that [Rows] skips.
func IsComment(line string) bool { return line == "" || line == "#" || strings.HasPrefix(line, "# ") }

// Rows yields the line number and the fields of each row, skipping blank lines
// and those that start with "# " or are a lone "#". The fields share memory with
// text; the slice that holds them is reused for the next row.
func Rows(text string) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		var fields []string
		n := 0
		for line := range strings.Lines(text) {
			n++
			line = strings.TrimRight(line, "\r\n")
			if IsComment(line) {
				continue
			}
			fields = fields[:0]
			for f := range strings.SplitSeq(line, "\t") {
				fields = append(fields, f)
			}
			if !yield(n, fields) {
				return
			}
		}
	}
}
