package trainaccent

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/speech/speechtest"
)

func TestParseLabel(t *testing.T) {
	for label, want := range map[string]string{
		"^ハ[シ]ヲ#ワ[タッタ$": "ハシ'オ ワタッタ",
		"^キョ]ーワ?_ア]メ$":  "キョ'オワ ア'メ",
		"^]ア$":          "",
		"^ーア$":          "",
		"^橋$":           "",
	} {
		beats, err := parseLabel(label)
		if got := strings.Join(phrases(beats), " "); got != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q, %v; want %q", label, got, err, want)
		}
	}
}

func FuzzParseLabel(f *testing.F) {
	f.Add("^ハ[シ]ヲ#ワ[ター_ン?$")
	f.Fuzz(func(t *testing.T, label string) {
		if beats, err := parseLabel(label); err == nil && len(beats) > 0 && !beats[0].starts {
			t.Errorf("%q starts inside a phrase", label)
		}
	})
}

func made(t *testing.T, spec, label string) sentence {
	t.Helper()
	s, err := newSentence(speechtest.Parse(spec), label)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

const rain = "雨/アメ/1 が/ガ/助詞,格助詞,一般/0 町/マチ/2 に/ニ/助詞,格助詞,一般/0 降る/フル/動詞,自立/基本形/1"

func TestMisreadWordIsLeftOpen(t *testing.T) {
	var open []bool
	for _, n := range made(t, rain, "^ア]メガ#チョ]ーナイニ#フ]ル$").clauses[0] {
		open = append(open, !slices.Contains(n.right, false))
	}
	if want := []bool{false, false, true, false, false}; !slices.Equal(open, want) {
		t.Errorf("open words: %v, want %v", open, want)
	}
}

func TestTrainOverrulesTheRules(t *testing.T) {
	sentences := slices.Repeat([]sentence{made(t, rain, "^ア[メ]ガ#マ[チニフ]ル$")}, 30)
	s := defaults
	s.bits = 10
	m := train(sentences, s)
	if m != train(sentences, s) {
		t.Error("two runs with one seed differ")
	}
	for model, want := range map[accent.Model]float64{"": 0, m: 100} {
		var got tally
		if got.add(model, &sentences[0], io.Discard); got.f1() != want {
			t.Errorf("a model of %d bytes scores %v, want %v", len(model), got.f1(), want)
		}
	}
}
