package markup

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// respelling is a row of data/text/historical-kana.tsv.
type respelling struct {
	old, modern   string
	before, after context
	telling       bool // modern text never has it
}

// context is what may stand next to a respelling.
type context struct {
	chars          string
	kanji, edge    bool // any kanji; anything but hiragana
	lone           bool // it does not end a compound
	negated, given bool
}

func parseContext(field string, sets map[string]string) context {
	c := context{given: field != ""}
	field, c.negated = strings.CutPrefix(field, "!")
	for item := range strings.FieldsSeq(field) {
		switch item {
		case "kanji":
			c.kanji = true
		case "edge":
			c.edge = true
		case "lone":
			c.lone = true
		default:
			c.chars += cmp.Or(sets[item], item)
		}
	}
	return c
}

func (c *context) admits(r rune) bool {
	return !c.given || c.negated != (c.kanji && kanji.IsLike(r) || c.edge && !cjk.IsHiragana(r) || strings.ContainsRune(c.chars, kanji.Modern(r)))
}

// respellings lists the rows by their first kana.
var respellings = sync.OnceValue(func() (index *['ゖ' - 'ぁ' + 1][]respelling) {
	index = new(['ゖ' - 'ぁ' + 1][]respelling)
	sets := map[string]string{}
	for _, f := range table.Rows(data.HistoricalKana) {
		if f[0] == "set" {
			sets[f[1]] += f[2]
			continue
		}
		f = append(f, "", "")
		first := cjk.At(f[1], 0) - 'ぁ'
		index[first] = append(index[first], respelling{f[1], f[2], parseContext(f[3], sets), parseContext(f[4], sets), f[0] == "always"})
	}
	return index
})

// memory is for how many lines of text a sign of historical kana holds.
const memory = 30

// history follows whether a text is in historical kana. Most old spellings are also
// modern ones of something else, so they count only near one that is not.
type history struct{ left int }

// modernize gives the modern spellings of b.plain[start:] and of the readings of b.hints[hints:].
func (h *history) modernize(b *builder, start, hints int) {
	if start == len(b.plain) {
		return
	}
	h.left = max(h.left-1, 0)
	spellings, old := len(b.spellings), h.left > 0
	if respell(b, start, hints, old) {
		if h.left = memory; !old {
			b.spellings = b.spellings[:spellings]
			respell(b, start, hints, true)
		}
	}
	for i := range b.hints[hints:] {
		hint := &b.hints[hints+i]
		if h.left > 0 && len(hint.Others) > 0 {
			// If none fits the kanji, the changes that are nearly always right are made.
			hint.Reading, hint.Others = soundChanges(hint.Reading), append([]string{hint.Reading}, hint.Others...)
		}
	}
}

// respell applies the telling rows, or all, outside the hints. It reports whether a telling one matched.
func respell(b *builder, start, hint int, all bool) (told bool) {
	text, index := b.text(), respellings()
	for at := start; at+cjk.Size <= len(text); at++ {
		if text[at] != "あ"[0] || !cjk.IsHiragana(cjk.At(text, at)) {
			continue
		}
		for hint < len(b.hints) && int(b.hints[hint].End) <= at {
			hint++
		}
		rows := index[cjk.At(text, at)-'ぁ']
		for i := range rows {
			row := &rows[i]
			end := at + len(row.old)
			if !all && !row.telling || !strings.HasPrefix(text[at:], row.old) || hint < len(b.hints) && int(b.hints[hint].Start) < end {
				continue
			}
			before, size := utf8.DecodeLastRuneInString(text[:at])
			earlier, _ := utf8.DecodeLastRuneInString(text[:at-size])
			after, _ := utf8.DecodeRuneInString(text[end:])
			if row.before.admits(before) && row.after.admits(after) && (!row.before.lone || !kanji.IsLike(earlier)) {
				if row.modern != row.old {
					b.spellings, told = append(b.spellings, Spelling{span(at, end), row.modern}), told || row.telling
				}
				at = end - 1
				break
			}
		}
	}
	return told
}

