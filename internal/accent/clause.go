package accent

import (
	"strings"

	"github.com/jpserve/jpserve/internal/accent/ending"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/punct"
)

const (
	// maxWords bounds the words of a clause, and so of a phrase. A clause that
	// reaches longClause ends where the rules next start a phrase.
	maxWords   = 48
	longClause = 36
	// margin is the number of tokens before a clause that stand for its edge; two follow it.
	margin = 1
)

// token is a spoken word of a clause.
type token struct {
	atoms
	word  int32 // in Utterance.Words
	beat  int32 // its first, in Utterance.Beats
	morae int32

	known uint32 // a bit for each dictionary that has its accent

	// Positions count the word's morae from 1; 0 is none.
	own, second int32    // its accent in each dictionary
	joined      int32    // its accent after a flat word in its phrase
	tail        [3]int32 // where its last three syllables start, the last first
	fall        int32    // the answer: the nucleus, if it is in this word
	// barred has the places where the model may not put a nucleus, and bit 0 if the
	// pitch may not stay high to the end of the word.
	barred ending.Places

	pos      speech.POS
	chain    speech.Chain // in grammar.steps
	group    group
	stem     ending.Stem   // from which its endings are read
	after    uint8         // its class for the chain rule of the next word
	long     bool          // it starts with ー
	weak     bool          // it starts with ー, ン or ッ
	geminate bool          // it has a ッ
	ruled    bool          // the table of endings or of set phrases has given its accents
	bound    bool          // that table has also joined it to the word before
	leads    bool          // it ends a compound, and its accent replaces that of the front
	copula   bool          // it is a form of だ
	polite   bool          // it is です or ます
	starts   bool          // the answer: it starts a phrase
	parted   bool          // a space or a mark comes before it
	pinned   bool          // a user gave its accent
	border   speech.Border // what the model must keep to
}

// clause is a stretch of words with no pause in it, decided as a whole.
type clause struct {
	tokens [margin + maxWords + 2]token
	n      int
	gap    gap  // what follows
	whole  bool // it is a whole sentence
	at     int  // the next word to read
}

// next reads the next clause of u, adds its beats to u and gives it the rules'
// answer. It reports false at the end of the text.
func (c *clause) next(u *speech.Utterance, g *grammar) bool {
	afterPause := c.gap.pause || len(u.Beats) == 0
	opensSentence := c.gap.stop || len(u.Beats) == 0
	c.n, c.gap = 0, gap{}
	for ; c.at < len(u.Words); c.at++ {
		w := &u.Words[c.at]
		if w.Kind != speech.Voiced {
			c.gap.add(u, w)
			continue
		}
		c.gap.pause = c.gap.pause || w.Border == speech.BorderPause
		ms := u.Spoken(w)
		for (c.gap.pause || afterPause) && len(ms) > 0 && ms[0] == mora.Long {
			ms = ms[1:]
		}
		if len(ms) == 0 {
			continue
		}
		t := &c.tokens[margin+c.n]
		t.word, t.beat, t.parted = int32(c.at), int32(len(u.Beats)), c.gap.soft
		t.read(g, w, ms)
		if c.n == 0 {
			t.border, t.starts = speech.BorderStart, true
		} else {
			t.follow(g, &c.tokens[margin+c.n-1], w, c.gap)
			c.gap.pause = c.gap.pause || c.gap.heading && t.border >= speech.BorderStart && !t.weak
			if span := c.at - int(c.tokens[margin].word); c.gap.pause || span >= maxWords || span >= longClause && t.starts {
				break
			}
		}
		t.describe(u.Surface(w), w, ms)
		u.Beats = appendBeats(u.Beats, ms)
		c.n, c.gap, afterPause = c.n+1, gap{}, false
	}
	if c.n == 0 {
		return false
	}
	c.gap.stop = c.gap.stop || c.gap.question || c.at == len(u.Words)
	c.whole = opensSentence && c.gap.stop
	c.findSetPhrases(u, g)
	c.inflect(u, g)
	g.ruleNuclei(c.words())
	c.describeContext()
	return true
}

func (c *clause) words() []token { return c.tokens[margin : margin+c.n] }

