package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

type knownWordsFlag struct {
	KnownWords string `placeholder:"FILE" help:"Words that get no furigana: one a line, or the first column of a table."`

	knownWords *phoneme.KnownWords
}

// maxWordLine bounds a row of a list of words, which may carry a whole flash card.
const maxWordLine = 1 << 20

func (f *knownWordsFlag) loadKnownWords() error {
	if f.KnownWords == "" {
		return nil
	}
	file, err := os.Open(f.KnownWords)
	if err != nil {
		return fmt.Errorf("--known-words: %w", err)
	}
	defer file.Close()
	var words []string
	for lines := textenc.NewLineReader(file, textenc.Auto, maxWordLine); ; {
		line, err := lines.Next()
		if errors.Is(err, io.EOF) {
			f.knownWords = phoneme.NewKnownWords(words)
			return nil
		} else if err != nil {
			return fmt.Errorf("--known-words: %s: %w", f.KnownWords, err)
		}
		words = append(words, firstCell(string(line)))
	}
}

// firstCell returns the word that starts a row, without its quotes or a reading in brackets.
func firstCell(row string) string {
	row = strings.TrimLeft(row, `" 　`)
	if end := strings.IndexAny(row, "\t,;|\"(（【《"); end >= 0 {
		row = row[:end]
	}
	var word strings.Builder
	for row != "" { // Anki's 食[た]べ 物[もの]
		var text string
		text, row, _ = strings.Cut(row, "[")
		word.WriteString(strings.TrimSpace(strings.ReplaceAll(text, " ", "")))
		_, row, _ = strings.Cut(row, "]")
	}
	return word.String()
}
