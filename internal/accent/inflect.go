package accent

import (
	"cmp"

	"github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// inflections finds the root in the lexicon's form of a verb or an adjective.
type inflections struct {
	*ending.Table
	noun, godan, adjective ending.Stem
	roots                  [256]ending.Stem // by conjugation
	// afterRoot has, by form, the morae after the root of an ichidan verb and of an adjective.
	afterRoot [256]struct{ verb, adjective int8 }
}

func (in *inflections) readInflections() {
	in.Table = ending.Load()
	in.noun, in.godan, in.adjective = in.Stem("noun"), in.Stem("godan"), in.Stem("adjective")
	for c := range speech.ConjugationCount() {
		in.roots[c] = in.Root(speech.Conjugation(c).String())
	}
	for form := range in.afterRoot {
		in.afterRoot[form].verb, in.afterRoot[form].adjective = 1, 1
	}
	for name, morae := range map[string][2]int8{
		"未然形": {0, 0}, "連用形": {0, 0}, "未然レル接続": {0, 0}, "命令ｅ": {0, 2}, "ガル接続": {0, 0}, "文語基本形": {0, 1},
		"未然ヌ接続": {0, 2}, "連用タ接続": {1, 2}, "仮定形": {1, 2}, "未然ウ接続": {1, 2}, "仮定縮約１": {1, 2},
	} {
		form, _ := speech.ParseForm(name)
		in.afterRoot[form].verb, in.afterRoot[form].adjective = morae[0], morae[1]
	}
}

// stemOf returns the stem from which the table reads a word and what follows it, or none.
func (g *grammar) stemOf(p speech.POS, c speech.Conjugation) ending.Stem {
	switch {
	case p.IsVerb(), p.IsAdjective():
		if root := g.roots[c]; root != ending.None || p.IsVerb() {
			return root
		}
		return g.adjective // いい, which has no other forms
	case p == speech.Auxiliary && c == g.nai:
		return g.adjective
	case p == speech.Auxiliary && g.roots[c] != g.adjective:
		return cmp.Or(g.roots[c], g.noun) // ある and ござる are verbs
	case p == speech.ParticleFinal, p == speech.ParticleKa:
		return g.noun
	}
	return ending.None
}

// rootOf returns how many of ms, the morae of d, are its root.
func (in *inflections) rootOf(d *word, ms []mora.Mora) int {
	switch stem, after := d.stem, in.afterRoot[d.form]; {
	case stem == in.noun:
		return 0
	case stem == in.godan:
		return len(ms) - 1
	case stem != in.adjective:
		return max(len(ms)-int(after.verb), 0)
	case len(ms) > 2 && ms[len(ms)-1] == mora.Geminate: // 高くっ, 高かっ
		return len(ms) - 2
	default:
		return max(len(ms)-int(after.adjective), 0)
	}
}

// mayBeEnding reports whether d may be part of an ending. The segmenter often takes
// the kana of a contraction for some other short word.
func (d *word) mayBeEnding() bool {
	return d.mayEnd || d.long() || d.count() <= 3 && d.script == hiraganaScript
}

// inflect makes one token of each verb, adjective and copula with its endings, which has the
// accents that the table allows. Bound tokens also become part of the one before them.
func (c *clause) inflect(u *speech.Utterance) {
	ts, kept := c.tokens, 0
	for i := 0; i < len(ts); i++ {
		t := &ts[i]
		if t.bound {
			ts[kept-1].absorb(t)
			continue
		}
		if t.stem != ending.None && !t.ruled && !t.pinned {
			i += c.inflectFirst(u, ts[:kept], ts[i:])
		}
		ts[kept] = *t
		kept++
	}
	c.tokens = ts[:kept]
}

// inflectFirst adds its endings to the first of ts, and returns how many words they are.
func (c *clause) inflectFirst(u *speech.Utterance, before, ts []token) int {
	g, head := c.g, &ts[0]
	w := ending.Word{Root: g.rootOf(head.word, head.spoken), Stem: head.stem, Ends: 1 << head.morae, Whole: c.whole && len(before) == 0}
	morae, end := c.morae[head.start:], head.morae
	for n := 1; n < len(ts); n++ {
		t := &ts[n]
		// A hint may leave the end of a word as one of its own: 食《た》べる.
		rest := t.border == speech.BorderJoin && n == 1 && t.pos == head.pos && t.form == head.form && u.Words[head.words.Start].Source == speech.FromHint
		if !t.mayBeEnding() && !rest || end+t.morae > ending.MaxMorae || t.parted || t.pinned || t.ruled || t.border > speech.BorderJoin {
			break
		}
		if end += t.morae; rest {
			w.Root, w.Ends = g.rootOf(head.word, morae[:end]), 0
		}
		w.Ends |= 1 << (end & 63)
	}
	w.Morae = morae[:end]
	path := g.Parse(&w)
	if path.End == 0 {
		return 0
	}
	n := 1
	for n < len(ts) && int(ts[n].start-head.start) < path.End {
		n++
	}
	leaning := n < len(ts) && !ts[n].parted && (ts[n].clitic || ts[n].pos.IsDependent())
	if n == 1 && n < len(ts) && !ts[n].starts && !leaning && !ts[n].parted && !ts[n].long() && w.Stem != g.noun {
		return 0 // the front of a compound: 読み方, 読み続ける
	}

	accent, other := int(head.own), int(head.second)
	if w.Stem == g.noun {
		accent, other = 0, 0
	} else if !head.starts && !head.clitic {
		prev := before[len(before)-1].last
		if head.leads = !prev.clitic; head.leads && !prev.pos.IsPrefix() {
			accent, other = cmp.Or(accent, w.Root), 0 // a compound is accented, whatever its parts are; of old, some were flat
		}
	}
	if accent == 0 && n == 1 && head.pos.IsVerb() {
		other = 0 // without endings, it is as flat as a dictionary prints it
	}
	if 0 < other && other < accent {
		accent, other = other, accent // one dictionary may not show the early nucleus of カ'エリ
	}
	usual, allowed := w.Nucleus(path, accent)
	if other != accent {
		_, more := w.Nucleus(path, other)
		allowed |= more
	}
	if w.Root == 2 && usual == 1 && head.pos.IsVerb() && g.sounds.before[morae[0]]&g.sounds.class[morae[1]] == 0 {
		allowed &^= 1 << 2 // タ'ベテ: only a devoiced mora passes its nucleus on
	}
	if allowed&1 != 0 && leaning {
		// A word that the table does not have may put a fall before itself.
		allowed |= 1 << syllableStart(morae, int32(path.End))
	}
	head.last, head.words.End, head.morae = ts[n-1].word, ts[n-1].words.End, int32(path.End)
	head.rule(int32(usual), allowed)
	return n - 1
}

// rule gives t the nuclei that a table allows.
func (t *token) rule(usual int32, allowed ending.Places) {
	t.ruled, t.own, t.joined, t.allowed = true, usual, usual, allowed&(2<<(t.morae&63)-1)
}
