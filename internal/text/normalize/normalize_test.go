package normalize

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/internal/speech"
)

var changes = []struct{ in, want string }{
	{"ＡＢｃ１２！？（％）　￥", "ABc12!?(%) ¥"},
	{"ﾊﾞｲｵﾘﾝ､ﾎﾟｯﾄ｡ｳﾞｨｰﾅｽ", "バイオリン、ポット。ヴィーナス"},
	{"か\u3099っこう、ハ\u309Aン", "がっこう、パン"},
	{"か゛き、ホ゜スト、う゛", "がき、ポスト、ゔ"},
	{"あ゛あ゛、か\u309A、ワ゛イオリン", "ああ、が、ヴァイオリン"},
	{"(ﾟдﾟ)", "(゜д゜)"},
	{"cafe\u0301", "café"},
	{"\uFA19\uFA4C", "神社"},
	{"⼈⼝、⻑⻄、⼾⿊", "人口、長西、戸黒"},
	{"葛\U000E0100飾、祇\uFE00園", "葛飾、祇園"},
	{"\uFEFF電\u200B車\u00AD", "電車"},
	{"晴\u200Dれ\uFE0F", "晴れ"},
	{"㌔㌧㍼㋿㈱℃㎡Ⅻ、㎧", "キロトン昭和令和株式会社°Cm2XII、m/s"},
	{"いすゞ、たゝみ、バナヽ、ミスヾ、つゝ゛く", "いすず、たたみ、バナナ、ミスズ、つづく"},
	{"いろ〱、しみ〲、ます〳〵", "いろいろ、しみじみ、ますます"},
	{"1½、½個", "1 1/2、1/2個"},
	{"①②、③本を読む、④の次、❺", "1 2、3 本を読む、4の次、5"},
	{"5m²、20㎡3室、H₂O、C₁₂", "5m2、20m2 3室、H2O、C12"},
	{"ⅠⅡ、FFⅦ", "I II、FF VII"},
	{"1～3", "1〜3"},
	{"カ―ド、ケ－キ、ｽ-ﾌﾟ、コーヒ―を", "カード、ケーキ、スープ、コーヒーを"},
	{"うれし―い", "うれしーい"},
	{"すご〜い、ありがと～！う〜ん、は~い、ラ〜メン", "すごーい、ありがとー!うーん、はーい、ラーメン"},
	{"やった〜〜", "やったーー"},
	{"ね〜今日は", "ねー今日は"},
	{"インタ―ネット、サッカ―部、コミュニケ－ション、ス〜パ〜マ〜ケット", "インターネット、サッカー部、コミュニケーション、スーパーマーケット"},
	{"コ一ヒ一を、テレビ力メラ、プ口グラム、デ一夕、へリコプター", "コーヒーを、テレビカメラ、プログラム、データ、ヘリコプター"},
	{"5パ〜セント、トニ―君、いいな―。", "5パーセント、トニー君、いいなー。"},
	{"力ード、二ュース、べッド", "カード、ニュース、ベッド"},
}

var unchanged = []string{
	"", "今日は、いい天気ですね。", "plain ASCII - text~", "ええと……そう‥", "人々、學校、𠮷田",
	"あ〜ん", "月〜金", "ア〜エから選ぶ", "か〜さ行", "3つ〜5つ", "10キロ〜", "パリ〜ロンドン", "半ば〜下旬", "「〜を〜する」",
	"それは――違う", "カナダ――", "それは―つまり", "ロンドン―ニューヨーク", "タイプ-A", "マイナス-5",
	"10²", "x³", "ゝ", "漢ゝ", "(´・ω・`)", "Java™", "ㅠㅠ",
	"👨\u200D👩\u200D👧", "❤\uFE0F\u200D🔥", "1\uFE0F\u20E3", "㊗\uFE0F", "👍🏽", "🏃🏽\u200D♀\uFE0F",
	"パリ―ロンドン", "アメリカ―日本", "これはカメラ―そう聞いた", "ドア一つ", "口マネ", "八ッ橋", "カバ一頭", "クラス一ハンサム", "協力メンバー", "やっぱりスト", "一ページ",
	"エネルギー力アップ", "二ヶ月", "ビール一ケース", "アメリカへメール", "入り口ドア", "\u200B",
}

