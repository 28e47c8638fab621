package markup

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// section is a part of a file of Aozora Bunko.
type section uint8

const (
	body      section = iota
	afterRule         // the legend may start here
	legend
	colophon
)

// missing stands for a character that a note describes without a code. It has no reading.
const missing = "〓"

// aozora is the parser of Aozora Bunko's text files.
type aozora struct {
	lineByLine
	section section
	notes   int // how many ［＃ are open; a line that does not close them is text
	history history
}

func (a *aozora) parse(b *builder) *Error {
	if !b.continued && a.skips(b.line) {
		return nil
	}
	b.endBlock()
	start, hints, spellings := len(b.plain), len(b.hints), len(b.spellings)
	a.read(b)
	a.history.modernize(b, start, hints)
	slices.SortFunc(b.spellings[spellings:], func(x, y Spelling) int { return int(x.Start - y.Start) })
	return nil
}

// skips reports whether line belongs to the legend or the colophon.
func (a *aozora) skips(line string) bool {
	line = strings.TrimRight(line, blanks+"　")
	rule := len(line) >= 20 && strings.TrimLeft(line, "-=－＝") == ""
	switch {
	case a.section == colophon:
		if strings.HasSuffix(line, "ボランティアの皆さんです。") { // its last words; another file may follow
			*a = aozora{}
		}
	case a.section == legend:
		if rule {
			a.section = body
		}
	case rule:
		a.section = afterRule
	case a.section == afterRule && startsLegend(line):
		a.section = legend
	case strings.HasPrefix(line, "底本：") || strings.HasPrefix(line, "底本:") || strings.HasPrefix(line, "［＃本文終わり］"):
		a.section = colophon
	default:
		if line != "" {
			a.section = body
		}
		return false
	}
	return true
}

// startsLegend reports whether a line that follows a rule is the heading of the legend, or its first item.
func startsLegend(line string) bool {
	switch strings.Trim(line, "　 【】［］[]《》〔〕＃●") {
	case "テキスト中に現れる記号について", "記号について", "表記について", "凡例":
		return true
	}
	return strings.HasPrefix(line, "《》：") || strings.HasPrefix(line, "［＃］：")
}

// notHints are the marks that stand in for brackets which a note gives by their code, as those hold no reading.
var notHints = map[string]string{"《": "“", "》": "”", "［": "“", "］": "”"}

func (a *aozora) read(b *builder) {
	line, floor := b.line, len(b.plain) // no base starts before floor
	start := a.skipNote(line, 0)
	if a.notes > 0 {
		a.notes, start = 0, 0
	}
	bar, lastRuby := -1, strings.LastIndex(line, "》")
	composing := -1 // the offset of the 〕 up to which Latin letters are composed
	for at := start; at < len(line); {
		if c := line[at]; at > composing && c != "［"[0] && c != "※"[0] && c != '|' && (c != "《"[0] || line[at+1] != "《"[1]) {
			at++
			continue
		}
		r, size := utf8.DecodeRuneInString(line[at:])
		end := at + size
		switch rest := line[end:]; {
		case r == '［' && strings.HasPrefix(rest, "＃"):
			b.copy(start, at)
			a.notes = 1
			if end = a.skipNote(line, end); isAsideBorder(line[at:end]) {
				b.part(pauseGap, at, end)
			}
		case r == '※' && strings.HasPrefix(rest, "［＃"):
			b.copy(start, at)
			a.notes = 1
			end = a.skipNote(line, end+len("［"))
			character := cmp.Or(described(line[at:end]), missing)
			if b.put(at, end, character); notHints[character] != "" {
				b.spellings = append(b.spellings, Spelling{span(len(b.plain)-len(character), len(b.plain)), notHints[character]})
			}
		case r == '〔' && decomposed(rest) >= 0:
			b.copy(start, at)
			composing = end + decomposed(rest)
		case at == composing:
			b.copy(start, at)
		case at < composing && r < utf8.RuneSelf && r != '|':
			letter, size := composedAt(line, at)
			if size == 0 {
				at++
				continue
			}
			b.copy(start, at)
			end = at + size
			b.put(at, end, letter)
		case (r == '｜' || r == '|') && at < lastRuby:
			b.copy(start, at)
			bar = len(b.plain)
		case r == '《' && at < lastRuby:
			written, _, _ := strings.Cut(rest, "》")
			end += len(written) + len("》")
			if bar < 0 && isQuotation(written) {
				at = end
				continue
			}
			b.copy(start, at)
			if bar < 0 {
				bar = floor + len(b.text()[floor:]) - spacedBaseLength(b.text()[floor:], written)
			}
			if bar == len(b.plain) && kana(written) != "" { // it has no base
				b.copy(at+size, end-len("》"))
			}
			b.ruby(bar, len(b.plain), repeatMarks.Replace(written))
			bar, floor = -1, len(b.plain)
		case r == '／' && (strings.HasPrefix(rest, "＼") || strings.HasPrefix(rest, "″＼")):
			b.copy(start, at)
			end += strings.Index(rest, "＼") + len("＼")
			repeat(b, at, end)
		default:
			at = end
			continue
		}
		start, at = end, end
	}
	b.copy(start, len(line))
}

