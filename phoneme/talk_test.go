package phoneme_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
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

// Wherever the two are read as the same verb, a contraction falls where its full form does.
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
	if 100*compared < 95*len(short) || 100*len(wrong) > compared {
		t.Errorf("%d verbs, %d compared, %d differ: %s", len(short), compared, len(wrong), wrong[:min(len(wrong), 60)])
	}
}
