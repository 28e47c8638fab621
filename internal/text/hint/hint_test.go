package hint

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

var dictionary = map[string]string{
	"今日": "キョウ", "大和": "ヤマト", "先輩": "センパイ", "生命": "セイメイ", "単位": "タンイ",
	"食べる": "タベル", "二十日": "ハツカ", "美味しい": "オイシイ", "成果": "セイカ", "一人": "ヒトリ", "珈琲": "コーヒー", "NISA": "ニーサ",
	"120人": "ヒャクニジュウニン",
}

func known(surface string, reading []mora.Mora) bool {
	kana, ok := dictionary[surface]
	return ok && kana == mora.Kana(reading)
}

// mark rewrites each hint of text as {base=reading}.
func mark(text string, mode Mode) string {
	for _, h := range slices.Backward(Find(nil, text, mode, known)) {
		text = text[:h.Whole.Start] + "{" + text[h.Base.Start:h.Base.End] + "=" + h.Reading + "}" + text[h.Whole.End:]
	}
	return text
}

var hints = []struct{ text, want string }{
	{"この漢字《かんじ》と本気[ほんき]と東京【とうきょう】", "この{漢字=かんじ}と{本気=ほんき}と{東京=とうきょう}"},
	{"強敵≪とも≫と本気<<まじ>>と|本気(まじ)", "{強敵=とも}と{本気=まじ}と{本気=まじ}"},
	{"漢字〈かんじ〉と漢字 [かんじ] と箸【は'し】", "{漢字=かんじ}と{漢字=かんじ} と{箸=は'し}"},
	{"あの{強敵|と|も}と[[rb:宇宙 > そら]]と#本気__まじ__#", "あの{強敵=とも}と{宇宙=そら}と{本気=まじ}"},
	{"[強敵]{とも}と[宇宙^そら]と[漢字|かんじ]", "{強敵=とも}と{宇宙=そら}と{漢字=かんじ}"},
	{"月見里(やまなし)さん", "{月見里=やまなし}さん"},
	{"あの|New York《ニューヨーク》へ", "あの{New York=ニューヨーク}へ"},
	{"a|b|C++《しーぷらぷら》", "a|b{C++=しーぷらぷら}"},
	{"| 表《ひょう》 |", "| {表=ひょう} |"},
	{"これはLinux《リナックス》", "これは{Linux=リナックス}"},
	{"箸《は'し》と橋《はし’》", "{箸=は'し}と{橋=はし'}"},
	{"健太「けんた」はバカ", "{健太=けんた}はバカ"},
	{"昨日健太「けんた」が", "昨日{健太=けんた}が"},
	{"昨日健太《けんた》が", "昨日{健太=けんた}が"},
	{"昨日猫「ねこ」が", "昨日{猫=ねこ}が"},
	{"生命《いのち》", "{生命=いのち}"},
	{"今日『きょう』と珈琲(コーヒー)", "{今日=きょう}と{珈琲=コーヒー}"},
	{"山田大和(やまだやまと)", "{山田大和=やまだやまと}"},
	{"山田 花子(やまだ はなこ)", "{山田 花子=やまだはなこ}"},
	{"學校(がっこう)の人々(ひとびと)", "{學校=がっこう}の{人々=ひとびと}"},
	{"八ヶ岳(やつがたけ)", "{八ヶ岳=やつがたけ}"},
	{"この振り仮名(ふりがな)とお茶《おちゃ》", "この{振り仮名=ふりがな}と{お茶=おちゃ}"},
	{"よく食べる《たべる》", "よく{食べる=たべる}"},
	{"1人《ひとり》で20日(はつか)に3本《ぼん》", "{1人=ひとり}で{20日=はつか}に3{本=ぼん}"},
	{"約120人(ひゃくにじゅうにん)", "約{120人=ひゃくにじゅうにん}"},
	{"3ヶ月(さんかげつ)", "{3ヶ月=さんかげつ}"},
	{"木「き」の実を食「た」べる", "{木=き}の実を{食=た}べる"},
	{"美味(おい)しい、達(たっ)する", "{美味=おい}しい、{達=たっ}する"},
	{"新ニーサ(NISA)とニーサ(ETF)とニーサ(NISA", "新{NISA=ニーサ}とニーサ(ETF)とニーサ(NISA"},
	{"灰「はい」", "{灰=はい}"},
	{"「東《ひがし》西《にし》」", "「{東=ひがし}{西=にし}」"},
}

