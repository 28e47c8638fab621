package segment

import (
	"log/slog"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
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
		for _, m := range lex.Morphs[c.Entry:][:c.Entries] {
			ending[c.End] = append(ending[c.End], node{m.RightID, reach(c.Start, m.LeftID) + int(m.Weight)})
		}
		total = reach(c.Start, 0) // the last is the separator
	}
	return total
}

// costOf adds up the costs along the path of sn.
func costOf(lex *lexicon.Lexicon, sn *sentence) (cost int) {
	var class int16
	for _, p := range sn.path {
		m := lex.Morphs[p.entry]
		class, cost = m.RightID, cost+lex.Connection(class, m.LeftID)+int(m.Weight)
	}
	return cost + lex.Connection(class, 0)
}

// kagome, with its dictionary of one sentence, finds the best path through any candidates.
func TestKagomeFindsTheBestPath(t *testing.T) {
	lex, random := builtinLexicon(t), rand.New(rand.NewPCG(1, 2))
	pieces := strings.Fields("の と で は し た ある 東京 都 大学 生 行 っ ロボット ヴ ー ア ン パン ぁ A 7 、 ・ 々 鑫 한 メジャーリーグベースボール")
	k, finder := newKagome(lex), lex.NewFinder()
	for i := range 600 {
		var text strings.Builder
		for range 1 + random.IntN([]int{4, 30, 300}[i%3]) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		sn := new(sentence)
		sn.Encode(lex, text.String(), speech.Span{End: int32(text.Len())})
		index := lex.BySurface
		if i%5 == 0 {
			index = lex.ByReading
		}
		candidates := finder.Find(nil, index, append(slices.Clip(sn.Codes), lexicon.Separator))
		if i%2 == 0 {
			candidates = finder.Prune(candidates)
		}
		want := cheapest(lex, candidates)
		if rest, cost := k.search(sn, candidates); cost != want || costOf(lex, sn) != want || len(rest) > 0 {
			t.Fatalf("%s: the cost is %d, and that of the path %d; want %d", &text, cost, costOf(lex, sn), want)
		}
		at := int32(0)
		for _, p := range sn.path {
			if p.Start != at || p.End <= at {
				t.Fatalf("%s: the path is broken at byte %d", &text, at)
			}
			at = p.End
		}
		if at != sn.Starts[len(sn.Codes)] {
			t.Fatalf("%s: the path ends at byte %d", &text, at)
		}
	}
}

func TestPruningKeepsTheBestPath(t *testing.T) {
	rows, err := corpus.Read("../../../phoneme/testdata/cases.tsv", 2)
	if err != nil {
		t.Fatal(err)
	}
	lex := builtinLexicon(t)
	finder, before, after := lex.NewFinder(), 0, 0
	for _, row := range rows {
		var w Window
		w.Encode(lex, row[1], speech.Span{End: int32(len(row[1]))})
		all := finder.Find(nil, lex.BySurface, append(w.Codes, lexicon.Separator))
		kept := finder.Prune(slices.Clone(all))
		if got, want := cheapest(lex, kept), cheapest(lex, all); got != want {
			t.Errorf("%s: the best path costs %d, and %d before pruning", row[1], got, want)
		}
		before, after = before+len(all), after+len(kept)
	}
	if after*10 > before*9 {
		t.Errorf("%d of %d candidates are left", after, before)
	}
}

func TestEveryPlaceIsOneCharacter(t *testing.T) {
	for start := range places {
		if got := len([]rune(string(places[start:]))); got != len(places)-start {
			t.Fatalf("from place %d there are %d characters", start, got)
		}
	}
}

func TestArraySizeIsEnough(t *testing.T) {
	k := newKagome(builtinLexicon(t))
	if k.grow(len(places)); len(k.dict.Index.Da) > arraySize {
		t.Errorf("the array has %d slots, and room for %d", len(k.dict.Index.Da), arraySize)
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
