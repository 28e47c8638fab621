// Importlatin builds the tables and the letter model of package latin from the
// NAIST dictionary, UniDic and CMUdict:
//
//	go run ./internal/cmd/importlatin -unidic lex_3_1.csv -cmudict cmudict-en-us.dict
//
// With -measure it writes nothing. It holds out a twentieth of the loanwords and
// prints how well each way of guessing reads them.
package main

import (
	"errors"
	"flag"
	"io"
	"log"
	"os"
	"path/filepath"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/atomicfile"
	"github.com/jpserve/jpserve/internal/lexicon/naist"
	"github.com/jpserve/jpserve/internal/read/latin/loan"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("importlatin: ")
	naistDir := flag.String("naist", naist.DebianDir, "`directory` of the NAIST dictionary's sys.dic")
	unidic := flag.String("unidic", "", "UniDic's lexicon, as a CSV `file`")
	cmudict := flag.String("cmudict", "", "CMUdict `file`")
	out := flag.String("o", "data/latin", "output `directory`")
	measuring := flag.Bool("measure", false, "score the guesses on held-out words, and write nothing")
	flag.Parse()
	if err := run(*naistDir, *unidic, *cmudict, *out, *measuring); err != nil {
		log.Fatal(err)
	}
}

func run(naistDir, unidic, cmudict, out string, measuring bool) error {
	if unidic == "" || cmudict == "" {
		return errors.New("-unidic and -cmudict are required")
	}
	var s sources
	if err := errors.Join(s.readNAIST(naistDir), s.readUniDic(unidic), s.readCMUdict(cmudict)); err != nil {
		return err
	}
	b := builder{sources: s, own: loan.NewTable(data.LatinWords)}
	if measuring {
		return b.measure(os.Stdout)
	}
	if err := b.build(); err != nil {
		return err
	}
	write := func(name, text string) error {
		return atomicfile.Write(filepath.Join(out, name), func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		})
	}
	return errors.Join(
		write("imported.tsv", importedHeading+string(b.reader.Imported)),
		write("guessed.tsv", guessedHeading+string(b.reader.Guessed)),
		write("letters.bin", b.modelFile))
}

const importedHeading = `# Words in Latin letters from the NAIST dictionary and UniDic, and Japanese names that plain romaji would misread.
# Columns and order as in words.tsv. Written by internal/cmd/importlatin; do not edit.
`

const guessedHeading = `# Words of CMUdict, read by a model of their spelling and pronunciation, where the rules would read them otherwise.
# Columns and order as in words.tsv. Written by internal/cmd/importlatin; do not edit.
`
