package trainreading

import (
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/lexicontest"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// tiny is a lexicon that prefers a wrong reading of 角.
func tiny(t testing.TB, more ...string) *source.Source {
	return lexicontest.Source(t, append(more, "角 スミ 0", "角 カド 300", "角 ツノ 600", "鹿 シカ 900", "街 マチ 1200", "の ノ 1500")...)
}

func trainedOn(t *testing.T, src *source.Source, lines ...string) models {
	t.Helper()
	in := &material{templates: map[string][]template{"noun": {{before: "鹿の"}}, "talk": {{after: "の"}}}}
	for _, line := range slices.Repeat(lines, 10) {
		in.sentences = append(in.sentences, fromHints(line))
	}
	m, err := train(defaults, src, in)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// words returns the readings of the words of text, with a space between them.
func words(t *testing.T, m models, text string) string {
	t.Helper()
	u, err := m.analyzer().Analyze(t.Context(), text, read.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var all []string
	for i := range u.Words {
		all = append(all, mora.Kana(u.Spoken(&u.Words[i])))
	}
	return strings.Join(all, " ")
}

var corners = []string{"鹿の角《つの》", "街の角《かど》", "角《かど》"}

func TestContextChoosesAReading(t *testing.T) {
	m := trainedOn(t, tiny(t), corners...)
	for text, want := range map[string]string{"鹿の角": "シカ ノ ツノ", "街の角": "マチ ノ カド", "角": "カド"} {
		if got := words(t, m, text); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestContextMovesABorder(t *testing.T) {
	m := trainedOn(t, tiny(t, "街角 ガイカク 1000"), "鹿の街角《がいかく》", "街の街角《まちかど》")
	for text, want := range map[string]string{"鹿の街角": "シカ ノ ガイカク", "街の街角": "マチ ノ マチ カド"} {
		if got := words(t, m, text); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestAFrequentWordHoldsTogetherWithNoSentence(t *testing.T) {
	src := tiny(t, "街角 マチカド 2500")
	src.Entries[0].Rank = 10
	if got := words(t, models{src: src}, "街角"); got != "マチ スミ" {
		t.Fatalf("untrained, it is %s, so the test shows nothing", got)
	}
	if got := words(t, trainedOn(t, src), "街角"); got != "マチカド" {
		t.Errorf("got %s", got)
	}
}

// A feature must not depend on a character's code, or a new row of words.tsv would spoil the model.
func TestAModelOutlivesAChangeOfCodes(t *testing.T) {
	m := trainedOn(t, tiny(t), corners...)
	code := func() uint16 {
		lex, _, _ := lexicon.Compile(m.src)
		return lex.Codes['鹿']
	}
	before := code()
	m.src.Entries = append(m.src.Entries, lexicontest.Source(t, "市 シ 0", "市市 シシ 0").Entries[:2]...)
	if code() == before {
		t.Fatal("the code is the same, so the test shows nothing")
	}
	if got := words(t, m, "鹿の角"); got != "シカ ノ ツノ" {
		t.Errorf("got %s", got)
	}
}

func TestTrainingIsRepeatable(t *testing.T) {
	a, b := trainedOn(t, tiny(t), corners...), trainedOn(t, tiny(t), corners...)
	if a.costs != b.costs || a.usage != b.usage || a.context != b.context {
		t.Error("two trainings differ")
	}
}

func TestChancesAreThoseOfAllPaths(t *testing.T) {
	c := crf{connections: &connections{pos: make([]speech.POS, 2), byClass: []float32{1, 1, 1, 0.5}}}
	c.byPOS[0] = 1
	// One long word, or two short ones whose connection halves their odds.
	loss := c.loss([]arc{{0, 1, 1, false, 0}, {0, 2, 1, true, 1}, {1, 2, 1, false, 0}, {2, 3, 0, true, 0}})
	if long := math.Exp(-1) / (math.Exp(-1) + 0.5); math.Abs(c.all[1]-long) > 1e-6 || math.Abs(loss+math.Log(long)) > 1e-6 || c.labelled[0] != 0 {
		t.Errorf("the loss is %v, the chances %v, and with the label %v", loss, c.all, c.labelled)
	}
}

func TestLabelsSettleTheirKind(t *testing.T) {
	const disputed = "\t方\t?ホウ/カタ/ホウ/5\t"
	labels := map[place]string{{"a", 0, 1}: "カタ", {"b", 0, 1}: "カタ"}
	last := func() string {
		var lines []line
		for _, id := range []string{"a", "b", "c"} {
			l, _ := parseLine(id+disputed, labels)
			lines = append(lines, l)
		}
		settle(lines)
		return lines[2].tokens[0].reading
	}
	if got := last(); got != "カタ" {
		t.Errorf("after two labels that agree: %q", got)
	}
	if labels[place{"b", 0, 1}] = "ホウ"; last() != "" {
		t.Errorf("after two that differ: %q", last())
	}
}

func TestExpand(t *testing.T) {
	if got, want := expand("{a,b,c}の{x,}。"), []string{"aのx。", "bの。", "cのx。"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestPhonesToKana(t *testing.T) {
	if got := phonesToKana([]string{"hy", "a", "cl", "p", "o", "N", "o"}); got != "ヒャッポンオ" {
		t.Errorf("got %s", got)
	}
}

func FuzzLabels(f *testing.F) {
	f.Add("鹿の角《つの》、3本")
	f.Add("鹿/しか の/の 3/3 角/つの")
	f.Add("id\t鹿\tシカ\tcontent\t角\t?ツノ/カド/カク/5\t")
	u := &untrained{src: tiny(f)}
	var err error
	if u.lex, u.sources, err = lexicon.Compile(u.src); err != nil {
		f.Fatal(err)
	}
	g := u.newGrapher()
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) > 300 || !utf8.ValidString(text) {
			t.Skip()
		}
		l, _ := parseLine(text, nil)
		settle([]line{l})
		for _, s := range []*sentence{fromHints(text), fromPairs(text), fromHints(expand(text)[0]), fromTokens(l.tokens)} {
			if g.graph(s) != nil && !slices.IsSorted(g.starts) {
				t.Errorf("the units are out of order: %v", g.starts)
			}
		}
	})
}
