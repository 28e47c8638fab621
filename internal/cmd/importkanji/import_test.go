package importkanji

import (
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/cmd/naist"
)

func rows(table string) string {
	var b strings.Builder
	for line := range strings.Lines(table) {
		if line[0] != '#' {
			b.WriteString(line)
		}
	}
	return b.String()
}

func TestRomanisation(t *testing.T) {
	var got []string
	for _, s := range []string{"SHOU", "JUTSU", "MOPPARA", "KAN", "NYO", "HYOU", "BYAKU", "X?"} {
		got = appendKatakana(got, s)
	}
	if want := []string{"ショウ", "ジュツ", "モッパラ", "カン", "ニョ", "ヒョウ", "ビャク"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLearn(t *testing.T) {
	han := unihan{}
	for _, line := range []string{
		"U+98DF\tkJapaneseOn\tJIKI SHOKU", "U+98DF\tkJapaneseKun\tTABERU", "U+54C1\tkJapaneseOn\tHIN",
	} {
		han.add(line)
	}
	e := newEvidence()
	e.addWord("食べる", "タベル", false)
	e.addWord("食品", "ショクヒン", false)
	e.addWord("品", "シナ", false)
	e.addWord("品", "ジナ", false)
	e.addWord("品", "カズ", true)
	e.addNoun("品", noun{"シナ", 1})
	want := "品\tヒン\tシナ\tヒン\tシナ\tカズ\n食\tショク\tショク\tショク ジキ\tタ\n"
	if got := rows(learn(han, e).table()); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestVariantTable(t *testing.T) {
	han := unihan{}
	for _, line := range []string{
		"U+4E50\tkTraditionalVariant\tU+6A02",                        // 乐 樂
		"U+540E\tkTraditionalVariant\tU+5F8C", "U+540E\tkJis0\t2501", // 后 is Japanese too
		"U+5F8C\tkJis0\t2469",
	} {
		han.add(line)
	}
	if got := rows(han.variantTable("樂\t楽\n")); got != "乐\t楽\n" {
		t.Errorf("got %q", got)
	}
}

func TestRadicalTable(t *testing.T) {
	got := rows(radicalTable("# note\n2E8C..2E8D ; 5C0F # small\n2F00 ; 4E00\n"))
	if got != "⺌\t小\n⺍\t小\n" {
		t.Errorf("got %q", got)
	}
}

func FuzzUnicodeFiles(f *testing.F) {
	f.Add("U+98DF\tkJapaneseKun\tMOPPARA")
	f.Add("2E8C..2E8D ; 5C0F")
	f.Fuzz(func(t *testing.T, line string) {
		han := unihan{}
		han.add(line)
		if len(han) > 1 || strings.Count(rows(radicalTable(line)), "\t") > 0x100*(1+strings.Count(line, "\n")) {
			t.Errorf("too much from %q", line)
		}
	})
}

func TestKatakanaTable(t *testing.T) {
	entries := []naist.Entry{{Surface: "マリー", POS: "名詞,固有名詞,人名,名"}}
	for _, s := range []string{"ビール", "ケース", "ビールケース", "缶ビール", "ア"} {
		entries = append(entries, naist.Entry{Surface: s, POS: "名詞,一般"})
	}
	if got := rows(katakanaTable(entries)); got != "ケース\nビール\n" {
		t.Errorf("got %q", got)
	}
}

func TestFillGaps(t *testing.T) {
	han := unihan{}
	han.add("U+5BE7\tkJapaneseOn\tNEI")
	han.add("U+5BD7\tkSemanticVariant\tU+5BE7<kMatthews")
	if err := han.fillGaps("𩸽\tkun\tホッケ\n"); err != nil || !slices.Equal(slices.Concat(han['寗'].on, han['𩸽'].kun), []string{"ネイ", "ホッケ"}) {
		t.Errorf("got %v and %v, error %v", han['寗'], han['𩸽'], err)
	}
	if err := han.fillGaps("# note\n𩸽\tホッケ\n"); err == nil || !strings.Contains(err.Error(), ":2:") {
		t.Errorf("a short row gave %v", err)
	}
}
