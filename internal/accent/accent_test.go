package accent_test

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/speechtest"
)

const (
	ga   = " が/ガ/助詞,格助詞,一般/0/名詞%F1"
	no   = " の/ノ/助詞,連体化/0"
	ta   = " た/タ/助動詞/特殊・タ/基本形/0"
	masu = " ます/マス/助動詞/特殊・マス/基本形/1"
	nai  = " ない/ナイ/助動詞/特殊・ナイ/基本形/1"
	sono = "その/ソノ/連体詞/0 "
	suki = " 好き/スキ/名詞,形容動詞語幹/2 です/デス/助動詞/特殊・デス/基本形/1 。"
)

// show writes the phrases of u with ' after a nucleus and _ before a devoiced mora.
func show(u *speech.Utterance) string {
	var b strings.Builder
	for _, p := range u.Phrases {
		for i, spoken := range u.SpokenMorae[p.Morae.Start:p.Morae.End] {
			if spoken.Devoiced {
				b.WriteString("_")
			}
			if b.WriteString(spoken.Mora.String()); i+1 == int(p.Nucleus) {
				b.WriteString("'")
			}
		}
		if p.Question {
			b.WriteString("?")
		}
		b.WriteString(map[bool]string{false: "/", true: "、"}[p.Pause])
	}
	return strings.TrimRight(b.String(), "/、")
}

func check(t *testing.T, apply func(*speech.Utterance), cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		u := speechtest.Parse(c[0])
		if apply(u); show(u) != c[1] {
			t.Errorf("%s:\n got %s\nwant %s", c[0], show(u), c[1])
		}
	}
}

func TestRules(t *testing.T) {
	check(t, accent.Model("").Apply, [][2]string{
		{"音声/オンセー/1 合成/ゴーセー/0/C2", "オンセエゴ'オセエ"},
		{"東京/トーキョー/0 都/ト/名詞,接尾,地域/1/C3", "トオキョ'オト"},
		{"論理/ロンリ/1 的/テキ/名詞,接尾,形容動詞語幹/0/C3", "ロンリテキ"},
		{"お/オ/接頭詞,名詞接続/0/P2 手紙/テガミ/0", "オテ'ガミ"},
		{"山田/ヤマダ/名詞,固有名詞,人名,姓/0 太郎/タロー/名詞,固有名詞,人名,名/1", "ヤマダ/タ'ロオ"},
		{"地球/チキュー/0 全体/ゼンタイ/0/C2", "_チキュウ/ゼンタイ"},
		{"田中/タナカ/名詞,固有名詞,人名,姓/0 監督/カントク/0/C2 、 映画/エーガ/0 監督/カントク/0/C2 、 米国/ベーコク/名詞,固有名詞,地域,国/0 大統領/ダイトーリョー/3", "タナカ/カントク、エエガカ'ントク、ベエコク/ダイト'オリョオ"},
		{"各種/カクシュ/1 書類/ショルイ/0", "カ'_クシュ/ショルイ"},
		{"各/カク/接頭詞,名詞接続/1/P2 大学/ダイガク/0", "カ'ク/ダイガク"},
		{"珍しく/メズラシク/形容詞,自立/連用テ接続/4", "メズラ'_シク"},
		{"山/ヤマ/2" + no, "ヤマノ"},
		{"木/キ/1" + no, "キ'ノ"},
		{"食べ/タベ/動詞,自立/一段/連用形/2" + ta, "タ'ベタ"},
		{"食べ/タベ/動詞,自立/一段/未然形/2" + nai, "タベ'ナイ"},
		{"寝/ネ/動詞,自立/一段/未然形/0" + nai, "ネナイ"},
		{"読ま/ヨマ/動詞,自立/五段・マ行/未然形/1 れる/レル/動詞,接尾/基本形/0", "ヨマレ'ル"},
		{"読み/ヨミ/動詞,自立/連用形/1 続ける/ツズケル/動詞,非自立/基本形/0", "ヨミツズケ'ル"},
		{"赤かっ/アカカッ/形容詞,自立/連用タ接続/0" + ta, "アカ'カッタ"},
		{"行こ/イコ/動詞,自立/五段・カ行促音便/未然ウ接続/0 う/ー/助動詞/0", "イコ'オ"},
		{"誰/ダレ/名詞,代名詞,一般/1 も/モ/助詞,係助詞/0 、 日本/ニホン/名詞,固有名詞,地域,国/2" + no + " 、 次/ツギ/2" + no, "ダレモ、ニホンノ、ツギ'ノ"},
		{"朝/アサ/名詞,副詞可能/1 ご飯/ゴハン/1 、 今日/キョー/名詞,副詞可能/1 ご飯/ゴハン/1", "アサゴ'ハン、キョ'オ/ゴ'ハン"},
		{"ケーブル/ケーブル/0", "ケ'エブル"},
		{"ケーブル/ケーブル/0/user", "ケエブル"},
		{"ゾルマラン/ゾルマラン 、 ゾルダーノ/ゾルダーノ 、 ゾナ/ゾナ", "ゾルマ'ラン、ゾルダ'アノ、ゾ'ナ"},

		{"雨/アメ/1 ? 「 雨/アメ/1 」" + ga + " ( 雨/アメ/1 ・ 雨/アメ/1", "ア'メ?、ア'メガ、ア'メ/ア'メ"},
		{"雨/アメ/1 雨/アメ/1/pause 《/silent" + ga + "/start", "ア'メ、ア'メ/ガ"},
		{"ー/ー 、 ー/ーア/1 ー/ー", "ア'ア"},
	})
}

