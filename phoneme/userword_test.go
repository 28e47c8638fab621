package phoneme_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/phoneme"
)

var aquesTalk = phoneme.Options{Format: phoneme.FormatAquesTalk}

// expectOfWords checks words both as overrides and as a dictionary.
func expectOfWords(t *testing.T, opts phoneme.Options, words map[string]string, cases string) {
	t.Helper()
	var pairs []string
	for key, value := range words {
		pairs = append(pairs, key, value)
	}
	expect(t, converter(t), overriding(t, opts, words), cases)
	expect(t, converter(t).With(trie(t, pairs...)), opts, cases)
}

func withFile(t *testing.T, c *phoneme.Converter, content string) *phoneme.Converter {
	t.Helper()
	path := filepath.Join(t.TempDir(), "words")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	trie, err := formats.OpenTrie(path)
	if err != nil {
		t.Fatal(err)
	}
	return c.With(trie)
}

func TestUsersVerbsInflect(t *testing.T) {
	expectOfWords(t, kana, map[string]string{
		"捗る": "ススム", "泳ぐ": "タベル", "食べる": "クウ", "沼る": "ぬまる", "tweetる": "ツイル", "尊い": "テトイ", "kwskい": "くわしい",
		"星める": "きらめる", "行く": "ゆく", "見る": "ケル", "推敲する": "ネリネリスル", "弄る": "まさぐる", "たぴる": "タピール",
	}, `
		仕事が捗った => シゴトガススンダ
		捗らない => ススマナイ
		捗ります => ススミマス
		捗れば => ススメバ
		捗ろう => ススモー
		捗っちゃう => ススンジャウ
		捗ってる => ススンデル
		捗る日 => ススムヒ
		泳いだ => タベタ
		泳ぎたい => タベタイ
		泳がせる => タベサセル
		食べた => クッタ
		食べられる => クワレル
		完全に沼った => カンゼンニヌマッタ
		沼んないで => ヌマンナイデ
		沼っちゃった => ヌマッチャッタ
		昨日tweetってた => キノーツイッテタ
		尊かった => テトカッタ
		尊くない => テトクナイ
		kwskければ => クワシケレバ
		空が星めている => ソラガキラメテイル
		星を見た => ホシヲケタ
		見本と意見 => ミホントイケン
		東へ行かない => ヒガシエユカナイ
		東へ行った => ヒガシエイッタ
		推敲した => ネリネリシタ
		今日たぴった => キョータピーッタ
		いたぴょん => イタピョン
		弄った => マサグッタ`)
	expectOfWords(t, aquesTalk, map[string]string{"沼る": "ヌマ'ル", "捗る": "ススム", "星める": "キラメ'ル"}, `
		沼った => ヌマ'ッタ
		沼らない => ヌマラ'ナイ
		沼ります => ヌマリマ'_ス
		沼れる => ヌマレ'ル
		捗った => ススンダ'
		捗れば => ススメ'バ
		星めた => キラ'メタ`)
}

// No form is made up of a stem and an ending that do not go together.
func TestIrregularReadingsOfUsersVerbs(t *testing.T) {
	expectOfWords(t, kana, map[string]string{
		"愛する": "めでる", "食べる": "しょくする", "磨く": "こする", "良い": "いい", "激良い": "げきいい", "可愛い": "きゃわいい",
	}, `
		愛する => メデル
		愛した => アイシタ
		食べる => ショクスル
		食べた => タベタ
		磨いた => コスッタ
		良い => イイ
		良かった => ヨカッタ
		激良くない => ゲキヨクナイ
		可愛かった => キャワイカッタ`)
}

func TestUsersWordsLeaveNumbersAlone(t *testing.T) {
	expectOfWords(t, kana, map[string]string{"月": "ツキ", "日": "ヒ", "人": "ヒト", "本": "モト", "分": "ワケ", "kg": "キロ", "円": "マル"}, `
		3月の月 => サンガツノツキ
		三月 => サンガツ
		3月3日の日 => サンガツミッカノヒ
		2人と3本 => フタリトサンボン
		3分の1 => サンブンノイチ
		100万円 => ヒャクマンエン
		何人 => ナンニン
		3ヶ月 => サンカゲツ
		5kg => ゴキロ`)
}

func TestUsersNumeralsAreNamesUnlessTheyCount(t *testing.T) {
	expectOfWords(t, kana, map[string]string{"十三": "ジューソー", "八百": "ヤオ", "一": "ハジメ"}, `
		十三人 => ジューサンニン
		十三% => ジューサンパーセント
		十三ヶ月 => ジューサンカゲツ
		第十三 => ダイジューサン
		二十三 => ニジューサン
		八百円 => ハッピャクエン
		十三に行く => ジューソーニイク
		十三駅 => ジューソーエキ
		一さんが => ハジメサンガ`)
}

func TestUsersNounsLeaveInflectedWordsAlone(t *testing.T) {
	expectOfWords(t, kana, map[string]string{"出来": "しゅったい", "見": "ケン", "作り": "づくり", "行っ": "オコナッ", "寝": "イネ", "ます": "マース"}, `
		出来なかったら => デキナカッタラ
		事件の出来を => ジケンノシュッタイヲ
		見た => ミタ
		作りたい => ツクリタイ
		行った => オコナッタ
		寝ます => イネマース`)
	const text = "出来なかったら"
	expectOfWords(t, aquesTalk, map[string]string{"出来": "デキ"}, text+" => "+convert(t, converter(t), text, aquesTalk).Phonemes)
}

