package importkanji

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/internal/text/kanji"
)

// A reading that only compounds attest needs this many of them. Fewer would take
// in pieces of words that are read as a whole, such as 大人 and 今日.
const (
	minWords = 5
	minNames = 3
	maxKana  = 5
)

type reading struct {
	kana  string
	kind  kanji.Kind
	count int // the runs of kanji that use it
}

// readings is the table in the making.
type readings struct {
	of    map[rune][]*reading
	alone map[rune]noun
}

// learn starts from Unihan's on readings, adds what kanji are read as on their
// own and then in compounds, and counts the uses of each reading.
func learn(han unihan, e *evidence) *readings {
	t := &readings{map[rune][]*reading{}, e.alone}
	for r, c := range han {
		for _, on := range c.on {
			t.add(r, on, kanji.On)
		}
	}
	// The order puts words before names, and plain sounds before voiced ones.
	usages := slices.SortedFunc(maps.Keys(e.usages), func(a, b usage) int {
		return cmp.Or(cmp.Compare(a.kinds(), b.kinds()), cmp.Compare(a.kana, b.kana), cmp.Compare(a.kanji, b.kanji))
	})
	for _, u := range usages {
		if r := []rune(u.kanji); len(r) == 1 {
			t.addSingle(r[0], u, han[r[0]], e.sino[u])
		}
	}
	for r, c := range han {
		for _, kun := range c.kun {
			// Unihan does not mark okurigana; a known stem shows that kun has some.
			if !slices.ContainsFunc(t.of[r], func(k *reading) bool { return k.kind == kanji.Kun && strings.HasPrefix(kun, k.kana) }) {
				t.add(r, kun, kanji.Kun)
			}
		}
	}
	t.addRemainders(usages, kanji.Kun, minWords)
	t.addRemainders(usages, kanji.Name, minNames)
	for _, u := range usages {
		for _, k := range t.align([]rune(u.kanji), u.kana, u.kinds(), false) {
			if !u.name || k.kind != kanji.On {
				k.count++
			}
		}
	}
	return t
}

func (u usage) kinds() kanji.Kind {
	if u.name {
		return kanji.Any
	}
	return kanji.Common
}

// add gives r a reading, or moves one that it has out of the name readings.
func (t *readings) add(r rune, kana string, kind kanji.Kind) {
	if i := slices.IndexFunc(t.of[r], func(k *reading) bool { return k.kana == kana }); i >= 0 {
		if k := t.of[r][i]; k.kind == kanji.Name {
			k.kind = kind
		}
	} else if isReading(kana) && !strings.HasSuffix(kana, "ッ") {
		t.of[r] = append(t.of[r], &reading{kana: kana, kind: kind})
	}
}

// addSingle takes in a kanji that stands between kana or alone.
func (t *readings) addSingle(r rune, u usage, c *character, sino bool) {
	listed := c != nil && slices.Contains(c.kun, u.kana)
	switch {
	case !listed && t.align([]rune{r}, u.kana, u.kinds(), true) != nil:
	case u.name:
		t.add(r, u.kana, kanji.Name)
	case sino:
		t.add(r, u.kana, kanji.On)
	default:
		t.add(r, u.kana, kanji.Kun)
	}
}

// addRemainders looks at pairs of kanji that known readings do not explain. Where
// they explain one kanji, the rest of the kana may be a reading of the other.
func (t *readings) addRemainders(usages []usage, kind kanji.Kind, least int) {
	type guess struct {
		r    rune
		kana string
	}
	partners := map[guess]map[rune]bool{}
	var order []guess
	note := func(g guess, partner rune) {
		if partners[g] == nil {
			partners[g] = map[rune]bool{}
			order = append(order, g)
		}
		partners[g][kanji.Modern(partner)] = true
	}
	for _, u := range usages {
		pair := []rune(u.kanji)
		if len(pair) != 2 || u.name != (kind == kanji.Name) || t.align(pair, u.kana, u.kinds(), false) != nil {
			continue
		}
		for n := kanji.KanaSize; n < len(u.kana); n += kanji.KanaSize {
			head, tail := u.kana[:n], u.kana[n:]
			if isReading(tail) && t.align(pair[:1], head, u.kinds(), false) != nil {
				note(guess{pair[1], tail}, pair[0])
			}
			if isReading(tail) && t.align(pair[1:], tail, u.kinds(), true) != nil {
				note(guess{pair[0], head}, pair[1])
			}
		}
	}
	for _, g := range order {
		if len(partners[g]) >= least && len(g.kana) <= maxKana*kanji.KanaSize && (kind == kanji.Name || !t.hidesParticle(g.r, g.kana)) {
			t.add(g.r, g.kana, kind)
		}
	}
}

// hidesParticle reports whether kana is a reading of r with an unwritten の.
func (t *readings) hidesParticle(r rune, kana string) bool {
	bare := strings.TrimSuffix(strings.TrimPrefix(kana, "ノ"), "ノ")
	return bare != kana && t.align([]rune{r}, bare, kanji.Common, true) != nil
}

// align returns a reading for each kanji such that together they make kana, or
// nil. It prefers readings that need no sound change.
func (t *readings) align(run []rune, kana string, kinds kanji.Kind, rendaku bool) []*reading {
	for _, exact := range []bool{true, false} {
		for _, k := range t.of[run[0]] {
			if k.kind&kinds == 0 || strings.HasPrefix(kana, k.kana) != exact || !kanji.Fits(k.kana, kana, rendaku) {
				continue
			}
			rest := kana[len(k.kana):]
			if len(run) == 1 {
				if rest == "" {
					return []*reading{k}
				}
			} else if others := t.align(run[1:], rest, kinds, true); others != nil {
				return append(others, k)
			}
		}
	}
	return nil
}

func (t *readings) table() string {
	var b strings.Builder
	b.WriteString("# Readings of kanji: kanji, likeliest in a compound, likeliest alone, on, kun and name readings.\n" +
		"# Lists have the most frequent first. Rows are ordered by code point, for binary search.\n" +
		"# Written by internal/cmd/importkanji from Unihan, the NAIST dictionary and UniDic.\n")
	for _, r := range slices.Sorted(maps.Keys(t.of)) {
		if !norm.NFC.IsNormalString(string(r)) {
			continue
		}
		all := t.of[r]
		slices.SortStableFunc(all, func(a, b *reading) int { return cmp.Or(cmp.Compare(a.kind, b.kind), b.count-a.count) })
		lists := map[kanji.Kind][]string{}
		for _, k := range all {
			lists[k.kind] = append(lists[k.kind], k.kana)
		}
		// An on reading that no word uses is no better a guess than one that words do use.
		compound := all[0]
		if compound.count == 0 {
			if best := slices.MaxFunc(all, func(a, b *reading) int { return a.count - b.count }); best.count >= minWords {
				compound = best
			}
		}
		row := fmt.Sprintf("%c\t%s\t%s\t%s\t%s\t%s", r, compound.kana, cmp.Or(t.alone[r].kana, compound.kana),
			strings.Join(lists[kanji.On], " "), strings.Join(lists[kanji.Kun], " "), strings.Join(lists[kanji.Name], " "))
		b.WriteString(strings.TrimRight(row, "\t") + "\n")
	}
	return fmt.Sprintf("# CRC-32 of the lines below: %08x\n%s", crc32.ChecksumIEEE([]byte(b.String())), &b)
}
