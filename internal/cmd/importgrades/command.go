// Package importgrades writes the education ministry's table of kanji by school year.
package importgrades

import (
	"compress/gzip"
	"encoding/xml"
	"fmt"
	"os"
	"slices"

	"github.com/jpserve/jpserve/internal/cmd/files"
)

// Command is "maintain import grades".
type Command struct{}

const header = `# The kanji of each year of primary school (学年別漢字配当表, 2017), and as 7 the other jōyō
# kanji (常用漢字表, 2010). Written by "maintain import grades", from the copy in KANJIDIC2.
# Columns: grade; its kanji, by code point.
`

// Run takes the grades, and nothing else, from KANJIDIC2.
func (Command) Run(from *files.Sources) error {
	file, err := os.Open(from.Kanjidic)
	if err != nil {
		return err
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		return fmt.Errorf("%s: %w", from.Kanjidic, err)
	}
	var kanjidic struct {
		Characters []struct {
			Literal string `xml:"literal"`
			Grade   int    `xml:"misc>grade"`
		} `xml:"character"`
	}
	if err := xml.NewDecoder(text).Decode(&kanjidic); err != nil {
		return fmt.Errorf("%s: %w", from.Kanjidic, err)
	}
	table := header
	for i, grade := range []int{1, 2, 3, 4, 5, 6, 8} { // its 8 is secondary school
		var kanji []rune
		for _, c := range kanjidic.Characters {
			if c.Grade == grade {
				kanji = append(kanji, []rune(c.Literal)...)
			}
		}
		slices.Sort(kanji)
		table += fmt.Sprintf("%d\t%s\n", i+1, string(kanji))
	}
	return files.Write(map[string]string{"text/kanji-grades.tsv": table})
}
