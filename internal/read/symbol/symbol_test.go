package symbol

import (
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/stagetest"
	"github.com/jpserve/jpserve/internal/speech"
)

func TestRead(t *testing.T) {
	for text, want := range map[string]string{
		"白&黒": "白アンド黒", "1+2=3": "1プラス2イコール3", "6 ÷ 2": "6 ワル 2", "3×4": "3カケル4", "5-3=2": "5マイナス3イコール2",
		"x<3": "xショーナリ3", "a<=b": "aショーナリイコールb", "@abc": "アットabc", "何%": "何パーセント", "〒": "ユービンバンゴー",
		"°Cを": "ドシーを", "α波": "アルファ波", "+α": "プラスアルファ", "#猫": "ハッシュタグ猫", "#1": "ナンバー1", "#を": "シャープを",
		"○○様": "マルマル様", "丸か×を": "丸かバツを", "旅.comを": "旅ドットcomを", "ジャン=ポール": "ジャンポール", "東京〜大阪": "東京カラ大阪",
	} {
		if got := stagetest.Kana(stagetest.Run(t, text, Read)); got != want {
			t.Errorf("%s is read %s, want %s", text, got, want)
		}
	}
}

func TestDecorationIsNotRead(t *testing.T) {
	for _, text := range []string{
		"(・ω・)", "(TωT)", "Σ(゚Д゚)", "(=^・^=)", "(@_@)", "(+_+)", "=====", "++新着++", "○お知らせ", "○○○○○○新着", "λόγος", "<b>x</b>", "<新着>", "5-3", "だ.Apple", "旅〜序章〜", "## 題",
	} {
		if got := stagetest.Kana(stagetest.Run(t, text, Read)); got != text {
			t.Errorf("%s is read %s", text, got)
		}
	}
}

func TestClassify(t *testing.T) {
	for _, c := range []struct {
		runes string
		kind  speech.Kind
		pos   speech.POS
	}{
		{"。.!?", speech.Punctuation, speech.SymbolPeriod},
		{"、,", speech.Punctuation, speech.SymbolComma},
		{"「(【“", speech.Punctuation, speech.SymbolOpen},
		{"」)】”", speech.Punctuation, speech.SymbolClose},
		{"・…―〜★♪─_", speech.Punctuation, speech.Symbol},
		{" \t\n", speech.Space, speech.SymbolSpace},
		{"&%@#+=→∮😀٣\x00", speech.Unread, speech.Symbol},
		{"한Д", speech.Unread, speech.Noun},
	} {
		for _, r := range c.runes {
			if kind, pos := Classify(r); kind != c.kind || pos != c.pos {
				t.Errorf("%q is kind %d, %v; want %d, %v", r, kind, pos, c.kind, c.pos)
			}
		}
	}
	for r := range rune(0x20000) {
		if kind, _ := Classify(r); kind != speech.Unread && (unicode.IsLetter(r) || unicode.IsNumber(r) || isPictograph(r)) {
			t.Errorf("%q would be dropped in silence", r)
		}
	}
}

func emoji(named bool) stagetest.Stage {
	return func(u *speech.Utterance, in []speech.Word) int32 { return ReadEmoji(u, in, named) }
}

func TestEmojiSequenceIsOneWord(t *testing.T) {
	for _, e := range []string{
		"😀", "❤\ufe0f", "👍🏽", "👨\u200d👩\u200d👧", "🇯🇵", "1\ufe0f\u20e3", "#\u20e3",
		"🏴\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f",
	} {
		u := stagetest.Run(t, e+e, emoji(false))
		if len(u.Words) != 2 || u.Surface(&u.Words[0]) != e || u.Words[0].Kind != speech.Unread || !StartsEmoji(e) {
			t.Errorf("%+q twice is %+v", e, u.Words)
		}
	}
	for _, s := range []string{"1", "#", "★", "あ", "\u200d", ""} {
		if StartsEmoji(s) {
			t.Errorf("%q is taken for an emoji", s)
		}
	}
}

func TestEmojiNames(t *testing.T) {
	for text, want := range map[string]string{
		"🐕": "イヌ", "👍🏽": "サムズアップ", "❤\ufe0f": "アカイハート", "🇫🇷": "フランスノハタ", "🐈\u200d⬛": "クロネコ",
		"🐕\u200d🔥": "イヌ", "\U0001faff": "\U0001faff",
	} {
		if got := stagetest.Kana(stagetest.Run(t, text, emoji(true))); got != want {
			t.Errorf("%+q is read %s, want %s", text, got, want)
		}
	}
}

func TestEveryEmojiNameIsWellFormed(t *testing.T) {
	for key, name := range emojiNames() {
		if name.spoken == "" {
			continue
		}
		if u := stagetest.Run(t, key, emoji(true)); u.Words[0].Kind != speech.Voiced || int(u.Words[0].End) != len(key) {
			t.Errorf("%+q is not read whole: %+v", key, u.Words)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, s := range []string{"1+2=3", "A & B", "○○○", "👨\u200d👩\u200d", "🇯🇵🇯", "(ω)", "東京〜"} {
		f.Add(s, true)
	}
	f.Fuzz(func(t *testing.T, text string, named bool) {
		if !utf8.ValidString(text) {
			t.Skip()
		}
		stagetest.Run(t, text, emoji(named), Read) // which checks the words
	})
}
