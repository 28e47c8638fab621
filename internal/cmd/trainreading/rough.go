package trainreading

import (
	"iter"
	"math"
	"slices"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
)

// roughLattice is a window as pruning sees it.
type roughLattice struct {
	links []link // in order of their starts
	needs []need
}

// link is a candidate with its estimate. One with no length stands for a place.
type link struct {
	start, end uint8
	work       uint8 // what keeping it costs the segmenter; zero if it is needed, or its text is made up
	estimate   int32
	surface    int32 // its first entry, or zero for a stand-in, whose estimate is fixed
}

// need is a link that has a chance of being on the reader's path, and the margin that pruning gives it.
type need struct {
	link
	margin, chance float32
}

// roughSearch finds the best paths by the estimates, as lexicon.Finder.Prune does, and keeps their links.
type roughSearch struct {
	corrections   []float32 // by link.surface
	before, after [256]float32
	from, to      [256]*link
	onBest        [256]bool
}

func (s *roughSearch) cost(l *link) float32 { return float32(l.estimate) + s.corrections[l.surface] }

func (s *roughSearch) run(links []link) {
	end := links[len(links)-1].end
	for i := range end + 1 {
		s.before[i], s.after[i], s.onBest[i] = math.MaxFloat32, math.MaxFloat32, false
	}
	s.before[0], s.after[end], s.onBest[0] = 0, 0, true
	for i := range links {
		if l := &links[i]; s.before[l.start]+s.cost(l) < s.before[l.end] {
			s.before[l.end], s.from[l.end] = s.before[l.start]+s.cost(l), l
		}
		if l := &links[len(links)-1-i]; s.after[l.end]+s.cost(l) < s.after[l.start] {
			s.after[l.start], s.to[l.start] = s.after[l.end]+s.cost(l), l
		}
	}
	for at := end; at > 0; at = s.from[at].start {
		s.onBest[at] = true
	}
}

// gap returns how far the best path through l is behind the best of all.
func (s *roughSearch) gap(l *link) float32 {
	return s.before[l.start] + s.cost(l) + s.after[l.end] - s.after[0]
}

// detour yields the gradient of the gap of l: 1 for each surface of its path, and -1 for each that the best has instead.
func (s *roughSearch) detour(l *link) iter.Seq2[int32, float32] {
	return func(yield func(int32, float32) bool) {
		more := true
		give := func(l *link, sign float32) { more = more && (l.surface == 0 || yield(l.surface, sign)) }
		give(l, 1)
		start, end := l.start, l.end
		for ; !s.onBest[start]; start = s.from[start].start {
			give(s.from[start], 1)
		}
		for ; !s.onBest[end]; end = s.to[end].end {
			give(s.to[end], 1)
		}
		for ; end > start; end = s.from[end].start {
			give(s.from[end], -1)
		}
	}
}

// teacher reads with wide margins, to see what pruning has to keep. It is the scratch space of one goroutine.
type teacher struct {
	crf
	lex         *lexicon.Lexicon
	finder      *lexicon.Finder
	scorer      model.Scorer
	window      segment.Window
	coded       segment.Coded
	found, kept []lexicon.Candidate
	nodes       []model.Node
	arcs        []arc
	features    map[int32]weights.Feature // of each link.surface
}

func newTeacher(lex *lexicon.Lexicon, context weights.Sketch, c *connections) *teacher {
	t := &teacher{crf: crf{connections: c}, lex: lex, finder: lex.NewFinder(), scorer: model.Scorer{Lexicon: lex, Weights: context}, features: map[int32]weights.Feature{}}
	t.finder.Margins.Listed, t.finder.Margins.Long = 14000, 42000
	return t
}

// writtenWeight is that of a line of data/sentences, which stands for a whole kind of hard sentence.
const writtenWeight = 10

