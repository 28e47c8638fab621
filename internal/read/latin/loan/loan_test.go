package loan

import (
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestTablesAreSortedAndReadable(t *testing.T) {
	r := Builtin()
	tags := []Tag{Numbered, Domain, Japanese, Exact, Leading, Common}
	for name, text := range map[string]Table{"words": r.Own, "imported": r.Imported, "guessed": r.Guessed} {
		previous := ""
		for line, f := range table.Rows(string(text)) {
			if Compare(previous, f[0]) > 0 || previous == f[0] {
				t.Fatalf("%s.tsv: %s is repeated or out of order; use LC_ALL=C sort -f", name, f[0])
			}
			previous = f[0]
			kana := strings.Replace(strings.TrimSuffix(f[1], "="), "'", "", 1)
			if ms, _ := mora.Append(nil, kana); len(ms) == 0 && kana != "*" {
				t.Errorf("%s.tsv: %s has the bad reading %q", name, f[0], f[1])
			} else if i := strings.Index(f[1], "'"); i >= 0 && len(mora.Must(f[1][:i]))+len(mora.Must(f[1][i+1:])) != len(ms) {
				t.Errorf("%s.tsv: the accent of %s splits a mora", name, f[0])
			}
			for tag := range strings.FieldsSeq(strings.Join(f[2:], " ")) {
				if !slices.Contains(tags, Tag(tag)) {
					t.Errorf("%s.tsv: %s has the unknown tag %q", name, f[0], tag)
				}
			}
			if (line%50 == 1 || name == "words") && !strings.Contains(string(text.from(f[0])[:min(200, len(text.from(f[0])))]), f[0]+"\t") {
				t.Errorf("%s.tsv: a search misses %s", name, f[0])
			}
		}
	}
}

func TestPhrase(t *testing.T) {
	words := NewTable("# heading\nnew\tニュー\nNew York\tニューヨーク\nNew York Times\tタイムズ\nnewer\tニュアー\nPS5\tゴ\n")
	for _, c := range []struct{ text, first, want string }{
		{"NEW YORK Times.", "NEW", "New York Times"},
		{"New York Timeshare", "New", "New York"},
		{"New Yorker", "New", ""},
		{"PS5.", "PS", "PS5"},
		{"PS5.1", "PS", ""},
		{"zoo 1", "zoo", ""},
	} {
		if got := words.phrase(c.text, len(c.first)).Spelling; got != c.want {
			t.Errorf("%s starts with %q, want %q", c.text, got, c.want)
		}
	}
}

func TestLoanAccent(t *testing.T) {
	for kana, want := range map[string]int{
		"パン": 1, "バナナ": 1, "チョコレート": 3, "エレベーター": 3, "ドラゴン": 1, "スター": 2, "サイクル": 1, "クリスマス": 3,
	} {
		if got := loanAccent(mora.Must(kana)); got != want {
			t.Errorf("%s has accent %d, want %d", kana, got, want)
		}
	}
}

func TestNotationRoundTrips(t *testing.T) {
	want := mora.Must("コンピューター")
	for accent := range len(want) + 1 {
		got, r := Entry{Reading: Notation(want, accent)}.Append(nil)
		if !slices.Equal(got, want) || r.Accent != accent {
			t.Errorf("accent %d comes back as %s, %d", accent, mora.Kana(got), r.Accent)
		}
	}
}

func TestGuessMethod(t *testing.T) {
	for word, want := range map[string]Method{
		"xkcd": Spelled, "OECF": Spelled, "Kusatsu": Romanised, "blogs": Derived, "Zorblax": Modelled, "BRENTOLIX": Modelled,
	} {
		if ms, r := Builtin().Guess(nil, word); r.Method != want {
			t.Errorf("%s is read %s by method %d, want %d", word, mora.Kana(ms), r.Method, want)
		}
	}
}
