package trainreading

import (
	"log/slog"
	"math"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/read/homograph"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

var small = settings{
	seed: 1, runs: 2, epochs: 8, choiceEpochs: 30, temperature: 1200, maxLoss: 16, wordRate: 0.5,
	choiceTemperature: 1500, choiceRate: 0.2, choiceLeast: 10, ownWeight: 1, withholdOneIn: 6,
}

// tiny is a lexicon that prefers a wrong reading of 角.
func tiny() *source.Source {
	src := &source.Source{Classes: source.Classes{{}, {POS: speech.Noun}}, Matrix: make([]int16, 4)}
	for cost, e := range [][2]string{{"角", "スミ"}, {"角", "カド"}, {"角", "ツノ"}, {"鹿", "シカ"}, {"街", "マチ"}, {"の", "ノ"}} {
		src.Entries = append(src.Entries, source.Entry{Surface: e[0], Spelled: e[1], Spoken: e[1], Class: 1, Cost: int16(300 * cost)})
	}
	for s := source.Period; s < source.StandInEnd; s++ {
		src.Entries = append(src.Entries, source.Entry{Surface: string(rune(s)), Class: 1})
	}
	return src
}

func compile(t testing.TB, src *source.Source) (*lexicon.Lexicon, []*source.Entry) {
	t.Helper()
	lex, sources, err := lexicon.Compile(src)
	if err != nil {
		t.Fatal(err)
	}
	return lex, sources
}

func tinyLore() *lore {
	return &lore{guesses: guesses{known: map[guessKey]*guessed{}}, templates: templates{"noun": {{}, {before: "街の"}}}}
}

func trainedOn(t *testing.T, s settings, src *source.Source) models {
	t.Helper()
	m, err := train(s, src, tinyLore(), []*sentence{fromHints("鹿の角《つの》"), fromHints("街の角《かど》"), fromHints("角《かど》")})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Words that no sentence has change the characters' codes, and so the order of the entries.
func TestModelsDoNotDependOnTheLayout(t *testing.T) {
	with := func(words ...[2]string) (m models, inOrder bool) {
		src := tiny()
		for _, w := range append(words, [2]string{"市", "シ"}, [2]string{"市", "イチ"}) {
			src.Entries = append(src.Entries, source.Entry{Surface: w[0], Spelled: w[1], Spoken: w[1], Class: 1, Cost: int16(-900 * (len(w[0]) - len("市")))})
		}
		lex, _ := compile(t, src)
		market, _ := lex.Find("市")
		corner, _ := lex.Find("角")
		s := defaults
		s.phrases, s.withholdOneIn = 0, math.MaxUint32 // or the further words would be learned from
		return trainedOn(t, s, src), market < corner
	}
	a, orderA := with()
	b, orderB := with([2]string{"市長", "シチョウ"}, [2]string{"市民", "シミン"})
	if orderA == orderB {
		t.Fatal("the two lexicons have one order, so the test shows nothing")
	}
	if a.costs != b.costs || a.usage != b.usage || a.homographs != b.homographs {
		t.Error("two trainings differ")
	}
}

func TestLearnsFromHints(t *testing.T) {
	m := trainedOn(t, small, tiny())
	lex, model := m.lex, m.homographs
	for text, want := range map[string]string{"鹿の角": "ツノ", "街の角": "カド", "角": "カド"} {
		u := &speech.Utterance{Text: text}
		words, _ := segment.New(lex).Words(nil, u, speech.Span{End: int32(len(text))}, nil)
		(&homograph.Chooser{Lexicon: lex, Weights: model}).Apply(u, words)
		if got := mora.Kana(u.Spoken(&words[len(words)-1])); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestAWordHoldsTogetherAgainstItsKanji(t *testing.T) {
	src := tiny()
	src.Entries = append(src.Entries, source.Entry{Surface: "街角", Spelled: "マチカド", Spoken: "マチカド", Class: 1, Cost: 9000, Rank: 10})
	lex, _ := compile(t, src)
	before := read.New(lex)
	if before.Chooser.Weights = ""; guard(before, guardedWords(src, tinyLore().templates, make([][]string, len(src.Classes)))) == nil {
		t.Error("the guard passes 街|角 read as マチスミ")
	}
	s := small
	s.epochs = 0 // so that nothing else mends it
	m := trainedOn(t, s, src)
	u, _ := m.analyzer().Analyze(t.Context(), "街角", read.Options{})
	if err := guard(m.analyzer(), m.guarded); err != nil || len(u.Words) != 1 {
		t.Errorf("%d words; %v", len(u.Words), err)
	}
}

// The guard of training, on the models as they are committed.
func TestFrequentWordsKeepTheirReadings(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads the whole lexicon")
	}
	t.Chdir("../../..")
	l, err := readLore()
	if err != nil {
		t.Fatal(err)
	}
	src, err := source.LoadUntrained()
	if err != nil {
		t.Fatal(err)
	}
	endings, err := src.Classes.Endings(l.endings)
	if err != nil {
		t.Fatal(err)
	}
	d, err := builtin.Open("", slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	if err := guard(read.New(d.Lexicon), guardedWords(src, l.templates, endings)); err != nil {
		t.Error(err)
	}
}

func TestAMadeSentenceKnowsWhereItsWordsAre(t *testing.T) {
	src := tiny()
	src.Entries = append(src.Entries, source.Entry{Surface: "街角", Spelled: "マチカド", Spoken: "マチカド", Class: 1, Rank: 10})
	src.Classes[1].Word = "*"
	g, err := newGrapher(src, tinyLore())
	if err != nil {
		t.Fatal(err)
	}
	m, model := newMaker(small, g), g.graphs([]*sentence{fromHints("鹿《しか》")})[0]
	texts := map[string]bool{}
	for range 20 {
		made := g.graphs([]*sentence{m.swapped(model)})[0]
		texts[made.text] = true
		for _, n := range made.nodes {
			span := made.span(n)
			if word := made.text[span.Start:span.End]; n.good == (word == "街" || word == "角") {
				t.Errorf("in %s, %s is good: %v", made.text, word, n.good)
			}
		}
	}
	if len(texts) != 2 || !texts["鹿"] || !texts["街角"] {
		t.Errorf("got %v", texts)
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
	gr, err := newGrapher(tiny(), tinyLore())
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, line string) {
		if len(line) > 300 || !utf8.ValidString(line) {
			t.Skip()
		}
		for _, g := range gr.graphs([]*sentence{fromHints(line), fromPairs(line), fromHints(expand(line)[0])}) {
			if !slices.IsSorted(g.starts) {
				t.Errorf("the units are out of order: %v", g.starts)
			}
		}
	})
}
