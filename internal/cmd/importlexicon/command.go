// Package importlexicon makes the imported files of data/lexicon from the NAIST dictionary, UniDic and SudachiDict.
package importlexicon

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/cmd/naist"
	"github.com/jpserve/jpserve/internal/cmd/sudachi"
	"github.com/jpserve/jpserve/internal/cmd/vectors"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// Command is "maintain import lexicon".
type Command struct{}

// Run writes the files.
func (Command) Run(from *files.Sources) error {
	rows, err := naist.Read(from.NAIST)
	if err != nil {
		return err
	}
	classText, err := classTable(from.NAIST, rows)
	if err != nil {
		return err
	}
	classes, err := source.ParseClasses(classText)
	if err != nil {
		return err
	}
	uni, err := readUniDic(from.UniDic, from.UniDicMatrix)
	if err != nil {
		return err
	}
	words, err := sudachi.Read(from.Sudachi)
	if err != nil {
		return err
	}
	exceptions, err := os.ReadFile(files.Data("lexicon/spellings.tsv"))
	if err != nil {
		return err
	}
	v, err := vectors.Read(from.Vectors)
	if err != nil {
		return err
	}
	entries := merge(convert(rows), uni, words, newSpeller(classes, string(exceptions)))
	setTopics(entries, classes, v, words)
	demote(entries, classes)
	var text []byte
	for _, e := range entries {
		text = e.AppendRow(text)
	}
	matrix, err := os.ReadFile(filepath.Join(from.NAIST, "matrix.bin"))
	if err != nil {
		return err
	}
	if len(matrix) != 4+2*len(classes)*len(classes) {
		return fmt.Errorf("matrix.bin is not a matrix of %d classes", len(classes))
	}
	z, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedBestCompression), zstd.WithEncoderConcurrency(1))
	if err != nil {
		return err
	}
	return files.Write(map[string]string{
		"lexicon/classes.tsv":     classText,
		"lexicon/entries.tsv.zst": string(z.EncodeAll(text, nil)),
		"lexicon/matrix.bin.zst":  string(z.EncodeAll(matrix[4:], nil)),
	})
}

// merge adds to the NAIST dictionary's entries what the other two have beyond them, and sorts them.
func merge(entries []source.Entry, uni *uniDic, words []sudachi.Word, s *speller) []source.Entry {
	suffix, _ := s.classes.Of(speech.Suffix)
	for i := range entries {
		if e := &entries[i]; s.classes[e.Class].POS == speech.Noun && uni.onlyVoiced(e) && strings.ContainsFunc(e.Surface, kanji.Is) {
			e.Class, e.Cost = suffix, max(e.Cost, 8000)
		}
	}
	entries = dropDoubled(append(entries, uni.missing(entries, s.classes)...), s.classes)
	listed := newInventory(entries, s.classes)
	listed.supplement(words)
	log.Printf("%d entries from the NAIST dictionary and UniDic, and %d from SudachiDict", len(entries), len(listed.added))
	entries = append(entries, listed.added...)
	slices.SortStableFunc(entries, func(a, b source.Entry) int { return strings.Compare(a.Surface, b.Surface) })
	for i := range entries {
		uni.judge(&entries[i], s.classes)
		entries[i].Spelled = s.spelling(&entries[i])
	}
	return dropDoubled(dropForeignPlaces(weedSpellings(entries, s.classes, words), s.classes), s.classes)
}
