package kanji

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestIs(t *testing.T) {
	for _, r := range "一鿿㐂﨑𠮷" {
		if !Is(r) {
			t.Errorf("%c is a kanji", r)
		}
	}
	for _, r := range "あヶ々〇A한😀" {
		if Is(r) || IsLike(r) != (r == '々' || r == '〇') {
			t.Errorf("%c: Is %v, IsLike %v", r, Is(r), IsLike(r))
		}
	}
}

func TestModern(t *testing.T) {
	for old, want := range map[string]string{
		"舊體驛聲鐵辯":        "旧体駅声鉄弁",
		"髙﨑𠮷德邉濵":        "高崎吉徳辺浜",
		"噓摑𠮟剝":          "嘘掴叱剥",
		"东丽":            "東麗",
		"后机叶坐云余弁":       "后机叶坐云余弁",
		"あA々\U00025B78": "あA々\U00025B78", // the last shares its bit with 學
	} {
		if got := strings.Map(Modern, old); got != want {
			t.Errorf("%s became %s, want %s", old, got, want)
		}
	}
}

// The first level of JIS X 0208 holds the kanji in ordinary use.
func TestModernChangesOnlyVariantsAmongCommonKanji(t *testing.T) {
	const variants = "亙曾鴬蛎諌潅頚砿賎壷梼涛迩蝿侭薮欝撹篭嶋冨峯埜舘薗龍瀧燈國駈渕粍涌穐鈎鋪廼栢杤"
	eachForm(func(form, usual rune) {
		if Modern(usual) != usual || !Is(usual) || !norm.NFKC.IsNormalString(string(form)) {
			t.Errorf("%c to %c: not a normal form and its final one", form, usual)
		}
		b, err := japanese.EUCJP.NewEncoder().String(string(form))
		if err == nil && 0xB0 <= b[0] && b[0] <= 0xCF && !strings.ContainsRune(variants, form) {
			t.Errorf("%c is in ordinary use, but becomes %c", form, usual)
		}
	})
}

func TestReading(t *testing.T) {
	for _, c := range []struct {
		r               rune
		compound, alone string
	}{
		{'山', "サン", "ヤマ"}, {'犬', "ケン", "イヌ"}, {'一', "イチ", "イチ"}, {'辻', "ツジ", "ツジ"},
		{'國', "コク", "クニ"}, {'鰆', "シュン", "サワラ"}, {'龘', "トウ", "トウ"}, {'あ', "", ""}, {0x2A6D0, "", ""},
	} {
		if compound, alone := mora.Kana(Reading(c.r, true)), mora.Kana(Reading(c.r, false)); compound != c.compound || alone != c.alone {
			t.Errorf("%c: got %s and %s, want %s and %s", c.r, compound, alone, c.compound, c.alone)
		}
	}
}

func TestEveryRowIsFound(t *testing.T) {
	for line, f := range table.Rows(data.KanjiReadings) {
		var got []string
		eachReading([]rune(f[0])[0], func(reading string, _ Kind) bool {
			got = append(got, reading)
			return true
		})
		_, kana := mora.Append(nil, f[1]+f[2]+strings.Join(got, ""))
		if want := strings.Fields(strings.Join(f[3:], " ")); !kana || len(got) == 0 || !slices.Equal(got, want) {
			t.Fatalf("line %d: got %v, want %v in kana", line, got, want)
		}
	}
}

func TestMatch(t *testing.T) {
	for _, c := range []struct {
		r       rune
		kinds   Kind
		kana    string
		rendaku bool
		want    Lengths
	}{
		{'学', Common, "がっこう", false, 1 << 2},
		{'学', Common, "がっ", false, 0},
		{'學', Common, "ガクセイ", false, 1 << 2},
		{'棚', Common, "だな", true, 1 << 2},
		{'棚', Common, "だな", false, 0},
		{'杯', Common, "ぱい", true, 1 << 2},
		{'血', Common, "じ", true, 1 << 1},
		{'校', Common, "こー", false, 1 << 2},
		{'気', Common, "きゃく", false, 0},
		{'大', Common, "ひろ", false, 0},
		{'大', Any, "ひろ", false, 1 << 2},
	} {
		if got := Match(c.r, c.kinds, c.kana, c.rendaku); got != c.want {
			t.Errorf("%c in %s: got %b, want %b", c.r, c.kana, got, c.want)
		}
	}
}

func BenchmarkModern(b *testing.B) {
	for b.Loop() {
		for _, r := range "駅の近くにある小さな本屋" {
			Modern(r)
		}
	}
}

func BenchmarkMatch(b *testing.B) {
	for b.Loop() {
		Match('学', Common, "がっこう", false)
	}
}

func TestJoined(t *testing.T) {
	if got, want := Joined("シュツ", "ハツ"), []string{"シュツハツ", "シュツバツ", "シュツパツ", "シュッパツ"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
