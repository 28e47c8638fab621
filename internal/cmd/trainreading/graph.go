package trainreading

import (
	"slices"
	"sync"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// graph is the lattice of a sentence, with the paths that agree with its label.
type graph struct {
	origin     origin
	context    model.Context
	candidates []lexicon.Candidate
	marks      []mark      // of each candidate's entries in turn
	target     speech.Span // the places of the first piece
	active     bool        // it has been misread, or nearly
}

// mark holds the flags of a node.
type mark uint8

const (
	good      mark = 1 << iota // it is on a path that agrees with the label
	live                       // it has had a chance worth counting, with the label or without
	contested                  // the label has made a difference to that chance
	overruled                  // and a large one
	hopeless                   // it is kana, and so far behind that no training will bring it back
)

// spelling is a surface with a reading as spelled.
type spelling struct{ surface, reading string }

// preference is a row of preferred.tsv.
type preference struct {
	reading string
	inTalk  bool // and not in prose
}

// untrained is the lexicon that training starts from, in which no entry is idle.
type untrained struct {
	src       *source.Source
	lex       *lexicon.Lexicon
	sources   []*source.Entry // by entry
	preferred map[spelling]preference
	guesser   guess.Model
	guessed   sync.Map // from guessKey to guessed
}

type guessKey struct {
	surface string
	kind    guess.Kind
}

type guessed struct{ spoken, spelled []mora.Mora }

// grapher holds the scratch space of one goroutine.
type grapher struct {
	*untrained
	finder *lexicon.Finder
	window segment.Window

	*sentence
	starts        []int32 // the offset of each unit, and of the end; a separator is a unit with no text
	found, kept   []lexicon.Candidate
	nodes, before []node
	edges         []edge
	kana          []mora.Mora
}

// node is an entry at a place in the sentence.
type node struct {
	*lexicon.Candidate
	text  speech.Span
	entry int32
	good  bool
}

func (u *untrained) newGrapher() *grapher {
	finder := u.lex.NewFinder()
	finder.Margins = lexicon.Margins{Listed: 24000, Long: 72000, Unlisted: 13000} // the costs are still to be learned
	return &grapher{untrained: u, finder: finder}
}

// graph returns that of s, or nil if no path comes near its label.
func (g *grapher) graph(s *sentence) *graph {
	g.sentence, g.starts = s, g.starts[:0]
	var coded segment.Coded
	for rest := (speech.Span{End: int32(len(s.text))}); rest.Len() > 0; rest.Start = g.starts[len(g.starts)-1] {
		g.window.Encode(g.lex, s.text, rest)
		coded.Add(&g.window)
		g.starts = append(g.starts, g.window.Starts...)
	}
	if len(coded.Codes) == 0 || len(coded.Codes) > prefix.MaxChars {
		return nil
	}
	g.starts = append(g.starts, int32(len(s.text)))
	g.found = slices.DeleteFunc(g.finder.Find(g.found, g.lex.BySurface, coded.Codes), func(c lexicon.Candidate) bool {
		return c.End-c.Start > 1 && slices.ContainsFunc(s.pieces, func(p piece) bool { return p.withheld && p.Span == g.span(&c) })
	})
	g.kept, g.nodes = g.finder.Prune(g.kept, g.found, coded.Codes), g.nodes[:0]
	out := &graph{origin: s.origin}
	for i := range g.kept {
		c := &g.kept[i]
		c.Entries = max(c.Entries, 1) // a separator is a node too, of the class of a sentence's edge
		for entry := c.Entry; entry < c.Entry+int32(c.Entries); entry++ {
			g.nodes = append(g.nodes, node{Candidate: c, text: g.span(c), entry: entry})
		}
		if len(s.pieces) > 0 && g.span(c) == s.pieces[0].Span {
			out.target = speech.Span{Start: int32(c.Start), End: int32(c.End)}
		}
	}
	const beam = 3
	if !g.align(0) && !g.align(beam) {
		return nil
	}
	if s.origin != written {
		g.prefer()
	}
	g.narrow()
	scorer := model.Scorer{Lexicon: g.lex}
	scorer.SetContext(coded.Codes, coded.Gaps, g.found)
	out.context, out.candidates, out.marks = scorer.Context, slices.Clone(g.kept), make([]mark, len(g.nodes))
	for i, n := range g.nodes {
		if n.good {
			out.marks[i] = good
		}
	}
	return out
}

func (g *grapher) span(c *lexicon.Candidate) speech.Span {
	return speech.Span{Start: g.starts[c.Start], End: g.starts[c.End]}
}

// reading returns that of n, in two forms of one length. They are valid until the next call.
func (g *grapher) reading(n *node) (spoken, spelled []mora.Mora) {
	r, surface := &g.lex.Records[n.entry], g.text[n.text.Start:n.text.End]
	switch {
	case r.Traits&lexicon.Unlisted != 0:
		spoken, spelled = g.guess(guessKey{surface, guess.KindOf(g.lex.Grammar[g.lex.Records[n.entry].Class].POS)})
	case r.SpokenLen > 0:
		spoken, spelled = g.lex.Spoken(r), g.lex.Spelled(r)
	default:
		g.kana, _ = mora.Append(g.kana[:0], surface)
		spoken = g.kana
	}
	if len(spelled) != len(spoken) {
		spelled = spoken
	}
	return spoken, spelled
}

func (u *untrained) guess(key guessKey) (spoken, spelled []mora.Mora) {
	known, _ := u.guessed.Load(key)
	r, ok := known.(guessed)
	if !ok {
		if best := u.guesser.Readings(key.surface, key.kind, segment.GuessBeam); len(best) > 0 {
			r = guessed{best[0].AppendSpoken(nil), mora.Must(best[0].Kana())}
		}
		u.guessed.Store(key, r)
	}
	return r.spoken, r.spelled
}

// graphs returns those of sentences, in order.
func (u *untrained) graphs(sentences []*sentence) []*graph {
	all := make([]*graph, len(sentences))
	inParallel(len(all), u.newGrapher, func(g *grapher, i int) { all[i] = g.graph(sentences[i]) })
	return slices.DeleteFunc(all, func(g *graph) bool { return g == nil })
}