var (
	medialH    = strings.NewReplacer("は", "わ", "ひ", "い", "ふ", "う", "へ", "え", "ほ", "お")
	voicedKana = strings.NewReplacer("ぢ", "じ", "づ", "ず")
	doubledK   = strings.NewReplacer("くか", "っか", "くき", "っき", "くけ", "っけ", "くこ", "っこ")
	lostKana   = strings.NewReplacer("ゐ", "い", "ゑ", "え", "を", "お", "くわ", "か", "ぐわ", "が")
)

// longestOld bounds a reading that is tried in modern kana, in bytes.
const longestOld = 20 * cjk.Size

// modernReadings returns what a reading may be in modern kana, other than itself.
// Which is right, only its kanji can tell: 川《かは》 changes, and 母《はは》 does not.
func modernReadings(reading string) (others []string) {
	if len(reading) < cjk.Size || !strings.ContainsAny(reading, "ゐゑをわうはひふへほつやゆよぢづ") || len(reading) > longestOld {
		return nil
	}
	small := withSmallKana(reading)
	add := func(other string) {
		if other != reading && !slices.Contains(others, other) {
			others = append(others, other)
		}
	}
	for _, r := range slices.Compact([]string{reading, small[len(small)-1]}) {
		for _, spelled := range slices.Compact([]string{r, r[:cjk.Size] + medialH.Replace(r[cjk.Size:])}) {
			changed := soundChanges(spelled)
			add(changed)
			add(voicedKana.Replace(changed))
			add(doubledK.Replace(changed))
		}
	}
	for _, other := range small {
		add(other)
	}
	return others
}

// withSmallKana returns reading, and then some ways to write its kana small, the last with all that can be.
// Metal type had no small kana for ruby, so しゆつぱつ is しゅっぱつ.
func withSmallKana(reading string) []string {
	const most = 8
	all, before := []string{reading}, ""
	for at, r := range reading {
		end := at + utf8.RuneLen(r)
		next, _ := utf8.DecodeRuneInString(reading[end:])
		if before != "" && (r == 'つ' && strings.ContainsRune(voiceless, next) || strings.ContainsRune("やゆよ", r) && strings.Contains(columnI, before)) {
			others := all
			if len(all) >= most {
				others = all[len(all)-1:]
			}
			for _, other := range others {
				all = append(all, other[:at]+string(r-1)+other[end:]) // the small kana has the code before
			}
		}
		before = reading[at:end]
	}
	return all
}

// Columns of the kana table. A is in step with O, and E with I.
const (
	columnA = "あかがさざただなはばぱまやらわゃ"
	columnO = "おこごそぞとどのほぼぽもよろおょ"
	columnI = "きぎしじちぢにひびぴみり"
	columnE = "けげせぜてでねへべぺめれ"
)

// voiceless are the kana that っ can come before.
const voiceless = "かきくけこさしすせそたちつてとぱぴぷぺぽ"

// soundChanges writes au as ou, iu as yuu and eu as you, and replaces the kana that are no longer used.
func soundChanges(reading string) string {
	var out strings.Builder
	for rest := lostKana.Replace(reading); rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		kana := rest[:size]
		if rest = rest[size:]; strings.HasPrefix(rest, "う") && mora.Katakana(r) != r {
			a, e := strings.Index(columnA, kana), strings.Index(columnE, kana)
			switch {
			case a >= 0 && r == 'や' && out.Len() > 0 && strings.Contains(columnI, out.String()[max(out.Len()-size, 0):]):
				kana = "ょ"
			case a >= 0:
				kana = columnO[a : a+size]
			case e >= 0:
				kana = columnI[e:e+size] + "ょ"
			case r == 'え':
				kana = "よ"
			case r == 'い':
				kana = "ゆ"
			case strings.Contains(columnI, kana):
				kana += "ゅ"
			}
		}
		out.WriteString(kana)
	}
	return out.String()
}