// isEntry reports whether c is a sentence of one short phrase, as when a word is
// looked up. The dictionary's accent is wanted then, not that of running speech.
func (c *clause) isEntry() bool {
	const maxEntry = 4
	words := 0
	for i := 0; c.whole && i < c.n; i++ {
		t := &c.tokens[margin+i]
		if t.bound {
			continue
		}
		if words++; words > maxEntry || i > 0 && t.starts || t.pos.IsNoun() && !t.pos.IsSuffix() && i > 1 {
			return false
		}
	}
	return c.whole
}

// read sets what t takes from the word w, whose morae are ms.
func (t *token) read(g *grammar, w *speech.Word, ms []mora.Mora) {
	t.morae, t.fall, t.long = int32(len(ms)), 0, ms[0] == mora.Long
	e := g.lookUp(w, ms)
	t.pos, t.chain, t.group, t.after = w.POS, e.chain, e.group, g.afterClass(w)
	t.copula = w.POS == speech.Auxiliary && w.Conjugation == g.da
	t.polite = w.Conjugation == g.desu || w.Conjugation == g.masu
	t.pinned = w.Source.Correction() && w.Accent != speech.AccentUnknown
	t.known = bit(e.accent != speech.AccentUnknown) | bit(e.second != speech.AccentUnknown)<<1
	t.own, t.second = accents(e, w, ms)
	t.stem, t.weak, t.ruled, t.bound, t.leads = g.stemOf(w), ms[0] <= mora.Geminate, false, false, false
	if t.pinned {
		t.own = min(int32(w.Accent), t.morae)
		t.second = t.own
		t.pinned = !w.Inflected
	}
	var geminates ending.Places
	for i, m := range ms {
		geminates |= ending.Places(bit(m == mora.Geminate)) << ((i + 1) & 63)
	}
	t.joined, t.barred, t.geminate = t.own, geminates&^1, geminates != 0
	k := t.morae
	for i := range t.tail {
		t.tail[i] = syllableStart(ms, k)
		k = max(t.tail[i]-1, 0)
	}
}

// follow decides by the rules whether t, the token of w, starts a phrase after
// prev; whether the model may decide otherwise; and its accent if it joins prev.
func (t *token) follow(g *grammar, prev *token, w *speech.Word, before gap) {
	switch t.border = w.Border; {
	case t.long:
		t.border = speech.BorderJoin
	case t.border != speech.BorderAuto, clitic(t.pos):
	case t.parted && !leans(t, before):
		t.border = speech.BorderStart
	case suffix(t.pos), prev.pos.IsPrefix():
	case t.pinned, prev.pinned && t.pos.IsNoun():
		t.border = speech.BorderStart // a compound would lose the user's accent
	}
	t.starts = t.border >= speech.BorderStart || t.border == speech.BorderAuto && g.ruleBorder(prev, t, w)
	if t.after == afterNoun && !t.pos.IsDependent() && (prev.after == afterNoun || prev.pos.IsPrefix()) {
		// The model may make a compound of words that the rules part.
		t.joined = max(g.join(prev, t, 0, maxFall)-maxFall, 0)
	}
}

// leans reports whether t belongs with the word before it, in spite of the gap
// between them: 「東京」駅, 山田 様, 「いい」と.
func leans(t *token, before gap) bool {
	return t.pos == speech.SuffixPerson || !before.apart && (suffix(t.pos) || t.pos.IsDependent() || t.pos.IsVerb())
}

// gap sums up what stands between two spoken words.
type gap struct {
	pause, question bool
	stop            bool // a sentence ends
	soft            bool // a space, a quotation mark or the like: it parts words without a pause
	apart           bool // it has more than the end of a quotation or an aside
	heading         bool // an aside or a heading ends: 【重要】
}

func (g *gap) add(u *speech.Utterance, w *speech.Word) {
	switch w.Kind {
	case speech.Punctuation:
		for _, r := range u.Surface(w) {
			role := punct.Of(r).Role
			g.pause = g.pause || role.Pauses()
			g.stop = g.stop || role == punct.Stop
			g.question = g.question || role == punct.Question
			g.heading = g.heading || role == punct.AsideEnd
			g.apart = g.apart || role != punct.Close && role != punct.AsideEnd && role != punct.Quote
		}
	case speech.Space:
		g.pause = g.pause || strings.ContainsAny(u.Surface(w), "\n\r\t\u2028\u2029")
		g.apart = true
	case speech.Silent:
		return
	default:
		g.apart = true
	}
	g.soft = true
}
