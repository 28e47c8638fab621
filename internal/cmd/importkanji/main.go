// Importkanji writes the tables of kanji readings, kanji variants and radicals,
// and the list of katakana words by which look-alike kanji are detected.
//
// Usage:
//
//	go run ./internal/cmd/importkanji -unicode DIR -naist DIR -unidic lex_3_1.csv [-out data/text]
//
// The -unicode directory is that of Debian's unicode-data, with Unihan compressed
// by bzip2; -naist holds sys.dic of open-jtalk-mecab-naist-jdic. The command reads
// kanji-forms.tsv and kanji-extra.tsv from the output directory.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/jpserve/jpserve/internal/base/atomicfile"
	"github.com/jpserve/jpserve/internal/lexicon/naist"
)

func main() {
	unicodeDir := flag.String("unicode", "", "`directory` of the Unicode Character Database")
	naistDir := flag.String("naist", "", "`directory` of the NAIST dictionary")
	unidic := flag.String("unidic", "", "UniDic's lexicon, a CSV `file`")
	out := flag.String("out", filepath.Join("data", "text"), "`directory` of the tables")
	flag.Parse()
	if *unicodeDir == "" || *naistDir == "" || *unidic == "" || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*unicodeDir, *naistDir, *unidic, *out); err != nil {
		fmt.Fprintln(os.Stderr, "importkanji:", err)
		os.Exit(1)
	}
}

func run(unicodeDir, naistDir, unidic, out string) error {
	han, err := readUnihan(unicodeDir)
	if err != nil {
		return err
	}
	equivalents, err := os.ReadFile(filepath.Join(unicodeDir, "EquivalentUnifiedIdeograph.txt"))
	if err != nil {
		return err
	}
	forms, err := os.ReadFile(filepath.Join(out, "kanji-forms.tsv"))
	if err != nil {
		return err
	}
	extra, err := os.ReadFile(filepath.Join(out, "kanji-extra.tsv"))
	if err != nil {
		return err
	}
	if err := han.fillGaps(string(extra)); err != nil {
		return err
	}
	entries, err := naist.Read(naistDir)
	if err != nil {
		return err
	}
	words := newEvidence()
	words.addNAIST(entries)
	if err := words.addUniDic(unidic); err != nil {
		return err
	}
	return errors.Join(
		atomicfile.Write(filepath.Join(out, "katakana-words.txt"), text(katakanaTable(entries))),
		atomicfile.Write(filepath.Join(out, "radicals.tsv"), text(radicalTable(string(equivalents)))),
		atomicfile.Write(filepath.Join(out, "kanji-variants.tsv"), text(han.variantTable(string(forms)))),
		atomicfile.Write(filepath.Join(out, "kanji-readings.tsv"), text(learn(han, words).table())),
	)
}

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}
