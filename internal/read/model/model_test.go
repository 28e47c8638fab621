package model_test

import (
	"slices"
	"testing"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/lexicontest"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
)

// look returns a scorer of text that has the last 角 in view.
func look(lex *lexicon.Lexicon, text string) (*model.Scorer, []lexicon.Candidate) {
	var w segment.Window
	var coded segment.Coded
	for rest := (speech.Span{End: int32(len(text))}); rest.Len() > 0; rest.Start = w.Starts[len(w.Codes)] {
		w.Encode(lex, text, rest)
		coded.Add(&w)
	}
	s, found := &model.Scorer{Lexicon: lex, Explains: true}, lex.NewFinder().Find(nil, lex.BySurface, coded.Codes)
	s.SetContext(coded.Codes, coded.Gaps, found)
	corner, _ := lex.Find("角")
	found = slices.DeleteFunc(found, func(c lexicon.Candidate) bool { return c.Entry != corner })
	found = found[len(found)-1:]
	s.Look(&found[0])
	return s, found
}

func TestAWeightOfContextGoesToOneReadingInOnePlace(t *testing.T) {
	lex := lexicontest.New(t, "角 カド 100", "角 ツノ 900", "鹿 シカ 0", "街 マチ 0", "の ノ 0")
	corner, _ := lex.Find("角")
	horn := corner + 1
	lex.Records[horn].Traits |= lexicon.Contextual
	s, _ := look(lex, "鹿の角")
	facts := s.Facts()
	deer := facts[slices.Index(s.Origins(), model.Origin{Clue: model.NearWord, Start: 0, End: 1})]
	learned := weights.BuildSketch(map[uint32]map[weights.Feature]int16{lex.Lemma(horn): {deer: -2000}})
	for text, want := range map[string]int16{"鹿の角": -1100, "街の鹿の角": -1100, "街の角": 900, "鹿の。角": 900, "角の鹿": 900} {
		s, found := look(lex, text)
		s.Weights = learned
		if nodes := s.AppendNodes(nil, found); nodes[0].Cost != 100 || nodes[1].Cost != want {
			t.Errorf("%s: カド costs %d and ツノ %d, want 100 and %d", text, nodes[0].Cost, nodes[1].Cost, want)
		}
	}
}

func TestASpaceIsSeenThoughItIsNoUnit(t *testing.T) {
	lex := lexicontest.New(t, "角 カド 0", "街 マチ 0")
	joined, _ := look(lex, "街角")
	apart, _ := look(lex, "街 角")
	if slices.Equal(joined.Shape(), apart.Shape()) {
		t.Error("the features are the same")
	}
}
