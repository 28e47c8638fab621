package phoneme_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/phoneme"
)

func TestHomographs(t *testing.T) {
	expect(t, converter(t), kana, `
		車でお越しの方は => クルマデオコシノカタワ
		西の方が明るい => ニシノホーガアカルイ
		昼に何を作ろう => ヒルニナニヲツクロー
		それは何ですか => ソレワナンデスカ
		点検を行った => テンケンヲオコナッタ
		祭りに行った => マツリニイッタ
		次の角を曲がる => ツギノカドヲマガル
		鹿の角が折れた => シカノツノガオレタ
		人気の店だ => ニンキノミセダ
		市の役所に勤める => シノヤクショニツトメル
		正午十分過ぎ => ショーゴジュップンスギ
		それで十分過ぎる => ソレデジューブンスギル`)
}

func TestSuffixesAndRendaku(t *testing.T) {
	expect(t, converter(t), kana, `
		練習不足だ => レンシューブソクダ
		犬好きの人 => イヌズキノヒト
		目覚まし時計 => メザマシドケー
		ブラジル人の写真家 => ブラジルジンノシャシンカ
		会議中です => カイギチューデス`)
}

func TestSpeechAsSpoken(t *testing.T) {
	expect(t, converter(t), kana, `
		そう言うと思う => ソーユウトオモウ
		歩こう => アルコー
		きれいな領土 => キレーナリョード
		おはよ～ => オハヨー
		ヴァイオリンとクァルテット => ヴァイオリントクァルテット
		モーツァルト => モーツァルト
		ぼくははたけへいく => ボクワハタケエイク
		ボクハロボットデス => ボクワロボットデス
		アブラハム => アブラハム
		猫 は 庭 へ 出た => ネコ ワ ニワ エ デタ`)
	expect(t, converter(t), phoneme.Options{Format: phoneme.FormatHiragana}, `そう言うと思う => そういうとおもう`)
}

func TestOldFormsAndRareKanji(t *testing.T) {
	expect(t, converter(t), kana, `
		圖書館で勉強する => トショカンデベンキョースル
		場面々々で => バメンバメンデ
		ﾊﾟﾝを燒く => パンヲヤク`)
	r := convert(t, converter(t), "龘", phoneme.Options{Format: phoneme.FormatKana, Detail: true})
	if len(r.Words) != 1 || r.Words[0].Source != "kanji" || r.Words[0].Pronunciation == "" || r.Unread != nil {
		t.Errorf("a kanji in no word gave %+v", r)
	}
}

// A sentence that is cut into windows reads as its parts do.
func TestLongSentence(t *testing.T) {
	got := convert(t, converter(t), strings.Repeat("図書館の本を読んで、", 200), kana).Phonemes
	if want := strings.Repeat("トショカンノホンヲヨンデ、", 200); got != want {
		t.Errorf("got %s", got)
	}
}

func TestASentenceReadsInAParagraphAsAlone(t *testing.T) {
	c, opts := converter(t), phoneme.Options{Format: phoneme.FormatKana, Detail: true}
	const sentence = "方が辛い市場へ行った。"
	want := convert(t, c, sentence, opts).Words
	for _, before := range []string{"あの。", "カレーの\n", "魚の！"} {
		got := convert(t, c, before+sentence+"株価だ。", opts).Words
		got = got[slices.IndexFunc(got, func(w phoneme.Word) bool { return w.Surface == "方" }):]
		for i, w := range want {
			if got[i].Reading != w.Reading || got[i].Confidence != w.Confidence {
				t.Errorf("after %q: got %+v, want %+v", before, got[i], w)
			}
		}
	}
}