func TestHints(t *testing.T) {
	for _, c := range hints {
		if got := mark(c.text, Auto); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
		if got := mark(c.text, Off); got != c.text {
			t.Errorf("with hints off, got %s", got)
		}
	}
}

func TestNotHints(t *testing.T) {
	for _, text := range []string{
		"先生「はい」", "彼は「はい」と言った", "先輩「はい」", "若輩「はい」", "映画「ええ」", "運用成果「まさか」", "松江「え」", "木「き」れい", "12日(木)",
		"単位(イ)", "米国(アメリカ)", "詳細[こちら](https://example.com)", "これは《ひみつ》だ", "a[あ]", "《かな》", "|《かな》",
		"新刊【コミック】発売", "魔法【ファイア】を", "速報[まとめ]", "注意[おしらせ]と", "1,120人(ひゃくにじゅうにん)", "新刊[コミック]を", "速報 (まとめ)", "山田(かめい)さん", "{はい|いいえ}", "[設定|ヘルプ]",
		"漢字《》", "漢字《かんじ", "漢字《かんじ]", "漢字《kanji》", "漢字《'かんじ》", "漢字《か'ん'じ》", "客《き'ゃく》", "強調《・・》",
	} {
		if got := mark(text, Auto); got != text {
			t.Errorf("got %s", got)
		}
	}
}

func TestAll(t *testing.T) {
	if got, want := mark("先生「はい」、本気(まじ)、彼は「はい」", All), "{先生=はい}、{本気=まじ}、彼は「はい」"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPlainTextDoesNotAllocate(t *testing.T) {
	if n := testing.AllocsPerRun(10, func() { Find(nil, "彼は「はい」と言い、12日(木)に来た。", Auto, known) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func check(t *testing.T, text string) {
	t.Helper()
	for _, mode := range []Mode{Auto, All} {
		var done int32
		for _, h := range Find(nil, text, mode, known) {
			ms, _ := mora.Append(nil, strings.Replace(h.Reading, "'", "", 1))
			if h.Whole.Start < done || h.Base.Start < h.Whole.Start || h.Base.Len() <= 0 ||
				h.Base.End >= h.Whole.End || int(h.Whole.End) > len(text) || len(ms) == 0 {
				t.Fatalf("%q: %+v", text, h)
			}
			done = h.Whole.End
		}
	}
}

func TestProperties(t *testing.T) {
	pieces := rapid.SliceOf(rapid.SampledFrom(strings.Split("木,今日,々,ヶ,𠮷,き,きょう,ー,ゃ,1,a, ,',|,《,》,{,},[,],#,__,【,】,<,>,「,」,(,),《き》,「きょう」,(よし き)", ",")))
	for seed := range 3000 {
		check(t, strings.Join(pieces.Example(seed), ""))
	}
}

func FuzzFind(f *testing.F) {
	for _, c := range hints {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) { check(t, strings.ToValidUTF8(text, "")) })
}

func BenchmarkFind(b *testing.B) {
	for _, c := range []struct{ name, unit string }{
		{"prose", "駅の近くにある小さな本屋で、友達と待ち合わせをしてから映画を見た。"},
		{"brackets", "「"},
		{"unclosed", "漢《かん"},
		{"speech", "先生「はい」"},
		{"hints", "健太「けんた」は"},
		{"ambiguous", strings.Repeat("生", 24) + "(" + strings.Repeat("いき", 20) + "ん)"},
	} {
		b.Run(c.name, func(b *testing.B) {
			text := strings.Repeat(c.unit, 1<<20/len(c.unit))
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				Find(nil, text, Auto, known)
			}
		})
	}
}
