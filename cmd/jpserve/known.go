package main

import (
	"fmt"
	"os"

	"github.com/jpserve/jpserve/internal/serve/book"
	"github.com/jpserve/jpserve/phoneme"
)

type knownWordsFlag struct {
	KnownWords string `placeholder:"FILE" help:"Words that get no furigana: one a line, or the first column of a table."`

	knownWords *phoneme.KnownWords
}

func (f *knownWordsFlag) loadKnownWords() error {
	if f.KnownWords == "" {
		return nil
	}
	content, err := os.ReadFile(f.KnownWords)
	if err != nil {
		return fmt.Errorf("--known-words: %w", err)
	}
	words, err := book.ReadWords(content)
	if err != nil {
		return fmt.Errorf("--known-words: %s: %w", f.KnownWords, err)
	}
	f.knownWords = phoneme.NewKnownWords(words)
	return nil
}