// lattices returns one for each window of s.
func (t *teacher) lattices(s *sentence) (all []roughLattice) {
	for rest := (speech.Span{End: int32(len(s.text))}); rest.Len() > 0; rest.Start = t.window.Starts[len(t.window.Codes)] {
		t.window.Encode(t.lex, s.text, rest)
		t.read()
		l := roughLattice{links: make([]link, len(t.found))}
		for i := range t.found {
			if l.links[i] = t.link(&t.found[i]); s.origin.isText() {
				l.links[i].work = t.work(&t.found[i])
			}
		}
		t.addNeeds(&l)
		for i := 0; i < len(l.needs) && s.origin == written; i++ {
			l.needs[i].chance *= writtenWeight
		}
		all = append(all, l)
	}
	return all
}

// read finds the candidates of t.window, and the chances of the nodes of those that are kept.
func (t *teacher) read() {
	t.coded.Reset()
	t.coded.Add(&t.window)
	t.found = t.finder.Find(t.found, t.lex.Index(t.window.ByReading()), t.coded.Codes)
	t.kept = t.finder.Prune(t.kept, t.found, t.coded.Codes)
	t.kept[len(t.kept)-1].Entries = 1 // the separator is a node too
	t.scorer.SetContext(t.coded.Codes, t.coded.Gaps, t.found)
	t.nodes, t.arcs = t.scorer.AppendNodes(t.nodes[:0], t.kept), t.arcs[:0]
	for _, c := range t.kept {
		for _, n := range t.nodes[len(t.arcs):][:c.Entries] {
			t.arcs = append(t.arcs, arc{c.Start, c.End, n.Class, true, float32(n.Cost) / model.Nat})
		}
	}
	t.loss(t.arcs)
}

func (t *teacher) link(c *lexicon.Candidate) link {
	l := link{start: uint8(c.Start), end: uint8(c.End), estimate: int32(c.Estimate) + int32(c.Extra)*lexicon.ExtraUnit}
	if t.lex.Records[c.Entry].SpokenLen == 0 {
		return l
	}
	if l.surface = c.Entry; t.features[c.Entry] == 0 {
		var key []rune
		for _, code := range t.coded.Codes[c.Start:c.End] {
			key = append(key, t.lex.Char(code))
		}
		t.features[c.Entry] = lexicon.PruningFeature(string(key), t.window.ByReading())
	}
	return l
}

// work returns link.work for c. The entries of a word with kanji have their surroundings to be weighed.
func (t *teacher) work(c *lexicon.Candidate) uint8 {
	const own, mostEntries = 3, 40
	if t.scorer.HasKanji(c.Start, c.End) {
		return own + 3*min(c.Entries, mostEntries)
	}
	return own + min(c.Entries, mostEntries)
}

// addNeeds sets l.needs. A word with a wider margin than the usual needs the places at its ends too.
func (t *teacher) addNeeds(l *roughLattice) {
	const leastChance = 0.01 // which keeps the rivals that a confidence depends on
	var borders [256]float32 // their chances
	var needed [256]bool
	chances := t.all
	for _, c := range t.kept {
		n := need{link: t.link(&c), margin: lexicon.ListedMargin}
		for _, chance := range chances[:c.Entries] {
			n.chance += float32(chance)
		}
		if chances = chances[c.Entries:]; !(n.chance >= leastChance) {
			continue
		}
		if t.lex.Records[c.Entry].Traits&lexicon.Unlisted != 0 {
			n.margin = lexicon.UnlistedMargin
		} else if c.End-c.Start > 1 && lexicon.IsKanji(t.coded.Codes[c.Start]) {
			n.margin = lexicon.LongMargin
		}
		if borders[n.end] += n.chance; n.margin != lexicon.ListedMargin {
			needed[n.start], needed[n.end] = true, true
		}
		l.needs = append(l.needs, n)
		if i := slices.Index(t.found, c); i >= 0 {
			l.links[i].work = 0
		}
	}
	for at := 1; at < len(t.coded.Codes); at++ {
		if needed[at] {
			l.needs = append(l.needs, need{link{start: uint8(at), end: uint8(at)}, lexicon.ListedMargin, borders[at]})
		}
	}
}
