package importkanji

import (
	"bufio"
	"compress/bzip2"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// character holds the Unihan properties of one kanji.
type character struct {
	on, kun  []string // in katakana; kun readings include their okurigana
	variants []rune   // other shapes of it, and its traditional forms
	synonyms []rune   // kanji that are used for the same word
	everyday bool     // it is in JIS X 0208, or on the lists of jōyō or name kanji
}

type unihan map[rune]*character

func readUnihan(dir string) (unihan, error) {
	han := unihan{}
	for _, name := range []string{"Readings", "Variants", "OtherMappings"} {
		if err := han.read(filepath.Join(dir, "Unihan_"+name+".txt.bz2")); err != nil {
			return nil, err
		}
	}
	return han, nil
}

func (han unihan) read(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	lines := bufio.NewScanner(bzip2.NewReader(f))
	for lines.Scan() {
		han.add(lines.Text())
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// add takes in one line of a Unihan file.
func (han unihan) add(line string) {
	f := strings.Split(line, "\t")
	r := codePoint(f[0])
	if len(f) != 3 || r == 0 {
		return
	}
	c := han.at(r)
	for value := range strings.FieldsSeq(f[2]) {
		switch f[1] {
		case "kJapaneseOn":
			c.on = appendKatakana(c.on, value)
		case "kJapaneseKun":
			c.kun = appendKatakana(c.kun, value)
		case "kZVariant", "kTraditionalVariant":
			code, _, _ := strings.Cut(value, "<")
			c.variants = append(c.variants, codePoint(code))
		case "kSemanticVariant":
			code, _, _ := strings.Cut(value, "<")
			c.synonyms = append(c.synonyms, codePoint(code))
		case "kJis0", "kJoyoKanji", "kJinmeiyoKanji":
			c.everyday = true
		}
	}
}

// fillGaps adds the readings of the table extra. A kanji that still has none takes
// the on readings of its first variant that has some.
func (han unihan) fillGaps(extra string) error {
	for line, f := range table.Rows(extra) {
		if len(f) != 3 || utf8.RuneCountInString(f[0]) != 1 || f[1] != "on" && f[1] != "kun" || !isReading(f[2]) {
			return fmt.Errorf("kanji-extra.tsv:%d: want a kanji, on or kun, and a reading", line)
		}
		if c := han.at([]rune(f[0])[0]); f[1] == "on" {
			c.on = append(c.on, f[2])
		} else {
			c.kun = append(c.kun, f[2])
		}
	}
	borrowed := map[*character][]string{}
	for _, c := range han {
		for _, v := range slices.Concat(c.variants, c.synonyms) {
			if len(c.on)+len(c.kun)+len(borrowed[c]) == 0 && han[v] != nil {
				borrowed[c] = han[v].on
			}
		}
	}
	for c, on := range borrowed {
		c.on = on
	}
	return nil
}

// at returns the properties of r, which it adds if need be.
func (han unihan) at(r rune) *character {
	if han[r] == nil {
		han[r] = new(character)
	}
	return han[r]
}

// codePoint parses 4E00 or U+4E00. It returns 0 for anything else.
func codePoint(s string) rune {
	n, err := strconv.ParseUint(strings.TrimPrefix(strings.TrimSpace(s), "U+"), 16, 21)
	if err != nil {
		return 0
	}
	return rune(n)
}

// syllables maps Unihan's romanisation to katakana.
var syllables = func() map[string]string {
	m := map[string]string{"n": "ン", "dzu": "ヅ", "hu": "フ", "si": "シ", "ti": "チ", "tu": "ツ", "zi": "ジ", "wo": "オ",
		"jya": "ジャ", "jyu": "ジュ", "jyo": "ジョ", "shyu": "シュ", "shyo": "ショ", "syu": "シュ", "syo": "ショ",
		"hya": "ヒャ", "hyu": "ヒュ", "hyo": "ヒョ", "bya": "ビャ", "byu": "ビュ", "byo": "ビョ"}
	for i := range mora.Count() {
		if k := mora.Mora(i); k.Vowel() != mora.None {
			if key := k.Consonant() + string("-aiueo"[k.Vowel()]); m[key] == "" {
				m[key] = k.String()
			}
		}
	}
	return m
}()

// appendKatakana adds a romanised reading to list, unless it is malformed.
func appendKatakana(list []string, romaji string) []string {
	var kana strings.Builder
	for s := strings.ToLower(romaji); s != ""; {
		n := min(len(s), 4)
		for n > 0 && syllables[s[:n]] == "" {
			n--
		}
		switch {
		case n > 0:
			kana.WriteString(syllables[s[:n]])
		case len(s) > 1 && s[0] == s[1] && 'a' <= s[0] && s[0] <= 'z' || strings.HasPrefix(s, "tch"):
			kana.WriteString("ッ")
		default:
			return list
		}
		s = s[max(n, 1):]
	}
	return append(list, kana.String())
}

// variantTable maps each kanji that Japanese does not use, and that has no row in
// forms, to its one variant that Japanese does use.
func (han unihan) variantTable(forms string) string {
	usual := map[rune]rune{}
	for _, f := range table.Rows(forms) {
		usual[[]rune(f[0])[0]] = []rune(f[1])[0]
	}
	targets := slices.Collect(maps.Values(usual))
	var b strings.Builder
	b.WriteString("# Variant and simplified Chinese forms outside JIS X 0208: form, usual Japanese form.\n" +
		"# Written by internal/cmd/importkanji from Unihan's kZVariant and kTraditionalVariant.\n")
	for _, r := range slices.Sorted(maps.Keys(han)) {
		if han[r].everyday || usual[r] != 0 || slices.Contains(targets, r) || !norm.NFC.IsNormalString(string(r)) {
			continue
		}
		found := map[rune]bool{}
		for _, v := range han[r].variants {
			if usual[v] != 0 {
				found[usual[v]] = true
			} else if v == r || han[v] != nil && han[v].everyday {
				found[v] = true
			}
		}
		if len(found) == 1 && !found[r] {
			fmt.Fprintf(&b, "%c\t%c\n", r, slices.Collect(maps.Keys(found))[0])
		}
	}
	return b.String()
}

// radicalTable picks the CJK Radicals Supplement from EquivalentUnifiedIdeograph.txt.
func radicalTable(equivalents string) string {
	var b strings.Builder
	b.WriteString("# The CJK Radicals Supplement: radical, the kanji of the same shape.\n" +
		"# Written by internal/cmd/importkanji from Unicode's EquivalentUnifiedIdeograph.txt.\n")
	for line := range strings.Lines(equivalents) {
		line, _, _ = strings.Cut(line, "#")
		codes, target, _ := strings.Cut(line, ";")
		from, to, _ := strings.Cut(codes, "..")
		for r := codePoint(from); 0x2E80 <= r && r <= min(max(codePoint(from), codePoint(to)), 0x2EFF); r++ {
			fmt.Fprintf(&b, "%c\t%c\n", r, codePoint(target))
		}
	}
	return b.String()
}
