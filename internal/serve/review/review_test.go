package review_test

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/serve/book"
	"github.com/jpserve/jpserve/internal/serve/review"
	"github.com/jpserve/jpserve/phoneme"
)

func word(surface, reading string, confidence float64) phoneme.Word {
	return phoneme.Word{Surface: surface, Reading: reading, Confidence: confidence}
}

// rows returns those under the header, with | between the cells.
func rows(t *testing.T, table *review.Table, top int) []string {
	var out strings.Builder
	if err := table.Write(&out, top); err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(strings.ReplaceAll(out.String(), "\t", "|")), "\n")[1:]
}

func TestARowShowsTheUsualReadingAndHowThePlacesDivide(t *testing.T) {
	hinted := phoneme.Word{Surface: "事", Reading: "じ", Source: "hint", Confidence: 1}
	lines := [][]phoneme.Word{
		{word("事", "こと", 0.99)}, {word("隠し", "かくし", 1), word("事", "ごと", 0.4)}, {word("見た", "みた", 1), word("事", "こと", 0.9)},
		{word("事", "こと", 0.9), word("だ", "だ", 1)}, {hinted, hinted, hinted, hinted},
	}
	want := []string{"事|こと|じ ごと|3|0.90|見た事|a.txt:3|こと 3, ごと 1 (line a.txt:2)|こと"}
	for _, order := range [][]int{{0, 1, 2, 3, 4}, {4, 3, 2, 1, 0}} {
		table := review.New(0.97)
		for _, i := range order {
			table.Add(lines[i], review.Place{File: "a.txt", Line: i + 1, Order: i})
		}
		if got := rows(t, table, 0); !slices.Equal(got, want) || !slices.Equal(table.Varying(0), []string{"事"}) {
			t.Errorf("in the order %v: got %q", order, got)
		}
	}
}

func TestRowsGoByTheirExpectedMisreadings(t *testing.T) {
	table, market := review.New(0.97), word("市場", "いちば", 0.7)
	table.Add([]phoneme.Word{word("辛い", "からい", 0.5), market, market, word("猫", "ねこ", 0.99), word("8", "はち", 0.1), word("a", "えー", 0.1)}, review.Place{Line: 1})
	if got := rows(t, table, 0); len(got) != 2 || !strings.HasPrefix(got[0], "市場|") || !slices.Equal(rows(t, table, 1), got[:1]) {
		t.Errorf("got %q", got)
	}
}

func TestALongLineIsReadInPassagesThatShareTheirNames(t *testing.T) {
	c, err := phoneme.New(phoneme.Config{})
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	text := "\n兵十《つわと》だ。" + strings.Repeat("兵十は市場へ行く。", 2000) + "\n\xFF\n兵十だ。"
	b, _ := book.Read("a.txt", strings.NewReader(text), book.Options{Markup: phoneme.MarkupPlain, Encoding: "utf-8"})
	table, faults := review.New(1), ""
	reader := review.Reader{Converter: c, Jobs: 3, Progress: io.Discard, Report: func(err error) { faults += err.Error() }}
	if err := reader.Read(t.Context(), table, b); err != nil || !strings.HasPrefix(faults, "line 3: ") {
		t.Fatalf("got %v and %q", err, faults)
	}
	for _, row := range rows(t, table, 0) {
		if cells := strings.Split(row, "|"); strings.ContainsAny(cells[0], "兵十") || cells[0] == "市場" && (cells[3] != "2000" || cells[6] != "2") {
			t.Errorf("got %s", row)
		}
	}
	if !slices.ContainsFunc(rows(t, table, 0), func(row string) bool { return strings.HasPrefix(row, "市場|") }) {
		t.Error("市場 has no row")
	}
}
