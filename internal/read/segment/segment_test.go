package segment

import (
	"log/slog"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/speech"
)

var dictionaries = sync.OnceValues(func() (*builtin.Dictionaries, error) {
	return builtin.Open("", slog.New(slog.DiscardHandler))
})

func builtinLexicon(t *testing.T) *lexicon.Lexicon {
	t.Helper()
	d, err := dictionaries()
	if err != nil {
		t.Fatal(err)
	}
	return d.Lexicon
}

// cheapest is the Viterbi algorithm written plainly, over the candidates of one sentence.
func cheapest(lex *lexicon.Lexicon, candidates []lexicon.Candidate) int {
	type node struct {
		class int16
		cost  int
	}
	ending, total := map[uint16][]node{0: {{}}}, 0
	reach := func(start uint16, class int16) int {
		least := math.MaxInt32
		for _, n := range ending[start] {
			least = min(least, n.cost+lex.Connection(n.class, class))
		}
		return least
	}
	for _, c := range candidates {
		for _, r := range lex.Records[c.Entry:][:c.Entries] {
			ending[c.End] = append(ending[c.End], node{r.Class, reach(c.Start, r.Class) + int(r.Cost) + int(c.Extra)*lexicon.ExtraUnit})
		}
		total = reach(c.Start, 0) // the last is the separator
	}
	return total
}

func TestPruningSeldomLosesTheBestPath(t *testing.T) {
	cases, err := os.ReadFile("../../../phoneme/testdata/cases.tsv")
	if err != nil {
		t.Fatal(err)
	}
	lex := builtinLexicon(t)
	finder, before, after := lex.NewFinder(), 0, 0
	var lost []string
	for _, row := range table.Rows(string(cases)) {
		var w Window
		w.Encode(lex, row[1], speech.Span{End: int32(len(row[1]))})
		codes := append(w.Codes, lexicon.Separator)
		all := finder.Find(nil, lex.BySurface, codes)
		kept := slices.DeleteFunc(finder.Prune(nil, all, codes), func(c lexicon.Candidate) bool { return c.Extra != 0 })
		if cheapest(lex, kept) != cheapest(lex, all) {
			lost = append(lost, row[1])
		}
		before, after = before+len(all), after+len(kept)
	}
	if after*10 > before*9 || len(lost) > 2 {
		t.Errorf("%d of %d candidates are left, and the best path is lost in %s", after, before, lost)
	}
}

// Wherever a long sentence is cut, the word after the cut still sees the one before it.
func TestCutsChangeNoWord(t *testing.T) {
	const phrase, times = "奈良市はとても広いという", 60
	s := New(builtinLexicon(t))
	entries := func(text string) (list []int32) {
		words, _ := s.Words(nil, &speech.Utterance{Text: text}, speech.Span{End: int32(len(text))}, nil)
		for _, w := range words {
			list = append(list, w.Entry)
		}
		return list
	}
	for shift := range utf8.RuneCountInString(phrase) {
		lead := strings.Repeat("、", shift+1)
		short, long := entries(lead + strings.Repeat(phrase, 3))[len(lead)/len("、"):], entries(lead + strings.Repeat(phrase, times))[len(lead)/len("、"):]
		n := len(short) / 3
		if want := slices.Concat(short[:n], slices.Repeat(short[n:2*n], times-2), short[2*n:]); !slices.Equal(long, want) {
			t.Errorf("after %d commas, the words differ from those of a short sentence", shift+1)
		}
	}
}

// Users' words are judged by comparing the costs of two lattices, so those may leave out no weight.
func TestTheCostOfWordsHasTheWeightsOfAWordWithNoRival(t *testing.T) {
	const text = "冷蔵庫"
	s := New(builtinLexicon(t))
	cost := func() int {
		_, cost := s.Words(nil, &speech.Utterance{Text: text}, speech.Span{End: int32(len(text))}, nil)
		return cost
	}
	weighed := cost()
	if s.Scorer.Weights = ""; cost() == weighed {
		t.Errorf("the cost is %d with the weights of context and without", weighed)
	}
}
