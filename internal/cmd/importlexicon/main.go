// Command importlexicon writes the imported files of data/lexicon from Debian's
// open-jtalk-mecab-naist-jdic and unidic-mecab.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/jpserve/jpserve/internal/lexicon/naist"
	"github.com/jpserve/jpserve/internal/lexicon/source"
)

func main() {
	naistDir := flag.String("naist", naist.DebianDir, "directory of the NAIST dictionary")
	lex := flag.String("unidic", "/usr/share/mecab/dic/unidic/lex_3_1.csv", "UniDic's entries")
	matrix := flag.String("unidic-matrix", "/var/lib/mecab/dic/unidic/matrix.bin", "UniDic's connection costs")
	out := flag.String("o", "data/lexicon", "output directory")
	flag.Parse()
	log.SetFlags(0)
	if err := run(*naistDir, *lex, *matrix, *out); err != nil {
		log.Fatal("importlexicon: ", err)
	}
}

func run(naistDir, lex, uniMatrix, out string) error {
	rows, err := naist.Read(naistDir)
	if err != nil {
		return err
	}
	classText, err := classTable(naistDir, rows)
	if err != nil {
		return err
	}
	classes, err := source.ParseClasses(classText)
	if err != nil {
		return err
	}
	uni, err := readUniDic(lex, uniMatrix)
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
	matrix, err := os.ReadFile(filepath.Join(naistDir, "matrix.bin"))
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
	for name, content := range map[string][]byte{
		"classes.tsv":     []byte(classText),
		"entries.tsv.zst": z.EncodeAll(text, nil),
		"matrix.bin.zst":  z.EncodeAll(matrix[4:], nil),
	} {
		if err := os.WriteFile(filepath.Join(out, name), content, 0o644); err != nil {
			return err
		}
	}
	log.Printf("%d of %d NAIST entries, and %d from UniDic", imported, len(rows), len(entries)-imported)
	return nil
}
