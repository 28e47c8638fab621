package phoneme_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/phoneme"
)

func overriding(t *testing.T, opts phoneme.Options, values map[string]string) phoneme.Options {
	t.Helper()
	var err error
	if opts.Overrides, err = phoneme.NewOverrides(values); err != nil {
		t.Fatal(err)
	}
	return opts
}

func TestHints(t *testing.T) {
	c := converter(t)
	expect(t, c, kana, `
		健太「けんた」はバカ => ケンタワバカ
		彼は「はい」と言った => カレワ「ハイ」トイッタ
		先生「はい」 => センセー「ハイ」
		本気《まじ》で => マジデ
		海風[うみかぜ]へ => ウミカゼエ
		注意[おしらせ]と => チューイ[オシラセ]ト
		120人（ひゃくにじゅうにん）が0時（れいじ）に => ヒャクニジューニンガレージニ
		第3章（だいさんしょう）は1,500円《せんごひゃくえん》 => ダイサンショーワセンゴヒャクエン
		3万5000人（さんまんごせんにん）の3.5倍（さんてんごばい） => サンマンゴセンニンノサンテンゴバイ
		3〜4日（よっか） => ミッカカラヨッカ
		｜3日《みっか》〜｜4日《よんにち》 => ミッカカラヨンニチ
		100円（ひゃくえん）〜 => ヒャクエンカラ
		4、5年（ごねん）は-5度（ごど） => シゴネンワマイナスゴド
		1333年-1334年（せんさんびゃくさんじゅうよねん） => センサンビャクサンジューサンネンカラセンサンビャクサンジューヨネン
		120人（よてい） => ヒャクニジューニン（ヨテー）
		海へ行《おこな》った => ウミエオコナッタ
		｜3時《おやつ》は => オヤツワ
		東｜京都《きょうと》へ => ヒガシキョートエ
		実《じつ》は => ジツワ
		調査を行《い》ってから => チョーサヲイッテカラ
		調査を行《おこな》った => チョーサヲオコナッタ
		走《はし》ろう => ハシロー`)
	expect(t, c, phoneme.Options{Format: phoneme.FormatKana, Hints: phoneme.HintsAll}, `先生「はい」 => ハイ`)
	expect(t, c, phoneme.Options{Format: phoneme.FormatKana, Hints: phoneme.HintsOff}, `本気《まじ》 => ホンキ《マジ》`)
}

var userWords = map[string]string{
	"京都": "ミヤコ", "C++": "シープラプラ", "百均": "ヒャッキン", "Ｎｅｗ Ｙｏｒｋ": "ヌーヨーク", "C": "ツェー",
	"ちいかわ": "チーカワ", "推し活": "オシカツ", "は": "ハ", "1": "ワン", "3本": "ミモト", "ホロライブ": "ホロ", "🍣": "スシ",
}

const userSentences = `
	京都へ行く => ミヤコエイク
	東京都へ行く => トーキョートエイク
	東京都知事 => トーキョートチジ
	C++とＣ＋＋とCPU => シープラプラトシープラプラトシーピーユー
	百均は安い => ヒャッキンワヤスイ
	New YorkとＮｅｗ　Ｙｏｒｋ => ヌーヨークトヌーヨーク
	ちいかわが好き => チーカワガスキ
	推し活用品 => オシカツヨーヒン
	1と21と1.5 => ワントニジューイチトイッテンゴ
	3本と13本 => ミモトトジューサンボン
	ホロライブメンバー => ホロメンバー
	🍣です => スシデス
	京都《きょうと》 => キョート`

func TestOverridesAndTries(t *testing.T) {
	c := converter(t)
	expect(t, c, overriding(t, kana, userWords), userSentences)
	var pairs []string
	for key, value := range userWords {
		pairs = append(pairs, key, value)
	}
	expect(t, c.With(trie(t, pairs...)), kana, userSentences)
	expect(t, c, kana, `京都 => キョート`)
}

func TestLaterLayerWins(t *testing.T) {
	c := converter(t).With(trie(t, "猫", "ニャ", "犬", "ワン")).With(trie(t, "猫", "ミャ", "鳥", "ピヨ"))
	for _, mode := range phoneme.Modes() {
		opts := overriding(t, phoneme.Options{Format: phoneme.FormatKana, Mode: mode}, map[string]string{"鳥": "チュン"})
		expect(t, c, opts, `猫と犬と鳥 => ミャトワントチュン`)
	}
}

func TestValues(t *testing.T) {
	c := converter(t).With(trie(t, "東京", "toɯkjoɯ", "謎", "θøŋ€", "本", "hoɴ", "都", "mijako", "山", "とうげ", "雨", "アメ'", "飴", "ア'メ", "柿", "カキ"))
	expect(t, c, phoneme.Options{}, `
		東京へ => toɯkjoɯ e
		謎だ => θøŋ€ da`)
	expect(t, c, kana, `
		山と本を3本 => トーゲトホンヲサンボン
		東京都は都だ => トーキョートワミヤコダ
		謎だ => ナゾダ`)
	expect(t, c, phoneme.Options{Format: phoneme.FormatAquesTalk}, `
		雨が => アメ'ガ
		飴が => ア'メガ
		柿が => カキガ'`)
}

func TestMalformedOverrides(t *testing.T) {
	for surface, value := range map[string]string{
		"": "ア", strings.Repeat("長", 257): "ナガ", " 猫": "ネコ", "\xff": "ア", "空": "", "犬": "犬", "鳥": "'トリ", "馬": "ウ'マ'", "牛": "ウシx", "羊": "\xff", "猿": "<script>",
	} {
		var bad *phoneme.OverrideError
		if _, err := phoneme.NewOverrides(map[string]string{surface: value, "象": "ゾー"}); !errors.As(err, &bad) || bad.Surface != surface {
			t.Errorf("%q: %q gave %v", surface, value, err)
		}
	}
}

func TestKanaToIPA(t *testing.T) {
	for kana, want := range map[string]string{"タベ'タ": "tabeta", "とうきょう": "toːkjoː", "ミッカ": "mikːa", "ｼﾞｶﾝ": "ʥikaɴ", "tabeta": "", "": ""} {
		if got, err := phoneme.KanaToIPA(kana); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q, %v; want %q", kana, got, err, want)
		}
	}
}

func TestLatinGlossAfterItsReading(t *testing.T) {
	c := converter(t)
	expect(t, c, kana, `
		ニーサ(NISA)を => ニーサヲ
		スティーブ・ジョブズ（Steve Jobs）は => スティーブジョブズワ
		パソコン(PC) => パソコン(ピーシー)
		ノート(NT) => ノート(エヌティー)
		ビー(B) => ビー(ビー)`)
	expect(t, c, phoneme.Options{Format: phoneme.FormatRuby}, `ニーサ(NISA)を => <ruby>NISA<rt>にーさ</rt></ruby>を`)
	if got, want := convert(t, c, "マスター(master)が", aquesTalk).Phonemes, convert(t, c, "マスターが", aquesTalk).Phonemes; got != want {
		t.Errorf("the gloss changes the accent: got %s, want %s", got, want)
	}
}
