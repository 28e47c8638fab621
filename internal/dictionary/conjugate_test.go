package dictionary

import (
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/formats"
	accents "github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/speech/conjugation"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/jpnt"
)

func entry(s string) jpnt.Entry {
	key, value, _ := strings.Cut(s, "=")
	return jpnt.Entry{Key: key, Value: value}
}

func TestForms(t *testing.T) {
	for _, tc := range []struct{ word, conjugation, want string }{
		{"食べる=たべる", "", "食べた=タベタ 食べません=タベマセ'ン 食べている=タベテイル 食べられる=タベラレル"},
		{"食べる=tabeɾɯ", "", "食べた=tabeta 食べました=tabemaɕita 食べよう=tabejoː"},
		{"食べる=タベ'ル", "", "食べた=タ'ベタ 食べない=タベ'ナイ 食べます=タベマ'ス 食べれば=タベ'レバ 食べなかった=タベ'ナカッタ"},
		{"食べる=", "", "食べた="},
		{"帰る=カ'エル", "", "帰った=カ'エッタ 帰らない=カエラ'ナイ"},
		{"走る=ハシ'ル", "", "走った=ハシ'ッタ"},
		{"待つ=マ'ツ", "", "待ってる=マ'ッテル 待っちゃう=マ'ッチャウ 待っとく=マ'ットク 待たなきゃ=マタ'ナキャ"},
		{"見る=ミ'ル", "", "見た=ミ'タ"},
		{"書く=kakɯ", "", "書いた=kaita 書かない=kakanai 書ける=kakeɾɯ"},
		{"行く=ikɯ", "", "行った=itːa 行きました=ikimaɕita"},
		{"行く=イク", "五段-カ行", "行った=イッタ 行きます=イキマ'ス 行けば=イケ'バ 行かなかった=イカナ'カッタ"},
		{"泳ぐ=オヨグ", "", "泳いだ=オヨイダ"},
		{"話す=ハナス", "", "話して=ハナシテ"},
		{"待つ=maʦɯ", "", "待ちます=maʨimasɯ 待って=matːe"},
		{"死ぬ=シヌ", "", "死んだ=シンダ"},
		{"遊ぶ=アソブ", "", "遊んで=アソンデ 遊んでる=アソンデル 遊んじゃう=アソンジャウ 遊ばなくちゃ=アソバナ'クチャ"},
		{"読む=jomɯ", "", "読んだ=joɴda"},
		{"買う=kaɯ", "", "買わない=kaɰᵝanai 買った=katːa"},
		{"食う=クー", "", "食った=クッタ"},
		{"思う=omoː", "", "思った=omotːa"},
		{"問う=トウ", "", "問うた=トータ"},
		{"来る=ク'ル", "", "来ない=コ'ナイ 来ます=キマ'ス 来い=コ'イ"},
		{"来る=kɯɾɯ", "", "来た=kita"},
		{"来る=キタル", "", "来った=キタッタ"},
		{"勉強する=べんきょうする", "", "勉強した=ベンキョーシタ 勉強される=ベンキョーサレル"},
		{"下さる=クダサル", "", "下さいます=クダサイマ'ス"},
		{"ググる=ググル", "", "ググった=ググッタ"},
		{"かえる=カエル", "五段・ラ行", "かえった=カエッタ"},
		{"かえる=カエル", "下一段-ア行", "かえた=カエタ"},
		{"高い=タカ'イ", "", "高かった=タ'カカッタ 高くない=タ'カクナイ 高すぎる=タカスギ'ル"},
		{"美しい=ɯʦɯkɯɕiː", "", "美しく=ɯʦɯkɯɕikɯ"},
		{"かっこいい=カッコイイ", "形容詞・イ段", "かっこよかった=カッコヨ'カッタ"},
		{"かわいい=カワイー", "", "かわいかった=カワイ'カッタ"},
		{"猫=ネコ", "", ""},
		{"一つ=ヒトツ", "", ""},
		{"きれい=キレイ", "", ""},
		{"ありがとう=アリガトー", "", ""},
		{"いつ=イツ", "", ""},
		{"走る=ラン", "", ""},
		{"かえる=カエル", "*", ""},
		{"す=ス", "サ変・スル", ""},
	} {
		forms := appendForms(nil, formats.Word{Entry: entry(tc.word), Conjugation: tc.conjugation})
		if tc.want == "" && len(forms) > 0 {
			t.Errorf("%s was inflected: %v", tc.word, forms[0])
		}
		for want := range strings.FieldsSeq(tc.want) {
			if !slices.Contains(forms, entry(want)) {
				t.Errorf("%s: %s is not among %v", tc.word, want, forms)
			}
		}
	}
}

func TestEveryFormHasAnAccentRule(t *testing.T) {
	for _, p := range conjugation.Paradigms() {
		for _, f := range p.Forms() {
			if _, ok := accents.Load().Inflected(p.Types[0], mora.Must("タタ"+f.Spoken), 1+len(mora.Must(p.Spoken)), 2); !ok {
				t.Errorf("%s: endings.tsv does not have %s", p.Types[0], f.Spelled)
			}
		}
	}
}
