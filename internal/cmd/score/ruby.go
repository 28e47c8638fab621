package score

import (
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// annotated is a text with readings over some of its runs, which never touch:
// adjacent ruby elements count as one run, and so do adjacent labels.
type annotated struct {
	text string
	runs []rubyRun
}

type rubyRun struct {
	start, end int
	reading    string
}

var (
	labelPattern = regexp.MustCompile(`([\p{Han}〆ヶヵ]+)\(([^()]+)\)`)
	rubyPattern  = regexp.MustCompile(`<ruby>([^<]+)<rt>([^<]+)</rt></ruby>`)
)

func parseLabel(s string) annotated { return parse(s, labelPattern, strings.Clone) }
func parseRuby(s string) annotated  { return parse(s, rubyPattern, html.UnescapeString) }

// parse takes apart s, in which pattern matches a base and its reading.
func parse(s string, pattern *regexp.Regexp, decode func(string) string) annotated {
	var a annotated
	done := 0
	for _, m := range pattern.FindAllStringSubmatchIndex(s, -1) {
		a.text += decode(s[done:m[0]])
		if len(a.runs) == 0 || m[0] > done {
			a.runs = append(a.runs, rubyRun{start: len(a.text)})
		}
		a.text += decode(s[m[2]:m[3]])
		last := &a.runs[len(a.runs)-1]
		last.end, last.reading, done = len(a.text), last.reading+s[m[4]:m[5]], m[1]
	}
	a.text += decode(s[done:])
	return a
}

// spellings folds the ways of writing one sound.
var spellings = strings.NewReplacer("ヂ", "ジ", "ヅ", "ズ", "ヲ", "オ", "ヵ", "カ")

// reads reports whether a and b give text[start:end], which cuts no run, one
// reading. A bare ヶ is か or が.
func (a annotated) reads(b annotated, start, end int) bool {
	x, y := []rune(a.kana(start, end)), []rune(b.kana(start, end))
	return slices.EqualFunc(x, y, func(p, q rune) bool {
		return p == q || max(p, q) == 'ヶ' && strings.ContainsRune("カガ", min(p, q))
	})
}

func (a annotated) kana(start, end int) string {
	var b strings.Builder
	for _, r := range a.runs {
		if start <= r.start && r.end <= end {
			b.WriteString(a.text[start:r.start] + r.reading)
			start = r.end
		}
	}
	b.WriteString(a.text[start:end])
	ms, ok := mora.Append(nil, spellings.Replace(strings.Map(mora.Katakana, b.String())))
	if !ok {
		return spellings.Replace(strings.Map(mora.Katakana, b.String()))
	}
	return mora.Kana(mora.AppendSpoken(nil, ms))
}

// widen grows a span until it cuts no run of a or b.
func (a annotated) widen(b annotated, start, end int) (int, int) {
	for grown := true; grown; {
		grown = false
		for _, r := range slices.Concat(a.runs, b.runs) {
			if r.start < end && start < r.end && (r.start < start || end < r.end) {
				start, end, grown = min(start, r.start), max(end, r.end), true
			}
		}
	}
	return start, end
}

// tally counts labelled runs.
type tally struct{ placed, misplaced, misread int }

// add scores one sentence. A run that does not match ours still counts as read right,
// and so as misplaced, if any stretch of unmatched runs around it reads as we read
// it: kana given to the wrong neighbour are a fault of the ruby, not of the reading.
func (t *tally) add(want, got annotated) {
	matches := func(r rubyRun) bool {
		return slices.ContainsFunc(got.runs, func(g rubyRun) bool { return g.start == r.start && g.end == r.end }) &&
			want.reads(got, r.start, r.end)
	}
	readRight := func(i int) bool {
		for from := i; from >= 0 && !matches(want.runs[from]); from-- {
			for to := i; to < len(want.runs) && !matches(want.runs[to]); to++ {
				if start, end := want.widen(got, want.runs[from].start, want.runs[to].end); want.reads(got, start, end) {
					return true
				}
			}
		}
		return false
	}
	for i, r := range want.runs {
		switch {
		case matches(r):
			t.placed++
		case readRight(i):
			t.misplaced++
		default:
			t.misread++
		}
	}
}