func TestUsersWordsLeaveAnAddressWhole(t *testing.T) {
	expectOfWords(t, kana, map[string]string{"zorp": "ゾ'ー/プ", "com": "コーム", "jp社": "ニッポンシャ", "a.example.org": "レイ"}, `
		zorp.comへ => ゾープドットコームエ
		me@zorp.jp => ミーアットマークゾープドットジェーピー
		www.zorp.jp/24/zorp => ダブリューダブリューダブリュードットゾープドットジェーピースラッシュニーヨンスラッシュゾープ
		zorp.jp社 => ゾープドットニッポンシャ
		a.example.orgだ => レイダ`)
}

func TestLatinKeysMatchInAnyCase(t *testing.T) {
	expectOfWords(t, kana, map[string]string{"Nginx": "エンジン", "US": "ベーコク", "us": "ワレラ", "Ｃａｆé": "チャヤ"}, `
		NGINXとnginx => エンジントエンジン
		USとus => ベーコクトワレラ
		CAFÉ => チャヤ
		bus => バス`)
	c := converter(t).With(trie(t, "who", "ダレ"))
	expect(t, c, overriding(t, kana, map[string]string{"WHO": "キカン"}), `whoとWHOとWho => ダレトキカントキカン`)
}

func TestAccentsOfUsersWords(t *testing.T) {
	expectOfWords(t, aquesTalk, map[string]string{"京都": "きょうと", "奈良": "ナラ", "京都大学": "きょうとだいがく", "星凪町": "ほなぎまち", "青空": "ア'オ/ソ'ラ"}, `
		京都が => キョ'オトガ
		奈良が => ナラガ'
		京都大学が => キョオトダ'イガクガ
		星凪町が => ホナギ'マチガ
		青空が => ア'オ/ソ'ラガ`)
	expect(t, withFile(t, converter(t), "京都,きょうと,0\n"), aquesTalk, `京都が => キョオトガ'`)
	expect(t, converter(t).With(trie(t, "青空", "ア'オ/ソ'ラ")), phoneme.Options{Mode: phoneme.ModeLongest}, `青空 => aosoɾa`)
	for _, value := range []string{"ア/", "ア//イ", "/ア", "ア/'イ"} {
		if phoneme.CheckValue(value) == nil {
			t.Errorf("%s is accepted", value)
		}
	}
}

func TestContextChoosesAmongReadings(t *testing.T) {
	c := converter(t)
	expect(t, withFile(t, c, "くれは\t紅葉\t名\nこうよう\t紅葉\t名詞\nかた\t方\t名詞\nほう\t方\t名詞\n"), kana, `
		紅葉さんと紅葉を見る => クレハサントコーヨーヲミル
		あの方は右の方へ => アノカタワミギノホーエ`)
	const names = "未来 [みく] /(f) Miku/\n今日 [きょうこ] /(f) Kyouko/\n山田星凪 [やまだほな] /(h) Yamada Hona/\n"
	expect(t, withFile(t, c, names), kana, `
		今日の未来 => キョーノミライ
		未来さん => ミクサン
		山田星凪と話す => ヤマダホナトハナス`)
	// Where a general dictionary gives way, an earlier layer still has its say.
	expect(t, withFile(t, c.With(trie(t, "今日", "コンニチ")), names), kana, `今日の => コンニチノ`)
	expect(t, withFile(t, c, `{
		"a": {"surface": "今日", "priority": 0, "pronunciation": "トゥデイ", "accent_type": 0},
		"b": {"surface": "星凪町", "priority": 0, "pronunciation": "ホナギマチ", "accent_type": 0},
		"c": {"surface": "猫", "priority": 1, "pronunciation": "ニャン", "accent_type": 0}}`), kana, `今日の星凪町の猫 => キョーノホナギマチノニャン`)
}

func TestAliases(t *testing.T) {
	expect(t, withFile(t, converter(t), "1\tN\t♪\t\n1\tE\tＷＫＴＫ\t期待している\n1\tN\t草\t\n"), kana, `
		wktk♪ => キタイシテイル
		これは草 => コレワ`)
}

// FuzzUsersWords checks that no word of a user's loses any of the text.
func FuzzUsersWords(f *testing.F) {
	converter(f) // a first start takes longer than one input may
	f.Add("捗る", "ススム", "沼い", "ぬま/い'", "3月に捗らせて沼かった捗")
	f.Add("b", "ビ/ー", "com", "コ/ム", "http://a.b.com/b b@b.com(コム)")
	f.Add("aする", "エースル", "見る", "くー", "Aして見られ、見《み》た")
	f.Fuzz(func(t *testing.T, key1, value1, key2, value2, text string) {
		overrides, err := phoneme.NewOverrides(map[string]string{key1: value1, key2: value2})
		if err != nil || !utf8.ValidString(text) {
			return
		}
		r, err := converter(t).Convert(t.Context(), text, phoneme.Options{Format: phoneme.FormatRuby, Detail: true, Overrides: overrides})
		var covered strings.Builder
		for _, w := range r.Words {
			covered.WriteString(w.Surface)
		}
		if err != nil || covered.String() != text {
			t.Errorf("the words cover %q: %v", &covered, err)
		}
	})
}