func TestDevoicing(t *testing.T) {
	check(t, accent.Model("").Apply, [][2]string{
		{"学生/ガクセー/0", "ガ_クセエ"},
		{"進む/ススム/0 、 不平/フヘー/0", "ススム、フヘエ"},
		{"四季/シキ/1", "シ'キ"},
		{"複式/フクシキ/0", "_フク_シキ"},
		{"聞く/キク/0 、 田/タ/0", "_キク、タ"},
		{"っすか/スカ/フィラー/0", "スカ"},
		{"約束/ヤクソク/名詞,サ変接続/0 し/シ/動詞,自立/連用形/0" + ta, "ヤ_クソク/_シタ"},
		{"見/ミ/動詞,自立/一段/連用形/1" + masu + " 。", "ミマ'_ス"},
		{"見/ミ/動詞,自立/一段/連用形/1" + masu + " ?", "ミマ'ス?"},
		{"見/ミ/動詞,自立/一段/連用形/1" + masu + " ー/ー", "ミマ'スウ"},
	})
}

func TestModelKeepsDictionaryAccents(t *testing.T) {
	check(t, accent.Apply, [][2]string{
		{"箸/ハシ/1" + ga, "ハ'シガ"},
		{"橋/ハシ/2" + ga, "ハシ'ガ"},
		{"端/ハシ/0" + ga, "ハシガ"},
		{"橋/ハシ/2", "ハシ'"},
		{sono + "箸/ハシ/0/user" + ga + suki, "ソノ/ハシガ/_スキ'デ_ス"},
		{sono + "箸/ハシ/1" + ga + suki, "ソノ/ハ'シガ/_スキ'デ_ス"},
		{sono + "橋/ハシ/2" + ga + suki, "ソノ/ハシ'ガ/_スキ'デ_ス"},
		{sono + "端/ハシ/0" + ga + suki, "ソノ/ハシガ/_スキ'デ_ス"},
	})
}

