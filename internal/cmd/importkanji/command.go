// Package importkanji makes the tables of kanji readings, kanji variants and radicals,
// and the list of katakana words by which look-alike kanji are detected.
package importkanji

import (
	"os"
	"path/filepath"

	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/cmd/naist"
	"github.com/jpserve/jpserve/internal/cmd/unidic"
)

// Command is "maintain import kanji".
type Command struct{}

// Run writes the tables.
func (Command) Run(from *files.Sources) error {
	han, err := readUnihan(from.Unicode)
	if err != nil {
		return err
	}
	equivalents, err := os.ReadFile(filepath.Join(from.Unicode, "EquivalentUnifiedIdeograph.txt"))
	if err != nil {
		return err
	}
	forms, err := os.ReadFile(files.Data("text/kanji-forms.tsv"))
	if err != nil {
		return err
	}
	extra, err := os.ReadFile(files.Data("text/kanji-extra.tsv"))
	if err != nil {
		return err
	}
	if err := han.fillGaps(string(extra)); err != nil {
		return err
	}
	entries, err := naist.Read(from.NAIST)
	if err != nil {
		return err
	}
	words := newEvidence()
	words.addNAIST(entries)
	if err := unidic.Read(from.UniDic, words.addUniDic); err != nil {
		return err
	}
	return files.Write(map[string]string{
		"text/katakana-words.txt": katakanaTable(entries),
		"text/radicals.tsv":       radicalTable(string(equivalents)),
		"text/kanji-variants.tsv": han.variantTable(string(forms)),
		"text/kanji-readings.tsv": learn(han, words).table(),
	})
}
