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

// stemOf returns the stem from which the table reads w and what follows it, or none.
func (g *grammar) stemOf(w *speech.Word) ending.Stem {
	switch p := w.POS; {
	case p.IsVerb(), p.IsAdjective():
		if root := g.roots[w.Conjugation]; root != ending.None || p.IsVerb() {
			return root
		}
		return g.adjective // いい, which has no other forms
	case p == speech.Auxiliary && w.Conjugation == g.nai:
		return g.adjective
	case p == speech.Auxiliary && g.roots[w.Conjugation] != g.adjective:
		return cmp.Or(g.roots[w.Conjugation], g.noun) // ある and ござる are verbs
	case p == speech.ParticleFinal, p == speech.ParticleKa:
		return g.noun
	}
	return ending.None
}

// rootOf returns how many of ms, the morae of w, are its root.
func (in *inflections) rootOf(stem ending.Stem, w *speech.Word, ms []mora.Mora) int {
	switch after := in.afterRoot[w.Form]; {
	case stem == in.noun:
		return 0
	case stem == in.godan:
		return len(ms) - 1
	case stem != in.adjective:
		return len(ms) - int(after.verb)
	case len(ms) > 2 && ms[len(ms)-1] == mora.Geminate: // 高くっ, 高かっ
		return len(ms) - 2
	default:
		return len(ms) - int(after.adjective)
	}
}

// mayBeEnding reports whether t may be part of an ending. The segmenter often takes
// the kana of a contraction for some other short word.
func (t *token) mayBeEnding() bool {
	p := t.pos
	return clitic(p) || p == speech.VerbDependent || p == speech.VerbSuffix || p == speech.AdjectiveDependent ||
		p == speech.SuffixAuxiliary || t.morae <= 3 && t.script == hiraganaScript
}

// inflect gives each verb, adjective and copula of c, with its endings, the accents
// that the table allows.
func (c *clause) inflect(u *speech.Utterance, g *grammar) {
	ts := c.words()
	for i := 0; i < len(ts); i++ {
		if t := &ts[i]; t.stem != ending.None && !t.ruled && !t.pinned {
			i += c.inflectAt(u, g, i)
		}
	}
}

// inflectAt reads the endings of word i, and returns how many more words they are.
func (c *clause) inflectAt(u *speech.Utterance, g *grammar, i int) int {
	var buf [ending.MaxMorae]mora.Mora
	ts := c.words()[i:]
	head, word := &ts[0], &u.Words[ts[0].word]
	w := ending.Word{Morae: buf[:0], Stem: head.stem, Whole: c.whole && i == 0}
	for n := range ts {
		t := &ts[n]
		// A hint may leave the end of a word as one of its own: 食《た》べる.
		rest := n == 1 && word.Source == speech.FromHint && t.border == speech.BorderJoin && t.tag == head.tag
		if len(w.Morae)+int(t.morae) > len(buf) ||
			n > 0 && (t.parted || t.pinned || t.ruled || t.border > speech.BorderJoin || !rest && !t.long && !t.mayBeEnding()) {
			break
		}
		ms := u.Spoken(&u.Words[t.word])
		if w.Morae = append(w.Morae, ms[len(ms)-int(t.morae):]...); n == 0 || rest {
			w.Root, w.Ends = max(g.rootOf(w.Stem, word, w.Morae), 0), 0
		}
		w.Ends |= 1 << len(w.Morae)
	}
	path := g.Parse(&w)
	if path.End == 0 {
		return 0
	}
	n := 1
	for n < len(ts) && int(ts[n].beat-head.beat) < path.End {
		n++
	}
	var next *token
	if n < len(ts) && !ts[n].parted {
		next = &ts[n]
	}
	if next != nil && !next.starts && !clitic(next.pos) && !next.pos.IsDependent() && !next.long && n == 1 && w.Stem != g.noun {
		return 0 // the front of a compound: 読み方, 読み続ける
	}

	accent, other := int(head.own), int(head.second)
	if w.Stem == g.noun {
		accent, other = 0, 0
	} else if head.leads = !head.starts && !clitic(head.pos) && !clitic(c.tokens[margin+i-1].pos); head.leads && !c.tokens[margin+i-1].pos.IsPrefix() {
		accent, other = cmp.Or(accent, w.Root), 0 // a compound is accented, whatever its parts are; of old, some were flat
	}
	if 0 < other && other < accent {
		accent, other = other, accent // one dictionary may not show the early nucleus of カ'エリ
	}
	usual, allowed := g.Nucleus(&w, &path, accent)
	if other != accent {
		_, more := g.Nucleus(&w, &path, other)
		allowed |= more
	}
	if allowed&1 != 0 && next != nil && (clitic(next.pos) || next.pos.IsDependent()) {
		// A word that the table does not have may put a fall before itself.
		allowed |= 1 << syllableStart(w.Morae, int32(path.End))
	}
	head.own = int32(bit(usual <= int(head.morae))) * int32(usual)
	for k := range ts[:n] {
		if k > 0 {
			ts[k].border, ts[k].starts, ts[k].bound = speech.BorderJoin, false, true
		}
		ts[k].allow(int32(usual), allowed, ts[k].beat-head.beat)
	}
	return n - 1
}

// allow gives t its share of the nuclei of a longer word, in which it follows before morae.
func (t *token) allow(usual int32, allowed ending.Places, before int32) {
	t.ruled = true
	if k := usual - before; 0 < k && k <= t.morae {
		t.fall = k
	}
	t.barred |= ^(allowed >> before) &^ 1
	if allowed&1 == 0 && allowed>>(before+t.morae) <= 1 {
		t.barred |= 1
	}
}
