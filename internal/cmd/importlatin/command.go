// Package importlatin makes the tables and the letter model of package latin from the
// NAIST dictionary, UniDic and CMUdict.
package importlatin

import (
	"errors"
	"os"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/cmd/unidic"
	"github.com/jpserve/jpserve/internal/read/latin/loan"
)

// Command is "maintain import latin".
type Command struct {
	Measure bool `help:"Hold out a twentieth of the loanwords, print how well each way of guessing reads them, and write nothing."`
}

// Run writes the files, or measures.
func (c Command) Run(from *files.Sources) error {
	var s sources
	if err := errors.Join(s.readNAIST(from.NAIST), unidic.Read(from.UniDic, s.addUniDic), s.readCMUdict(from.CMUdict)); err != nil {
		return err
	}
	b := builder{sources: s, own: loan.NewTable(data.LatinWords)}
	if c.Measure {
		return b.measure(os.Stdout)
	}
	if err := b.build(); err != nil {
		return err
	}
	return files.Write(map[string]string{
		"latin/imported.tsv": importedHeading + string(b.reader.Imported),
		"latin/guessed.tsv":  guessedHeading + string(b.reader.Guessed),
		"latin/letters.bin":  b.modelFile,
	})
}

const importedHeading = `# Words in Latin letters from the NAIST dictionary and UniDic, and Japanese names that plain romaji would misread.
# Columns and order as in words.tsv. Written by internal/cmd/importlatin; do not edit.
`

const guessedHeading = `# Words of CMUdict, read by a model of their spelling and pronunciation, where the rules would read them otherwise.
# Columns and order as in words.tsv. Written by internal/cmd/importlatin; do not edit.
`
