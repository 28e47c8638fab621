package main

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"
	"time"
)

func reviewed(t *testing.T, stdin string, args ...string) (rows [][]string, raw string) {
	t.Helper()
	got := invoke(t, stdin, append([]string{"review"}, args...)...)
	r := csv.NewReader(strings.NewReader(got.stdout))
	r.Comma = '\t'
	rows, err := r.ReadAll()
	if got.status != exitOK || err != nil || !slices.Equal(rows[0], []string{"word", "reading", "alternatives", "count", "confidence", "example", "line", "places", "unedited"}) {
		t.Fatalf("%+v: %v", got, err)
	}
	return rows[1:], got.stdout
}

func TestReviewListsWhatTrieThenCorrects(t *testing.T) {
	const text = "それは**辛**い。\n\nそれは辛い。\n学校へ行きます。\n"
	rows, raw := reviewed(t, text, "--markup", "markdown", "--top", "1")
	if len(rows) != 1 || rows[0][0] != "辛い" || rows[0][2] == "" || rows[0][3] != "2" || rows[0][5] != "それは辛い。" {
		t.Fatalf("got %q", rows)
	}
	other, _, _ := strings.Cut(rows[0][2], " ")
	corrected := tempFile(t, "review.tsv", strings.Replace(raw, "\t"+rows[0][1]+"\t", "\t"+other+"\t", 1))
	if got := invoke(t, "", "phonemes", "--trie", corrected, "-f", "hiragana", "それは辛い。"); got.stdout != "それは"+other+"。\n" {
		t.Errorf("with the corrected table: %+v", got)
	}
	if rows, _ := reviewed(t, "", "--trie", corrected, tempFile(t, "a.txt", "それは辛い。")); len(rows) != 0 {
		t.Errorf("still in doubt: %q", rows)
	}
}

// Given back as a dictionary, a row for - or 8 would change every hyphen and number.
func TestReviewListsOnlyWords(t *testing.T) {
	rows, _ := reviewed(t, "3-2で勝ち、8 と a と 2.1. の /etc/apt を見た。\n", "--below", "1")
	var words []string
	for _, row := range rows {
		if words = append(words, row[0]); strings.Trim(row[0], "0123456789-./a") == "" {
			t.Errorf("%q is listed", row[0])
		}
	}
	if !slices.Contains(words, "apt") {
		t.Errorf("apt is not among %q", words)
	}
}

func TestReviewNamesWordsWhoseReadingVaries(t *testing.T) {
	got := invoke(t, "それは辛い。\nそれは辛い《からい》。それは辛い《つらい》。\n明日、雨。\n", "review", "--below", "1")
	if !strings.HasSuffix(got.stderr, "in the text: 辛い\n") || got.status != exitOK {
		t.Errorf("got %+v", got)
	}
}

func TestReviewIsSafeInASpreadsheet(t *testing.T) {
	rows, _ := reviewed(t, "=\"辛い\tね\"\n")
	if len(rows) == 0 || rows[0][5] != `'="辛い ね"` {
		t.Errorf("got %q", rows)
	}
}

func TestAnUneditedReviewChangesNothing(t *testing.T) {
	const text = "あの方は辛い事が出来なかったら、右の方の市場へ行った。\n見た事は一日で忘れる。仕事の事だ。\n"
	rows, raw := reviewed(t, text, "--below", "1")
	before := invoke(t, text, "phonemes", "--json")
	if after := invoke(t, text, "phonemes", "--json", "--trie", tempFile(t, "review.tsv", raw)); len(rows) < 5 || after.stdout != before.stdout || after.status != exitOK || strings.Contains(after.stderr, "warning") {
		t.Errorf("%d rows gave %+v, and not %+v", len(rows), after, before)
	}
}

func TestAReviewOfAnEarlierReleaseStillCorrects(t *testing.T) {
	table := tempFile(t, "review.tsv", "word\treading\talternatives\tcount\tconfidence\texample\n市場\tいちじょう\tいちば\t2\t0.51\t'=市場へ\n")
	if got := invoke(t, "", "phonemes", "--trie", table, "-f", "hiragana", "市場へ"); got.stdout != "いちじょうへ\n" {
		t.Errorf("got %+v", got)
	}
}

func TestReviewReportsBadInput(t *testing.T) {
	for want, args := range map[string][]string{"missing.txt": {"missing.txt"}, "--top": {"--top=-1"}, "markup": {"--markup", "tex"}, "-: line 2": {"--encoding", "utf-8"}} {
		if got := invoke(t, "猫\n\xff\n", append([]string{"review"}, args...)...); got.status == exitOK || !strings.Contains(got.stderr, want) {
			t.Errorf("%v: %+v", args, got)
		}
	}
}

func TestMeterShowsOnlyLongWork(t *testing.T) {
	var out strings.Builder
	m := &meter{w: &out, total: 4e6}
	_, _ = m.Write(make([]byte, 1e6))
	m.shown = m.shown.Add(-time.Minute)
	_, _ = m.Write(make([]byte, 1e6))
	if want := "jpserve: 2.0 MB read, 50 %\n"; out.String() != want {
		t.Errorf("got %q", &out)
	}
}
