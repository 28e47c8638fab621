package text

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
)

// Program is another program's dictionary that has an entry on each line.
type Program struct {
	Name Kind

	banner   string   // starts a line of the file's head, if the format has one
	comments []string // start the lines that hold no entry
	divided  bool     // a line has cells, as a table's row does; or else it is one cell
	// fits reports whether a row is unmistakably of this format.
	fits func(row) bool
	// parse adds the words of a row to c, or tells it why not.
	parse func(c *collector, r row)
	// choice is what settle does with several readings of a key.
	choice choice
}

// Programs lists those formats, in the order in which they are tried.
var Programs = []Program{
	{Name: "ms-ime", banner: "!Microsoft IME", comments: []string{"!"}, divided: true, parse: parseIME, choice: byContext},
	{Name: "atok", banner: "!!ATOK", comments: []string{"!"}, divided: true, parse: parseIME, choice: byContext},
	{Name: "google-ime", comments: []string{"#", "!"}, divided: true, fits: fitsIME, parse: parseIME, choice: byContext},
	{Name: "skk", banner: ";; okuri-", comments: []string{";"}, fits: fitsSKK, parse: parseSKK, choice: byContext},
	{Name: "edict", comments: []string{"？？？", "# "}, fits: fitsEDICT, parse: parseEDICT, choice: byContext},
	{Name: "sudachi", comments: []string{"# "}, divided: true, fits: fitsSudachi, parse: parseSudachi, choice: byContext},
	{Name: "kagome", comments: []string{"#"}, divided: true, fits: fitsKagome, parse: parseKagome, choice: byContext},
	{Name: "bouyomi", comments: []string{"# "}, divided: true, fits: fitsBouyomi, parse: parseBouyomi, choice: byPriority},
}

// lines yields each line that is not blank, with its number.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for n, rest := 1, text; rest != ""; n++ {
			var line string
			if line, rest = cutLine(rest); strings.TrimSpace(line) != "" && !yield(n, line) {
				return
			}
		}
	}
}

// rows yields the lines that are no comments. A row is valid until the next. A quote
// never reaches past its line, as these programs take it for a character like any other.
func (p *Program) rows(text, delimiter string) iter.Seq[row] {
	return func(yield func(row) bool) {
		var cells []cell
		for n, line := range lines(text) {
			start := strings.TrimLeft(line, " 　\"")
			if strings.HasPrefix(line, "sep=") || slices.ContainsFunc(p.comments, func(c string) bool { return strings.HasPrefix(start, c) }) {
				continue
			}
			if cells = cells[:0]; p.divided {
				for s, more := (scanner{rest: line, delimiter: delimiter}), true; more; {
					cells = append(cells, cell{raw: s.cell().raw})
					s.rest, more = strings.CutPrefix(s.rest, delimiter)
				}
			} else {
				cells = append(cells, cell{raw: line})
			}
			if r := (row{n, cells}); r.width() > 0 && !yield(r) {
				return
			}
		}
	}
}

// survey returns the delimiter with which most of the first rows fit, and whether they are the greater part.
func (p *Program) survey(text string, o Options) (delimiter string, fits bool) {
	delimiters := []string{"\t", ",", ";"}
	if o.Delimiter != 0 {
		delimiters = []string{string(o.Delimiter)}
	}
	test, most := p.fits, 0
	if test == nil {
		test = fitsIME
	}
	delimiter = delimiters[0]
	for _, d := range delimiters {
		seen, fitting := 0, 0
		for r := range p.rows(text, d) {
			if test(r) {
				fitting++
			}
			if seen++; seen == sampleRows {
				break
			}
		}
		if fitting > most {
			delimiter, most, fits = d, fitting, fitting*2 >= seen
		}
	}
	return delimiter, fits && p.fits != nil
}

// findProgram returns the format that text is in, or nil.
func findProgram(text string, o Options) *Program {
	head := text[:min(len(text), 64<<10)]
	for i := range Programs {
		p := &Programs[i]
		for n, line := range lines(head) {
			if p.banner == "" || n > sampleRows {
				break
			}
			if strings.HasPrefix(strings.TrimLeft(line, " \""), p.banner) {
				return p
			}
		}
		if _, fits := p.survey(head, o); fits {
			return p
		}
	}
	return nil
}

// Read reads a file of p.
func (p *Program) Read(text string, o Options) (*Result, error) {
	delimiter, _ := p.survey(text, o)
	var c collector
	for r := range p.rows(text, delimiter) {
		c.line = r.line
		p.parse(&c, r)
	}
	return c.result(p.Name, p.choice)
}

// Reasons for skipping an entry that several formats have.
const (
	malformed = "not laid out as an entry"
	noWord    = "there is no word"
	notKana   = "the reading is not kana"
)

// collector gathers the words of a file, and counts the entries that give none.
type collector struct {
	line    int
	words   []Word
	skipped []skipped
}

type skipped struct {
	reason       string
	count, first int
}

func (c *collector) skip(reason string) {
	i := slices.IndexFunc(c.skipped, func(s skipped) bool { return s.reason == reason })
	if i < 0 {
		i, c.skipped = len(c.skipped), append(c.skipped, skipped{reason: reason, first: c.line})
	}
	c.skipped[i].count++
}

// add takes a word whose reading is a value in kana, or an alias.
func (c *collector) add(key string, s sense.Sense, rank int) {
	switch {
	case key == "":
		c.skip(noWord)
	case !s.Alias && !isKana(s.Reading):
		c.skip(notKana)
	default:
		c.words = append(c.words, Word{key, s, rank})
	}
}

func (c *collector) result(format Kind, how choice) (*Result, error) {
	if i := slices.IndexFunc(c.skipped, func(s skipped) bool { return s.reason == malformed }); i >= 0 && len(c.words) == 0 {
		return nil, lineError(c.skipped[i].first, "not an entry of the format %s, and no other line gives a word", format)
	}
	r := new(Result)
	for _, s := range c.skipped {
		r.note("skipped %s, the first on line %d: %s", plural(s.count, "entry", "entries"), s.first, s.reason)
	}
	r.settle(c.words, how)
	return r, nil
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// spelling returns a reading that has no accent as a value. That is hiragana, in
// which jpserve finds the long vowels and for which it supplies an accent.
func spelling(kana string) string {
	return strings.Map(func(r rune) rune {
		if isNameBreak(r) {
			return -1
		}
		return mora.Hiragana(r)
	}, strings.ReplaceAll(tidyReading(kana), "う゛", "ゔ"))
}

// isNameBreak reports whether r is a mark that people put between the parts of a name's reading.
func isNameBreak(r rune) bool { return strings.ContainsRune(" 　・＝=", r) }

func senseOf(reading string, c sense.Class) sense.Sense {
	return sense.Sense{Reading: reading, POS: c.POS, Conjugation: c.Conjugation}
}