func TestCases(t *testing.T) {
	rows, err := corpus.Read("testdata/cases.tsv", 3)
	if err != nil {
		t.Fatal(err)
	}
	var wrong []string
	for _, row := range rows {
		got := convert(t, converter(t), row[1], kana).Phonemes
		if !slices.ContainsFunc(strings.Split(row[2], "|"), func(accepted string) bool {
			return slices.Equal(corpus.Kana(accepted), corpus.Kana(got))
		}) {
			wrong = append(wrong, row[1]+" "+got)
		}
	}
	if len(rows) == 0 || 100*len(wrong) > 4*len(rows) {
		t.Errorf("over 4 %% of %d cases are wrong:\n%s", len(rows), strings.Join(wrong, "\n"))
	}
}

func TestEverydayWordsAndNames(t *testing.T) {
	expectRows(t, "testdata/everyday-words.tsv", func(text, accepted string) bool {
		return slices.Equal(corpus.Kana(accepted), corpus.Kana(convert(t, converter(t), text, kana).Phonemes))
	})
}

func TestInflectedWordsHoldTogether(t *testing.T) {
	expect(t, converter(t), phoneme.Options{Format: phoneme.FormatHiragana}, `
		深い => ふかい
		高そう。 => たかそう。
		近すぎる => ちかすぎる
		手で回そう。 => てでまわそう。
		穴を塞いだ。 => あなをふさいだ。
		係を呼び出します。 => かかりをよびだします。
		早く片付けろよ => はやくかたづけろよ
		よく寝られる => よくねられる
		総会を開催すべきだ => そうかいをかいさいすべきだ
		危ない状態となる => あぶないじょうたいとなる`)
}

func TestAParticleIsNotSwallowed(t *testing.T) {
	expect(t, converter(t), kana, `
		兄弟はいない => キョーダイワイナイ
		遠慮はいらない => エンリョワイラナイ
		反対する人はいなかった => ハンタイスルヒトワイナカッタ
		おすすめはなんですか => オススメワナンデスカ
		プリンとかはどうですか => プリントカワドーデスカ
		だめなときはだめです => ダメナトキワダメデス
		はなびをみにいく => ハナビヲミニイク`)
}

func TestPruningKeepsShortWordsInsideALongerOne(t *testing.T) {
	expect(t, converter(t), kana, `
		二時から四時の間に伺います => ニジカラヨジノアイダニウカガイマス
		国の名前だけで楽しそう => クニノナマエダケデタノシソー`)
}

func TestAFrequentNameBeatsAnObscureNoun(t *testing.T) {
	expect(t, converter(t), phoneme.Options{Format: phoneme.FormatHiragana}, `
		緒方が笑った => おがたがわらった
		これは八木の話だ => これはやぎのはなしだ
		立花はうなずいた => たちばなはうなずいた
		広い平野を走る => ひろいへいやをはしる`)
}

func TestANameTakesNoCommonWordsPlace(t *testing.T) {
	expect(t, converter(t), phoneme.Options{Format: phoneme.FormatHiragana}, `
		本の山 => ほんのやま
		いずみ中央駅 => いずみちゅうおうえき
		伊豆大川駅 => いずおおかわえき`)
}

func TestSpelling(t *testing.T) {
	expect(t, converter(t), phoneme.Options{Format: phoneme.FormatHiragana}, `
		研究家 => けんきゅうか
		骨髄 => こつずい
		稲妻 => いなずま
		仕立て => したて
		三日月 => みかづき`)
}

// Neither of these is in the lexicon.
func TestUnlistedNames(t *testing.T) {
	for text, want := range map[string]string{"蕪本さん": "かぶもとさん", "檜森さん": "ひもりさん"} {
		if got := convert(t, converter(t), text, phoneme.Options{Format: phoneme.FormatHiragana}).Phonemes; got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestARunOfAffixesIsManyWords(t *testing.T) {
	for _, affix := range []string{"大", "的", "お"} {
		for _, w := range convert(t, converter(t), "猫"+strings.Repeat(affix, 1000), phoneme.Options{Detail: true}).Words {
			if w.End-w.Start > 250 {
				t.Errorf("a run of %s has a word of %d characters", affix, w.End-w.Start)
			}
		}
	}
}
