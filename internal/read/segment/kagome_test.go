package segment

import (
	"maps"
	"unicode/utf16"

	"github.com/ikawaha/kagome-dict/dict"
	"github.com/ikawaha/kagome/v2/tokenizer/lattice"

	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

var pieces = strings.Fields("の と で は し た ある 東京 都 大学 生 行 っ ロボット ヴ ー ア ン パン ぁ A 7 、 ・ 々 鑫 한 メジャーリーグベースボール")

func randomSentence(lex *lexicon.Lexicon, random *rand.Rand, most int) (string, *sentence) {
	var text strings.Builder
	for range 1 + random.IntN(most) {
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	sn := new(sentence)
	sn.Encode(lex, text.String(), speech.Span{End: int32(text.Len())})
	return text.String(), sn
}

func morph(r lexicon.Record) dict.Morph {
	return dict.Morph{LeftID: r.Class, RightID: r.Class, Weight: r.Cost}
}

// stockDictionary is an ordinary dictionary of kagome's, built by its own builder, with
// its own unknown words. It has every surface of the lexicon that the sentences hold.
func stockDictionary(t *testing.T, lex *lexicon.Lexicon, sentences []*sentence) *dict.Dict {
	outlines := map[string]lexicon.Outline{}
	for _, sn := range sentences {
		for _, c := range lex.NewFinder().Find(nil, lex.BySurface, append(slices.Clip(sn.Codes), lexicon.Separator)) {
			if c.Entry != 0 && c.Entry != lex.KatakanaEntry() {
				outlines[string(utf16.Decode(sn.Codes[c.Start:c.End]))] = c.Outline
			}
		}
	}
	const other, katakana = 0, 1
	classes := int64(len(lex.Grammar))
	d := &dict.Dict{
		Connection:   dict.ConnectionTable{Row: classes, Col: classes, Vec: lex.Matrix},
		CharCategory: make([]byte, 0x10000),
		InvokeList:   []bool{other: false, katakana: true}, GroupList: []bool{other: false, katakana: true},
		UnkDict: dict.UnkDict{Morphs: dict.Morphs{morph(lex.Records[lex.KatakanaEntry()])}},
	}
	for r := range d.CharCategory {
		if cjk.IsKatakana(rune(r)) {
			d.CharCategory[r] = katakana
		}
	}
	var keys []string
	for _, key := range slices.Sorted(maps.Keys(outlines)) {
		for _, r := range lex.Records[outlines[key].Entry:][:outlines[key].Entries] {
			keys, d.Morphs = append(keys, key), append(d.Morphs, morph(r))
		}
	}
	var err error
	if d.Index, err = dict.BuildIndexTable(keys); err != nil {
		t.Fatal(err)
	}
	return d
}

func TestPathCostsTheSameAsStockKagomes(t *testing.T) {
	lex, random := builtinLexicon(t), rand.New(rand.NewPCG(3, 4))
	var sentences []*sentence
	for i := range 400 {
		_, sn := randomSentence(lex, random, []int{4, 30, 300}[i%3])
		sentences = append(sentences, sn)
	}
	stock, k, finder := stockDictionary(t, lex, sentences), newKagome(lex), lex.NewFinder()
	for _, sn := range sentences {
		text := string(utf16.Decode(sn.Codes))
		la := lattice.New(stock, nil)
		la.Build(text)
		la.Forward(lattice.Normal)
		la.Backward(lattice.Normal)
		want := int(la.Output[0].Cost)
		la.Free()
		codes := append(slices.Clip(sn.Codes), lexicon.Separator)
		k.search(sn, withoutContext(lex, codes, finder.Find(nil, lex.BySurface, codes)))
		if got := costOf(lex, sn); got != want {
			t.Errorf("%q: the path costs %d, and stock kagome's %d", text, got, want)
		}
	}
}

// withoutContext gives the nodes their fixed costs alone.
func withoutContext(lex *lexicon.Lexicon, codes []uint16, candidates []lexicon.Candidate) graph {
	scorer := model.Scorer{Lexicon: lex}
	scorer.SetContext(codes, nil, candidates)
	return graph{candidates, scorer.AppendNodes(nil, candidates)}
}

// costOf adds up the costs along the path of sn.
func costOf(lex *lexicon.Lexicon, sn *sentence) (cost int) {
	var class int16
	for _, p := range sn.path {
		r := lex.Records[p.entry]
		class, cost = r.Class, cost+lex.Connection(class, r.Class)+int(r.Cost)
	}
	return cost + lex.Connection(class, 0)
}

func hasUnlisted(lex *lexicon.Lexicon, sn *sentence) bool {
	return slices.ContainsFunc(sn.path, func(p step) bool { return lex.Records[p.entry].Traits&lexicon.Unlisted != 0 })
}

// kagome, with its dictionary of one sentence, finds the best path through any candidates.
func TestKagomeFindsTheBestPath(t *testing.T) {
	lex, random := builtinLexicon(t), rand.New(rand.NewPCG(1, 2))
	k, finder := newKagome(lex), lex.NewFinder()
	for i := range 600 {
		text, sn := randomSentence(lex, random, []int{4, 30, 300}[i%3])
		index := lex.BySurface
		if i%5 == 0 {
			index = lex.ByReading
		}
		codes := append(slices.Clip(sn.Codes), lexicon.Separator)
		candidates := finder.Find(nil, index, codes)
		if i%2 == 0 {
			candidates = finder.Prune(nil, candidates, codes)
		}
		want := cheapest(lex, candidates)
		if rest, cost := k.search(sn, withoutContext(lex, codes, candidates)); cost != want || costOf(lex, sn) != want && !hasUnlisted(lex, sn) || len(rest.candidates)+len(rest.nodes) > 0 {
			t.Fatalf("%s: the cost is %d, and that of the path %d; want %d", text, cost, costOf(lex, sn), want)
		}
		at := int32(0)
		for _, p := range sn.path {
			if p.Start != at || p.End <= at {
				t.Fatalf("%s: the path is broken at byte %d", text, at)
			}
			at = p.End
		}
		if at != sn.Starts[len(sn.Codes)] {
			t.Fatalf("%s: the path ends at byte %d", text, at)
		}
	}
}

func TestEveryPlaceIsOneCharacter(t *testing.T) {
	for start := range len(places) {
		if got := len([]rune(places[start:])); got != len(places)-start {
			t.Fatalf("from place %d there are %d characters", start, got)
		}
	}
}
