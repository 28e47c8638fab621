// Package importlexicon makes the imported files of data/lexicon from the NAIST dictionary and UniDic.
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
	"github.com/jpserve/jpserve/internal/lexicon/source"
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
	entries := convert(rows)
	imported := len(entries)
	entries = append(entries, uni.missing(entries, classes)...)
	slices.SortStableFunc(entries, func(a, b source.Entry) int { return strings.Compare(a.Surface, b.Surface) })
	var text []byte
	for i := range entries {
		uni.judge(&entries[i], classes)
		text = entries[i].AppendRow(text)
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
	log.Printf("%d of %d NAIST entries, and %d from UniDic", imported, len(rows), len(entries)-imported)
	return files.Write(map[string]string{
		"lexicon/classes.tsv":     classText,
		"lexicon/entries.tsv.zst": string(z.EncodeAll(text, nil)),
		"lexicon/matrix.bin.zst":  string(z.EncodeAll(matrix[4:], nil)),
	})
}