func TestString(t *testing.T) {
	for _, c := range changes {
		if got := String(c.in); got != c.want || Clean(c.in) {
			t.Errorf("String(%q) = %q, Clean = %v; want %q", c.in, got, Clean(c.in), c.want)
		}
	}
	for _, s := range unchanged {
		u := speech.Utterance{Original: s}
		if Apply(&u); u.Text != s || len(u.Origin) != 0 || !Clean(s) {
			t.Errorf("%q became %q, origin %v", s, u.Text, u.Origin)
		}
	}
}

func TestOrigin(t *testing.T) {
	// Each row lists the original text of each normalised character.
	for _, want := range [][]string{
		{"ｶﾞ", "ｽ", "だ"},
		{"㍻", "", "の"},
		{"㍻\u200B", "", "の"},
		{"\uFEFFあ", "辻\U000E0100", "Ａ"},
		{"1", "", "½", "", ""},
		{"ｽ", "-", "ﾌﾟ"},
		{"す", "ゞ", "め"},
	} {
		u := speech.Utterance{Original: strings.Join(want, "")}
		Apply(&u)
		var got []string
		for i, r := range u.Text {
			got = append(got, u.OriginalText(&speech.Word{Span: speech.Span{Start: int32(i), End: int32(i + utf8.RuneLen(r))}}))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", u.Text, got, want)
		}
	}
}

func TestPlainCharactersAreNormal(t *testing.T) {
	for r := range rune(0x10000) {
		if s := string(r); (plain.has(r) || doubtful.has(r)) && (folded(s) != s || !norm.NFC.PropertiesString(s).BoundaryBefore()) {
			t.Errorf("%U is skipped, but is not in normal form", r)
		}
	}
}

func TestCleanTextIsNotCopied(t *testing.T) {
	u := speech.Utterance{Original: "二人は東京へ行き、ビール一本を3-4分で飲んだ。"}
	if n := testing.AllocsPerRun(10, func() { Apply(&u) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func checkInvariants(t interface{ Fatalf(string, ...any) }, s string) {
	u := speech.Utterance{Original: s}
	Apply(&u)
	if u.Text != String(s) || !utf8.ValidString(u.Text) || (u.Text == "") != (s == "") {
		t.Fatalf("%q: Apply gives %q, String %q", s, u.Text, String(s))
	}
	if len(u.Origin) == 0 {
		if u.Text != s {
			t.Fatalf("%q became %q with no origin", s, u.Text)
		}
		return
	}
	if len(u.Origin) != len(u.Text)+1 || u.Origin[0] != 0 || int(u.Origin[len(u.Text)]) != len(s) || !slices.IsSorted(u.Origin) {
		t.Fatalf("%q to %q: origin %v", s, u.Text, u.Origin)
	}
	for i := range u.Text {
		if !utf8.ValidString(s[:u.Origin[i]]) {
			t.Fatalf("%q to %q: offset %d maps into a character", s, u.Text, i)
		}
	}
}

func TestProperties(t *testing.T) {
	odd := []rune("あかはんワカーッｶﾊﾞﾟ゛\u3099\u0301ゝゞ〱〳〵〜～-―一力1１m²₂½①Ⅱ㍻㌔\u200B\u200D\uFE0F\U000E0100👩 。")
	text := rapid.StringOf(rapid.OneOf(rapid.RuneFrom(odd), rapid.RuneFrom(odd), rapid.Rune()))
	for seed := range 3000 {
		checkInvariants(t, text.Example(seed))
	}
}

func FuzzApply(f *testing.F) {
	for _, c := range changes {
		f.Add(c.in)
	}
	f.Fuzz(func(t *testing.T, s string) { checkInvariants(t, strings.ToValidUTF8(s, "")) })
}

func BenchmarkApply(b *testing.B) {
	for _, c := range []struct{ name, text string }{
		{"clean", "駅の近くにある小さな本屋で、友達と待ち合わせをしてから映画を見た。"},
		{"doubtful", "駅の近くにある小さな本屋へ、二人で待ち合わせをしに一度だけ行った。"},
		{"wide", "駅の近くにある小さな本屋で、１２時に待ち合わせ（予定）をしますか？"},
		{"half-width", strings.Repeat("ｶﾞｲﾄﾞ", 1<<14)},
		{"tildes", strings.Repeat("あ〜", 1<<15)},
		{"look-alikes", strings.Repeat("カ力", 1<<15)},
		{"invisible", "①" + strings.Repeat("\u200B", 1<<16)},
	} {
		b.Run(c.name, func(b *testing.B) {
			u := speech.Utterance{Original: c.text}
			b.SetBytes(int64(len(c.text)))
			b.ReportAllocs()
			for b.Loop() {
				Apply(&u)
			}
		})
	}
}
