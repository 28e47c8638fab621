package furigana

import (
	"html"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// analyse builds an utterance from words of the form surface/reading/mark, whose
// surfaces make up the normalised text. The marks are hint, name and number.
func analyse(original, words string) *speech.Utterance {
	u := &speech.Utterance{Original: original}
	normalize.Apply(u)
	var at int32
	for word := range strings.SplitSeq(words, "|") {
		f := append(strings.Split(word, "/"), "", "")
		w := speech.Word{Span: speech.Span{Start: at, End: at + int32(len(f[0]))}, Spelled: u.Store(mora.Must(f[1]))}
		switch f[2] {
		case "hint":
			w.Source = speech.FromHint
		case "users":
			w.Source = speech.FromTrie
		case "name":
			w.POS = speech.ProperGivenName
		case "number":
			w.Source, w.POS = speech.FromNumber, speech.Numeral
		}
		u.Words, at = append(u.Words, w), w.End
	}
	return u
}

var brief = strings.NewReplacer("<ruby>", "[", "<rt>", ":", "</rt></ruby>", "]")

func TestWords(t *testing.T) {
	for word, want := range map[string]string{
		"渡っ/ワタッ":          "[渡:わた]っ",
		"取り扱い/トリアツカイ":     "[取:と]り[扱:あつか]い",
		"聞き手/キキテ":         "[聞:き]き[手:て]",
		"可愛い/カワイイ":        "[可愛:かわい]い",
		"言い訳/イイワケ":        "[言:い]い[訳:わけ]",
		"物の怪/モノノケ":        "[物:もの]の[怪:け]",
		"五つ子/イツツゴ":        "[五:いつ]つ[子:ご]",
		"お母さん/オカアサン":      "お[母:かあ]さん",
		"消しゴム/ケシゴム":       "[消:け]しゴム",
		"学校/ガッコウ":         "[学:がっ][校:こう]",
		"學校/ガッコウ":         "[學:がっ][校:こう]",
		"本棚/ホンダナ":         "[本:ほん][棚:だな]",
		"鼻血/ハナヂ":          "[鼻:はな][血:ぢ]",
		"出発/シュッパツ":        "[出:しゅっ][発:ぱつ]",
		"今日/キョウ":          "[今日:きょう]",
		"大人/オトナ":          "[大人:おとな]",
		"大人しい/オトナシイ":      "[大人:おとな]しい",
		"今日中/キョウジュウ":      "[今日:きょう][中:じゅう]",
		"五月雨/サミダレ":        "[五月雨:さみだれ]",
		"人々/ヒトビト":         "[人:ひと][々:びと]",
		"八ヶ岳/ヤツガタケ":       "[八:やつ][ヶ:が][岳:たけ]",
		"二十日/ハツカ":         "[二十日:はつか]",
		"1人/ヒトリ":          "[1人:ひとり]",
		"7並べ/シチナラベ/users": "[7並:しちなら]べ",
		"A型/エーガタ":         "A[型:がた]",
		"Tシャツ/ティーシャツ":     "Tシャツ",
		"大輝/ヒロキ/name":     "[大:ひろ][輝:き]",
		"東京/トーキョー":        "[東:とう][京:きょう]",
		"今日は/コンニチワ":       "[今:こん][日:にち]は",
		"お見舞ひ/オミマイ":       "お[見舞ひ:みまい]",
		"C++/シープラ/hint":   "[C++:しーぷら]",
		"あの人/アイツ/hint":    "[あの人:あいつ]",
		"さくら/チェリー/hint":   "[さくら:ちぇりー]",
		"振り仮名/フリガナ/hint":  "[振:ふ]り[仮:が][名:な]",
		"龘":               "龘",
		"<b>&\"'":         "&lt;b&gt;&amp;&#34;&#39;",
		"<script>/ア/hint": "[&lt;script&gt;:あ]",
	} {
		text, _, _ := strings.Cut(word, "/")
		if got := brief.Replace(string(AppendRuby(nil, analyse(text, word)))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOriginalText(t *testing.T) {
	for _, c := range []struct{ original, words, want string }{
		{"辻\U000E0100堂", "辻堂/ツジドウ", "[辻\U000E0100:つじ][堂:どう]"},
		{"消しｺﾞﾑ", "消しゴム/ケシゴム", "[消:け]しｺﾞﾑ"},
		{"㍻の", "平成/ヘイセイ|の/ノ", "[㍻:へいせい]の"},
		{"㍿", "株式/カブシキ|会社/ガイシャ", "[㍿:かぶしきがいしゃ]"},
		{"㈷", "(|祝/シュク|)", "[㈷:しゅく]"},
		{"３本", "3/サン/number|本/ボン/number", "[３本:さんぼん]"},
		{"24日", "24/ニジュウ/number|/ヨッ/number|日/カ/number", "[24日:にじゅうよっか]"},
		{"二十五", "二十五/ニジュウ/number|/ゴ/number", "[二:に][十:じゅう][五:ご]"},
		{"3万5", "3万5/サンマン/number|/ゴ/number", "[3万5:さんまんご]"},
		{"空《そら》", "空/ソラ/hint|《そら》", "[空:そら]《そら》"},
	} {
		if got := brief.Replace(string(AppendRuby(nil, analyse(c.original, c.words)))); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

var rubyTags = regexp.MustCompile(`<ruby>([^<>]+)<rt>[ぁ-ゖー]+</rt></ruby>`)

// check cuts text into words and gives them parts of kana, both as cuts dictates.
func check(t *testing.T, text, kana string, cuts uint64) {
	t.Helper()
	u := &speech.Utterance{Original: text}
	normalize.Apply(u)
	ms, _ := mora.Append(nil, kana)
	start := 0
	for i, r := range u.Text {
		cuts = cuts>>3 | cuts<<61
		if end := i + utf8.RuneLen(r); cuts&3 == 0 || end == len(u.Text) {
			w := speech.Word{Span: speech.Span{Start: int32(start), End: int32(end)}, Spelled: u.Store(ms[int(cuts>>8&3)%(len(ms)+1):])}
			if cuts&4 != 0 {
				w.Source = speech.FromHint
			}
			u.Words, start = append(u.Words, w), end
		}
	}
	got := string(AppendRuby(nil, u))
	if bare := rubyTags.ReplaceAllString(got, "$1"); strings.ContainsAny(bare, `<>"'`) || html.UnescapeString(bare) != text {
		t.Fatalf("%q read %q gives %q", text, kana, got)
	}
}

func TestProperties(t *testing.T) {
	text := rapid.StringOf(rapid.RuneFrom([]rune("生木日人々ヶ𠮷いきのーｷﾞ1 ・<&㍻㈷½①\U000E0100")))
	kana := rapid.StringOf(rapid.RuneFrom([]rune("イキノヒカリョッー")))
	for seed := range 3000 {
		check(t, text.Example(seed), kana.Example(seed), uint64(seed)*0x9E3779B97F4A7C15)
	}
	const oneWord = 0xAAAAAAAAAAAAAAAA
	for _, n := range []int{15, 16, 17, 31, 32, 33, 5000} {
		check(t, strings.Repeat("生い", n), strings.Repeat("イ", 3*n), oneWord)
		check(t, strings.Repeat("木", n), strings.Repeat("キ", 2*n-1), oneWord)
	}
}

func FuzzAppendRuby(f *testing.F) {
	f.Add("取り扱い㍻1人", "トリアツカイ", uint64(0x123456789))
	f.Fuzz(func(t *testing.T, text, kana string, cuts uint64) {
		check(t, strings.ToValidUTF8(text, ""), kana, cuts)
	})
}

func BenchmarkAppendRuby(b *testing.B) {
	u := analyse("学校で取り扱いを習った。", "学校/ガッコウ|で/デ|取り扱い/トリアツカイ|を/ヲ|習っ/ナラッ|た/タ|。")
	var dst []byte
	b.ReportAllocs()
	for b.Loop() {
		dst = AppendRuby(dst[:0], u)
	}
}