func TestPhrasesCoverMorae(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		u := speechtest.Random(r, r.IntN(120))
		accent.Apply(u)
		var last speech.Phrase
		for _, p := range u.Phrases {
			if p.Morae.Start != last.Morae.End || p.Morae.Len() < 1 || p.Words.Start < last.Words.End ||
				p.Nucleus < 0 || int(p.Nucleus) > p.Morae.Len() ||
				u.Words[p.Words.Start].Kind != speech.Voiced || u.Words[p.Words.End-1].Kind != speech.Voiced {
				t.Fatalf("%+v follows %+v", p, last)
			}
			last = p
		}
		if int(last.Morae.End) != len(u.SpokenMorae) {
			t.Fatalf("the phrases end at mora %d of %d", last.Morae.End, len(u.SpokenMorae))
		}
		for _, b := range u.SpokenMorae {
			if b.Mora == mora.Long {
				t.Fatal("a mora is ー")
			}
		}
	}
}

// Among arbitrary neighbours, a word keeps the border and the accent that it was given.
func TestBordersAndCorrectionsHold(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 3000 {
		u := speechtest.Random(r, 7)
		at, border := int32(r.IntN(7)), speech.Border(r.IntN(4))
		for i := range u.Words {
			u.Words[i].Source, u.Words[i].Border = speech.FromLexicon, speech.BorderAuto
		}
		w := &u.Words[at]
		w.Kind, w.Source, w.Border = speech.Voiced, speech.FromOverride, border
		w.Spoken, w.Accent = u.Store(mora.Must("ヮヰヱ")), uint8(r.IntN(4))
		accent.Apply(u)
		for i, p := range u.Phrases {
			if at < p.Words.Start || at >= p.Words.End {
				continue
			}
			end := p.Morae.Len() // of the word, in the phrase
			for j := at + 1; j < p.Words.End; j++ {
				end -= u.Words[j].Spoken.Len()
			}
			fall, starts := int(p.Nucleus)-(end-3), p.Words.Start == at
			// The next word's chain rule may accent a flat word.
			if w.Accent > 0 && fall != int(w.Accent) || w.Accent == 0 && at == 6 && fall >= 1 {
				t.Fatalf("accent %d became %d: %s", w.Accent, fall, show(u))
			}
			paused := starts && (i == 0 || u.Phrases[i-1].Pause)
			if border == speech.BorderStart && !starts || border == speech.BorderPause && !paused ||
				border == speech.BorderJoin && starts && !paused {
				t.Fatalf("border %d was lost: %s", border, show(u))
			}
		}
	}
}

// A set of places has 64 bits, and a word may have more morae.
func TestLongWordKeepsItsAccent(t *testing.T) {
	for morae := 60; morae < 132; morae++ {
		u := speechtest.Parse(sono + "名/" + strings.Repeat("ナ", morae) + "/" + strconv.Itoa(morae-2) + "/user" + ga + suki)
		if accent.Apply(u); !strings.Contains(show(u), "ナ'ナナガ") {
			t.Errorf("%d morae: %s", morae, show(u))
		}
	}
}

func TestPhrasesAreBounded(t *testing.T) {
	for _, word := range []string{"亜/ア/1/join ", "ー/ー ", "-/silent "} {
		u := speechtest.Parse("亜/ア/1 " + strings.Repeat(word, 500) + "亜/ア/1/join")
		accent.Apply(u)
		for _, p := range u.Phrases {
			if p.Words.Len() > 48 {
				t.Errorf("%s: a phrase has %d words", word, p.Words.Len())
			}
		}
		if want := len(u.Morae); len(u.SpokenMorae) != want {
			t.Errorf("%s: %d morae, want %d", word, len(u.SpokenMorae), want)
		}
	}
}

func BenchmarkApply(b *testing.B) {
	u := speechtest.Parse(sono + "山/ヤマ/2" + no + " 橋/ハシ/2" + ga + " 落ち/オチ/動詞,自立/一段/連用形/2" + ta + " 、 音声/オンセー/1 合成/ゴーセー/0/C2" + ga + suki)
	for b.Loop() {
		accent.Apply(u)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(u.Words)), "ns/word")
}
