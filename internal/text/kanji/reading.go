package kanji

import (
	"iter"
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Kind is a class of readings, or a set of classes.
type Kind uint8

// The classes of reading.
const (
	On   Kind = 1 << iota // Sino-Japanese
	Kun                   // native, without okurigana: タ for 食べる
	Name                  // found only in names

	Common = On | Kun
	Any    = On | Kun | Name
)

// Reading returns the likeliest reading, as spelled, of a kanji that is in no known
// word: next to other kanji if inCompound is set, else standing alone. It returns
// nil if r has no reading. The caller owns the result.
func Reading(r rune, inCompound bool) []mora.Mora {
	fields := row(Modern(r))
	if fields == "" {
		fields = row(r)
	}
	reading, fields, _ := strings.Cut(fields, "\t")
	if !inCompound {
		reading, _, _ = strings.Cut(fields, "\t")
	}
	ms, _ := mora.Append(nil, reading)
	return ms
}

// AppendSpoken adds to dst the pronunciation of one kanji's reading in a word. In a name
// that may start with an unwritten の, which the vowel after it does not lengthen: 井上's ノウエ.
func AppendSpoken(dst []mora.Mora, reading string) []mora.Mora {
	var buf [8]mora.Mora
	spelled, _ := mora.Append(buf[:0], reading)
	if len(spelled) > 2 && strings.HasPrefix(reading, "ノ") {
		dst, spelled = append(dst, spelled[0]), spelled[1:]
	}
	return mora.AppendSpoken(dst, spelled)
}

// Readings yields the readings of r in katakana, as spelled: on, kun and name
// readings, each with the most frequent first. For an old or variant form, those
// of the usual form follow, so a reading may come twice.
func Readings(r rune) iter.Seq2[string, Kind] {
	return func(yield func(string, Kind) bool) {
		if eachReading(r, yield) && Modern(r) != r {
			eachReading(Modern(r), yield)
		}
	}
}

func eachReading(r rune, yield func(string, Kind) bool) bool {
	_, fields, _ := strings.Cut(row(r), "\t")
	_, fields, _ = strings.Cut(fields, "\t")
	for kind := On; fields != ""; kind <<= 1 {
		var list, reading string
		for list, fields, _ = strings.Cut(fields, "\t"); list != ""; {
			if reading, list, _ = strings.Cut(list, " "); !yield(reading, kind) {
				return false
			}
		}
	}
	return true
}

// row returns the fields after the first of r's row, or "".
func row(r rune) string {
	key := string(r)
	if fields, ok := strings.CutPrefix(table.Seek(data.KanjiReadings, key), key); ok && Is(r) {
		return fields[1:]
	}
	return ""
}
