// Package corpus reads files of labelled sentences, and compares readings with their labels.
package corpus

import (
	"fmt"
	"os"
	"slices"

	"github.com/jpserve/jpserve/internal/base/table"
)

// Read returns the rows of a tab-separated file, each of at least that many fields.
// In a corpus they are an id, the text, and its labels.
func Read(path string, fields int) (rows [][]string, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	for line, f := range table.Rows(string(text)) {
		if len(f) < fields {
			return nil, fmt.Errorf("%s:%d: %d fields, want %d", path, line, len(f), fields)
		}
		rows = append(rows, slices.Clone(f))
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s has no rows", path)
	}
	return rows, nil
}