// isAsideBorder reports whether a note starts or ends a remark that is set in small lines within the text.
func isAsideBorder(note string) bool {
	return note == "［＃割り注］" || note == "［＃割り注終わり］"
}

// isQuotation reports whether what 《》 hold is text of its own, as in files from elsewhere.
func isQuotation(written string) bool {
	return !strings.Contains(written, "［＃") && (strings.HasPrefix(written, "《") || strings.ContainsFunc(written, kanji.Is))
}

// skipNote returns the end of the notes that are open at line[at]. They may hold others.
func (a *aozora) skipNote(line string, at int) int {
	for i, r := range line[at:] {
		switch {
		case a.notes == 0:
			return at + i
		case r == '［':
			a.notes++
		case r == '］':
			a.notes--
		}
	}
	return len(line)
}

// baseLength measures the base of ruby that has no ｜: the last run of one script.
func baseLength(text string) int {
	script := func(r rune) rune {
		switch {
		case kanji.IsLike(r) || strings.ContainsRune("ヶ※"+missing, r):
			return '漢'
		case cjk.IsHiragana(r) || r == 'ゝ' || r == 'ゞ':
			return 'あ'
		case cjk.IsKana(r):
			return 'ア'
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return 'a'
		}
		return r
	}
	last, _ := utf8.DecodeLastRuneInString(text)
	kind := script(last)
	return len(text) - len(strings.TrimRightFunc(text, func(r rune) bool { return script(r) == kind }))
}

// spacedBaseLength is baseLength, but takes in a run of kanji for each space in the ruby: 山田　太郎《やまだ　たろう》.
func spacedBaseLength(text, written string) int {
	n := baseLength(text)
	for range len(strings.Fields(written)) - 1 {
		before := strings.TrimRight(text[:len(text)-n], " 　")
		if last, _ := utf8.DecodeLastRuneInString(before); !kanji.IsLike(last) || len(before) == len(text)-n {
			break
		}
		n = len(text) - len(before) + baseLength(before)
	}
	return n
}

// repeatMarks writes the long marks as Unicode has them, which normalising understands.
var repeatMarks = strings.NewReplacer("／＼", "〱", "／″＼", "〲")

// repeat writes out the ／＼ at b.line[start:end]: the two characters before it, not
// counting small kana, and with the reading that they were given.
func repeat(b *builder, start, end int) {
	text := b.text()
	from := len(text)
	for n := 0; n < 2 && len(text)-from < 4*cjk.Size; {
		r, size := utf8.DecodeLastRuneInString(text[:from])
		if !unicode.IsLetter(r) {
			break
		}
		if from -= size; !strings.ContainsRune("ゃゅょャュョ", r) {
			n++
		}
	}
	unit, reading := text[from:], ""
	if n := len(b.hints); n > 0 && int(b.hints[n-1].End) == len(text) {
		unit, reading = text[b.hints[n-1].Start:], b.hints[n-1].Reading
	}
	if len(unit) > 8*cjk.Size {
		unit, reading = text[from:], ""
	}
	if _, size := utf8.DecodeRuneInString(unit); strings.Contains(b.line[start:end], "″") {
		if voiced := norm.NFC.String(unit[:size] + "\u3099"); len(voiced) == size {
			unit = voiced + unit[size:]
		}
	}
	b.put(start, end, unit)
	b.ruby(len(text), len(b.plain), reading)
}

// described returns the character whose code a note gives, as U+546D or as the plane,
// row and cell of JIS X 0213, 1-84-77; or "".
func described(note string) string {
	if _, code, ok := strings.Cut(note, "U+"); ok {
		n, err := strconv.ParseUint(code[:run(code, cjk.IsAlnum)], 16, 21)
		if r := rune(n); err == nil && utf8.ValidRune(r) && !unicode.IsControl(r) {
			return string(r)
		}
	}
	for _, code := range strings.FieldsFunc(note, func(r rune) bool { return r != '-' && !cjk.IsDigit(r) }) {
		if parts := strings.Split(code, "-"); len(parts) == 3 {
			cells := jisRows()[unpadded(parts[0])+"-"+unpadded(parts[1])]
			if cell, err := strconv.Atoi(parts[2]); err == nil && 1 <= cell && cell <= len(cells) {
				return cells[cell-1]
			}
		}
	}
	return ""
}

var jisRows = sync.OnceValue(func() map[string][]string {
	rows := map[string][]string{}
	for _, f := range table.Rows(data.JISX0213) {
		rows[f[0]] = strings.Split(f[1], " ")
	}
	return rows
})
