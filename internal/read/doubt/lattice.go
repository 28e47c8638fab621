package doubt

import (
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/read/model"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

const (
	// maxGap is how far behind the best a path can be and still count as a rival.
	maxGap = 8 * model.Nat
	// A rival rejoins the best path within so many words, and at most so many rivals start at one place.
	maxDetour, maxRivals = 4, 8
)

// lattice is the segmenter's, with the idle entries too. kagome tells only of the
// best path, so this runs Viterbi from both ends, which gives the best path through each node.
type lattice struct {
	lex     *lexicon.Lexicon
	scorer  *model.Scorer
	finder  *lexicon.Finder
	guesser guess.Model

	window      segment.Window
	coded       segment.Coded
	found, kept []lexicon.Candidate
	priced      []model.Node
	nodes       []node
	ending      [][]int32 // the nodes that end at each unit
	best        int       // the cost of the best path

	close, path     []int32
	spoken, spelled []mora.Mora
}

type node struct {
	model.Node
	word       *lexicon.Candidate
	Start, End uint16 // as in word
	// The least costs of a path up to it and on from it, and its neighbours on those; -1 is the edge.
	before, after int
	prev, next    int32
}

// gap returns how far the best path through n is behind the best of all.
func (l *lattice) gap(n *node) int { return n.before + int(n.Cost) + n.after - l.best }

func (l *lattice) span(n *node) speech.Span {
	return speech.Span{Start: l.window.Starts[n.Start], End: l.window.Starts[n.End]}
}

// detour is a path that leaves the chosen words and rejoins them, and reads otherwise.
type detour struct {
	speech.Rival
	gap    int
	path   []int32    // its nodes
	beside []Evidence // the words that it reads otherwise
}

// gather gives words their rivals.
func (l *lattice) gather(u *speech.Utterance, words []Evidence, explain bool) {
	for d := range l.detours(u, words) {
		if explain {
			d.Reason = l.reason(u.Text, words, d)
		}
		others := d.beside[0].contested()
		if len(d.path) == 1 && len(d.beside) == 1 {
			others.add(&others.choice, d.Rival)
			continue
		}
		others.add(&others.split, d.Rival)
		for i := range d.beside[1:] {
			others = d.beside[1+i].contested()
			others.split = max(others.split, d.Chance)
		}
	}
}

// detours yields those that come close, sentence by sentence. Each is valid until the next.
func (l *lattice) detours(u *speech.Utterance, words []Evidence) iter.Seq[detour] {
	return func(yield func(detour) bool) {
		for rest := (speech.Span{End: int32(len(u.Text))}); rest.Len() > 0; rest.Start = l.window.Starts[len(l.window.Codes)] {
			u.Interrupt.CheckNow()
			l.window.Encode(l.lex, u.Text, rest)
			l.build()
			l.search()
			first, _ := wordAt(u, words, rest.Start)
			end, _ := wordAt(u, words, l.window.Starts[len(l.window.Codes)])
			for _, i := range l.closeNodes() {
				if d, ok := l.follow(u, words[first:min(end+1, len(words))], i); ok && !yield(d) {
					return
				}
			}
		}
	}
}

// build sets l.nodes to those of the window.
func (l *lattice) build() {
	l.coded.Reset()
	l.coded.Add(&l.window)
	l.found = l.finder.Find(l.found, l.lex.BySurface, l.coded.Codes)
	l.kept = l.finder.Prune(l.kept, l.found, l.coded.Codes)
	for i := range l.kept {
		if c, r := &l.kept[i], &l.lex.Records[l.kept[i].Entry]; r.Traits&lexicon.Ambiguous != 0 && !lexicon.IsRun(l.coded.Codes[c.Start:]) {
			_, end := l.lex.Siblings(c.Entry)
			c.Entries = uint8(end - c.Entry)
		}
	}
	l.scorer.SetContext(l.coded.Codes, l.coded.Gaps, l.found)
	l.priced, l.nodes = l.scorer.AppendNodes(l.priced[:0], l.kept), l.nodes[:0]
	rest := l.priced
	for i := range l.kept {
		c := &l.kept[i]
		for _, n := range rest[:c.Entries] {
			l.nodes = append(l.nodes, node{Node: n, word: c, Start: c.Start, End: c.End})
		}
		rest = rest[c.Entries:]
	}
}

// search finds the best paths.
func (l *lattice) search() {
	const far = math.MaxInt32 / 4
	units := len(l.window.Codes)
	l.ending = slices.Grow(l.ending[:0], units+1)[:units+1]
	for i := range l.ending {
		l.ending[i] = l.ending[i][:0]
	}
	for i := range l.nodes {
		n := &l.nodes[i]
		if n.before, n.after, n.prev, n.next = far, far, -1, -1; n.Start == 0 {
			n.before = l.lex.Connection(0, n.Class)
		}
		for _, k := range l.ending[n.Start] {
			if p := &l.nodes[k]; p.before+int(p.Cost)+l.lex.Connection(p.Class, n.Class) < n.before {
				n.before, n.prev = p.before+int(p.Cost)+l.lex.Connection(p.Class, n.Class), k
			}
		}
		l.ending[n.End] = append(l.ending[n.End], int32(i))
	}
	l.best = far
	for _, i := range l.ending[units] {
		n := &l.nodes[i]
		n.after = l.lex.Connection(n.Class, 0)
		l.best = min(l.best, n.before+int(n.Cost)+n.after)
	}
	for i := len(l.nodes) - 1; i >= 0; i-- {
		n := &l.nodes[i]
		if l.gap(n) > maxGap { // and so is every path that goes on through it
			continue
		}
		for _, k := range l.ending[n.Start] {
			p := &l.nodes[k]
			if cost := l.lex.Connection(p.Class, n.Class) + int(n.Cost) + n.after; cost < p.after {
				p.after, p.next = cost, int32(i)
			}
		}
	}
}

// closeNodes returns the nodes whose paths come closest at each place.
func (l *lattice) closeNodes() []int32 {
	l.close = l.close[:0]
	first := 0 // of those at this place
	for i := range l.nodes {
		n := &l.nodes[i]
		if l.gap(n) <= maxGap {
			l.close = append(l.close, int32(i))
		}
		if i+1 == len(l.nodes) || l.nodes[i+1].Start != n.Start {
			slices.SortStableFunc(l.close[first:], func(a, b int32) int { return l.gap(&l.nodes[a]) - l.gap(&l.nodes[b]) })
			l.close = l.close[:min(len(l.close), first+maxRivals)]
			first = len(l.close)
		}
	}
	return l.close
}

// wordAt returns the index of the first of words that starts at offset or later, and whether it starts there.
func wordAt(u *speech.Utterance, words []Evidence, offset int32) (int, bool) {
	i := sort.Search(len(words), func(i int) bool { return words[i].word.Start >= offset })
	return i, i < len(words) && words[i].word.Start == offset || int(offset) == len(u.Text)
}

// follow takes the best path through node i, as far as it runs beside the words.
func (l *lattice) follow(u *speech.Utterance, words []Evidence, i int32) (d detour, ok bool) {
	d.gap, l.path = l.gap(&l.nodes[i]), append(l.path[:0], i)
	first, met := wordAt(u, words, l.span(&l.nodes[i]).Start)
	for k := l.nodes[i].prev; !met && k >= 0 && len(l.path) < maxDetour; k = l.nodes[k].prev {
		l.path = slices.Insert(l.path, 0, k)
		first, met = wordAt(u, words, l.span(&l.nodes[k]).Start)
	}
	end, rejoined := wordAt(u, words, l.span(&l.nodes[i]).End)
	for k := l.nodes[i].next; !rejoined && k >= 0 && len(l.path) < maxDetour; k = l.nodes[k].next {
		l.path = append(l.path, k)
		end, rejoined = wordAt(u, words, l.span(&l.nodes[k]).End)
	}
	if !met || !rejoined || len(l.path) == 1 && end == first+1 && words[first].word.Entry == l.nodes[i].Entry {
		return d, false
	}
	d.path, d.beside = l.path, words[first:end]
	if slices.ContainsFunc(d.beside, func(e Evidence) bool { return e.word.Kind != speech.Voiced || e.word.Source.Correction() }) || !l.read(u.Text) {
		return d, false
	}
	// The words at either end that it reads alike are not in doubt.
	spoken, spelled := l.spoken, l.spelled
	for len(d.beside) > 0 && len(spoken) == len(spelled) {
		head, tail := d.beside[0].word.spoken(u), d.beside[len(d.beside)-1].word.spoken(u)
		if n := len(head); n <= len(spoken) && sameSound(spoken[:n], head) && (n < len(spoken)) == (len(d.beside) > 1) {
			d.beside, spoken, spelled = d.beside[1:], spoken[n:], spelled[n:]
		} else if n := len(spoken) - len(tail); n > 0 && len(d.beside) > 1 && sameSound(spoken[n:], tail) {
			d.beside, spoken, spelled = d.beside[:len(d.beside)-1], spoken[:n], spelled[:n]
		} else {
			break
		}
	}
	if len(d.beside) == 0 || len(d.beside) == 1 && sameSound(spoken, d.beside[0].word.spoken(u)) {
		return d, false
	}
	d.Span = speech.Span{Start: d.beside[0].word.Start, End: d.beside[len(d.beside)-1].word.End}
	d.Spoken, d.Spelled, d.Chance = mora.Kana(spoken), mora.Kana(spelled), math.Exp(-float64(d.gap)/model.Nat)
	return d, true
}

// read sets l.spoken and l.spelled to the reading of l.path, if it has one.
func (l *lattice) read(text string) bool {
	l.spoken, l.spelled = l.spoken[:0], l.spelled[:0]
	for _, i := range l.path {
		n := &l.nodes[i]
		r, span, ok := &l.lex.Records[n.Entry], l.span(n), true
		switch surface := text[span.Start:span.End]; {
		case r.SpokenLen > 0:
			l.spoken, l.spelled = append(l.spoken, l.lex.Spoken(r)...), append(l.spelled, l.lex.Spelled(r)...)
		case r.Traits&lexicon.Unlisted != 0:
			best := l.guesser.Readings(surface, guess.KindOf(l.lex.Grammar[n.Class].POS), segment.GuessBeam)
			if ok = len(best) > 0; ok {
				l.spoken = best[0].AppendSpoken(l.spoken)
				l.spelled, _ = mora.Append(l.spelled, best[0].Kana())
			}
		default:
			l.spoken, ok = mora.Append(l.spoken, surface)
			l.spelled, _ = mora.Append(l.spelled, surface)
		}
		if !ok {
			return false
		}
	}
	return true
}
