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
		"^ハ[シ]ヲ#ワ[タッタ$":   "ハシ'オ ワタッタ",
		"^キョ]ーワ?_ア]メ$":    "キョ'オワ ア'メ",
		"ハシ'オ/ワタッタ'、ア'メ？": "ハシ'オ ワタッタ ア'メ",
		"^]ア$":            "",
		"^ーア$":            "",
		"^橋$":             "",
	} {
		morae, err := parseLabel(label)
		if got := strings.Join(phrases(morae), " "); got != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q, %v; want %q", label, got, err, want)
		}
	}
}

func FuzzParseLabel(f *testing.F) {
	f.Add("^ハ[シ]ヲ#ワ[ター_ン?$")
	f.Fuzz(func(t *testing.T, label string) {
		if morae, err := parseLabel(label); err == nil && len(morae) > 0 && !morae[0].starts {
			t.Errorf("%q starts inside a phrase", label)
		}
	})
}

func made(t *testing.T, spec string, labels ...string) sentence {
	t.Helper()
	s := sentence{analysis: speechtest.Parse(spec), corpus: jsut}
	for _, text := range labels {
		morae, err := parseLabel(text)
		if err != nil {
			t.Fatal(err)
		}
		s.labels = append(s.labels, label{morae, trust{whole: 1}})
	}
	s.clauses = s.examples()
	return s
}

const rain = "雨/アメ/1 が/ガ/助詞,格助詞,一般/0 町/マチ/2 に/ニ/助詞,格助詞,一般/0 降る/フル/動詞,自立/基本形/1"

func TestMisreadWordIsLeftOpen(t *testing.T) {
	var open []bool
	for _, n := range made(t, rain, "^ア]メガ#チョ]ーナイニ#フ]ル$").clauses[0] {
		open = append(open, !slices.Contains(n.right, 0))
	}
	if want := []bool{false, true, false}; !slices.Equal(open, want) {
		t.Errorf("open words: %v, want %v", open, want)
	}
}

func TestTrainOverrulesTheRules(t *testing.T) {
	sentences := slices.Repeat([]sentence{made(t, rain, "^ア]メガ#マ[チニフ]ル$")}, 30)
	s := defaults
	s.bits = 10
	m := train(sentences, s)
	if m != train(sentences, s) {
		t.Error("two runs with one seed differ")
	}
	for model, want := range map[accent.Model]float64{"": 40, m: 100} {
		var got tally
		if got.add(model, &sentences[0], io.Discard); got.phrases.percent() != want {
			t.Errorf("a model of %d bytes scores %v, want %v", len(model), got.phrases.percent(), want)
		}
	}
}

func TestEitherLabelIsRight(t *testing.T) {
	const parted, joined = "ア'メガ/マチ'ニ/フ'ル", "ア'メガ/マチ'ニフル"
	allowed := func(labels ...string) (n int) {
		for _, weight := range made(t, rain, labels...).clauses[0][2].right {
			if weight > 0 {
				n++
			}
		}
		return n
	}
	if a, b, both := allowed(parted), allowed(joined), allowed(parted, joined); both != a+b {
		t.Errorf("the labels allow %d and %d arcs, and together %d", a, b, both)
	}
}
