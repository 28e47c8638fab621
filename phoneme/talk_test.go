package phoneme_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/phoneme"
)

var (
	aquestalk = phoneme.Options{Format: phoneme.FormatAquesTalk}
	unheard   = regexp.MustCompile(`'([/、？]|$)|[_/、？]`)
)

// falls keeps the kana of the aquestalk format, and the falls that can be heard.
func falls(kana string) string {
	return strings.ReplaceAll(unheard.ReplaceAllString(kana, ""), "ヲ", "オ")
}

func fallsOf(t *testing.T, text string) string {
	t.Helper()
	return falls(convert(t, converter(t), text, aquestalk).Phonemes)
}

// expectRows checks a file of kinds, texts and their accepted answers.
func expectRows(t *testing.T, path string, right func(text, accepted string) bool) {
	t.Helper()
	rows, err := corpus.Read(path, 3)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		if !slices.ContainsFunc(strings.Split(row[2], "|"), func(accepted string) bool { return right(row[1], accepted) }) {
			t.Errorf("%s: got %s, want %s", row[1], convert(t, converter(t), row[1], aquestalk).Phonemes, row[2])
		}
	}
}

func TestTalk(t *testing.T) {
	expectRows(t, "testdata/talk.tsv", func(text, accepted string) bool { return fallsOf(t, text) == accepted })
}

func TestSetPhrases(t *testing.T) {
	for _, f := range table.Rows(data.SetPhrases) {
		if got := fallsOf(t, f[0]); got != falls(f[1]) {
			t.Errorf("%s: got %s, want %s", f[0], got, f[1])
		}
	}
	for text, want := range map[string]string{
		"おつかれさまです":  "オツカレサマデ'ス",
		"はい、そうだよね":  "ハ'イソ'オダヨネ",
		"灰。":        "ハイ",
		"みんなごめんなさい": "ゴメンナサ'イ",
	} {
		if got := fallsOf(t, text); !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %s, want it to end in %s", text, got, want)
		}
	}
}

// checkContractions compares the table's nuclei for e, a stem that て follows.
func checkContractions(t *testing.T, e *source.Entry, conjugation string) {
	t.Helper()
	stem, _ := mora.Append(nil, e.Spoken)
	root := len(stem)
	if conjugation != "一段" {
		root--
	}
	nucleus := func(kana string) (int, bool) {
		return ending.Load().Inflected(conjugation, append(slices.Clip(stem), mora.Must(kana)...), root, min(int(e.Accent), len(stem)))
	}
	for _, pair := range [][2]string{{"テル", "テイル"}, {"テタ", "テイタ"}, {"チャウ", "テシマウ"}, {"チャッタ", "テシマッタ"}, {"トク", "テオク"}, {"テク", "テイク"}} {
		short, ok := nucleus(pair[0])
		if full, fullOK := nucleus(pair[1]); short != full || ok != fullOK || !ok && strings.HasPrefix(conjugation, "五段") {
			t.Errorf("%s%s has its nucleus at %d, and %s at %d", e.Surface, pair[0], short, pair[1], full)
		}
	}
}

// A contraction falls where its full form does: by the table for every verb, and in text for a fifth of them.
func TestContractionsAgreeWithFullForms(t *testing.T) {
	lexicon, err := source.LoadUntrained()
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	var short, full []string
	for _, e := range lexicon.Entries {
		c := lexicon.Classes[e.Class]
		form, conjugation := c.Form.String(), c.Conjugation.String()
		if c.POS != speech.Verb || seen[e.Surface] || form != "連用タ接続" && (form != "連用形" || conjugation != "一段" && conjugation != "五段・サ行") {
			continue
		}
		seen[e.Surface] = true
		checkContractions(t, &e, conjugation)
		if len(seen)%5 != 0 || cjk.IsHiragana([]rune(e.Surface)[0]) {
			continue
		}
		pair := [][2]string{{"てる", "ている"}, {"てた", "ていた"}, {"てない", "ていない"}, {"てます", "ています"}}[len(seen)%4]
		if strings.HasSuffix(e.Surface, "ん") || conjugation == "五段・ガ行" {
			pair = [2]string{"で" + pair[0][len("て"):], "で" + pair[1][len("て"):]}
		}
		short, full = append(short, e.Surface+pair[0]+"。"), append(full, e.Surface+pair[1]+"。")
	}
	contract := strings.NewReplacer("テイル", "テル", "デイル", "デル", "テイタ", "テタ", "デイタ", "デタ", "テイナイ", "テナイ", "デイナイ", "デナイ", "テイマ", "テマ", "デイマ", "デマ")
	var compared int
	var wrong []string
	for i := range short {
		a, b := contract.Replace(fallsOf(t, short[i])), contract.Replace(fallsOf(t, full[i]))
		if strings.ReplaceAll(a, "'", "") != strings.ReplaceAll(b, "'", "") {
			continue
		}
		if compared++; a != b {
			wrong = append(wrong, short[i]+a+" "+b)
		}
		if strings.Contains(a, "ッ'") {
			t.Errorf("%s: %s falls after ッ", short[i], a)
		}
	}
	t.Logf("%d verbs, %d compared, %d differ", len(short), compared, len(wrong))
	// The few that differ are spellings that the segmenter does not take for that verb.
	if 100*compared < 95*len(short) || 50*len(wrong) > compared {
		t.Errorf("%d verbs, %d compared, %d differ: %s", len(short), compared, len(wrong), wrong[:min(len(wrong), 60)])
	}
}

func TestChatLayoutAndNotation(t *testing.T) {
	expectRows(t, "testdata/everyday-talk.tsv", func(text, accepted string) bool {
		return slices.Equal(corpus.Kana(accepted), corpus.Kana(convert(t, converter(t), text, kana).Phonemes))
	})
}

func TestWhatSeparatesOnThePage(t *testing.T) {
	plain := strings.NewReplacer("'", "", "_", "")
	for text, want := range map[string]string{
		"【重要】明日":    "ジュウヨオ、ア",
		"(重要)を見る":   "ジュウヨオオ",
		"りんご・みかん":   "リンゴ/ミカン",
		"①準備②実行":    "イチ/ジュンビ、ニ/ジッコオ",
		"音声😊合成":     "オンセエ/ゴオセエ",
		"音声 合成":     "オンセエ/ゴオセエ",
		"第1章 はじめに":  "ショオ、ハジメニ",
		"■概要 本日は":   "ガイヨオ、ホンジツワ",
		"・りんご ・みかん": "リンゴ、ミカン",
		"手順1 本を開く":  "イチ、ホンオ",
	} {
		if got := plain.Replace(convert(t, converter(t), text, aquestalk).Phonemes); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want it to hold %s", text, got, want)
		}
	}
	for _, spaced := range []string{"2024 年 4 月 1 日に会う", "令和 6 年 12 月 20 日", "午後 3 時 10 分"} {
		got, want := convert(t, converter(t), spaced, aquestalk), convert(t, converter(t), strings.ReplaceAll(spaced, " ", ""), aquestalk)
		if got.Phonemes != want.Phonemes {
			t.Errorf("%s: got %s, want %s", spaced, got.Phonemes, want.Phonemes)
		}
	}
}

func TestFacesAndSignsAreReported(t *testing.T) {
	for _, face := range []string{"(^_^)", "m(_ _)m", "ヽ(´ー｀)ノ", "(つд⊂)", "(o^^o)", "(T_T)", "(*´艸｀)", "_(:3」∠)_", "orz", "T_T", ":-)", "^^;"} {
		r := convert(t, converter(t), "ねむい"+face+"またね", aquestalk)
		if len(r.Unread) != 1 || r.Unread[0].Text != face || strings.ReplaceAll(falls(r.Phonemes), "'", "") != "ネムイマタネ" {
			t.Errorf("%s: got %s, and unread %+v", face, r.Phonemes, r.Unread)
		}
	}
	for text, want := range map[string]int{"~10個": 1, "誤差<5": 1, "(月・祝)": 0, "(x^2)": 0, "Adobe XDで描く": 0} {
		if r := convert(t, converter(t), text, kana); len(r.Unread) != want {
			t.Errorf("%s: unread is %+v", text, r.Unread)
		}
	}
}

func TestRubyDropsTheBracketsOfAHint(t *testing.T) {
	expect(t, converter(t), phoneme.Options{Format: phoneme.FormatRuby}, `
		｜翔《かける》と翔 => <ruby>翔<rt>かける</rt></ruby>と<ruby>翔<rt>かける</rt></ruby>
		NISA（ニーサ）だ => <ruby>NISA<rt>にーさ</rt></ruby>だ
		見る(みる) => <ruby>見<rt>み</rt></ruby>る`)
}

func TestRomajiKeepsWordsApart(t *testing.T) {
	expect(t, converter(t), phoneme.Options{Format: phoneme.FormatRomaji}, `
		鳥山明 => toriyama akira
		言う => iu
		東京 => tōkyō
		豪雨 => gōu
		夕方 => yūgata`)
}
