package accent

import (
	"slices"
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
)

// token is what gets one choice of border and nucleus. At first it is a spoken word.
// Then it takes in its endings and the short particles after it: 食べてましたよ, 東京には.
type token struct {
	*word             // the first
	last  *word       // the same, until it takes in another
	words speech.Span // in Utterance.Words
	start int32       // in clause.morae
	morae int32

	// Positions count its morae from 1; 0 is none.
	own    int32 // its nucleus when it starts a phrase
	joined int32 // its nucleus after a flat word in its phrase
	fall   int32 // the answer: the nucleus, if it is in this token
	// allowed has the places where the model may put a nucleus, and bit 0 if the
	// pitch may stay high to the end of the token.
	allowed ending.Places

	border speech.Border // what the model must keep to
	starts bool          // the answer: it starts a phrase
	parted bool          // a space or a mark comes before it
	level  bool          // it starts a level of an address, or a given name
	ruled  bool          // a table of endings or phrases has given its accents
	bound  bool          // that table has also made it part of the token before
	leads  bool          // it ends a compound, and its accent replaces that of the front
	// compounded says that the rules make a compound noun of it and the token before.
	compounded bool
	fallen     bool // by the rules, the pitch has fallen in the phrase of the token before
}

// absorb makes next the end of t.
func (t *token) absorb(next *token) {
	if t.allowed&1 != 0 {
		t.allowed = t.allowed&^1 | next.allowed&^1<<(t.morae&63) | next.allowed&1
	}
	t.own, t.joined, t.fall = t.first(t.own, next.joined), t.first(t.joined, next.joined), t.first(t.fall, next.fall)
	t.last, t.words.End, t.morae = next.last, next.words.End, t.morae+next.morae
}

// first returns the nucleus of t and the token after it, given that of each.
func (t *token) first(here, next int32) int32 {
	return here | (t.morae+next)&-int32(bit(here == 0)&bit(next != 0))
}

// clause is a stretch of words with no pause in it, decided as a whole. It is also the stage's scratch space.
type clause struct {
	g      *grammar
	tokens []token
	morae  []mora.Mora // as the words have them, with ー
	offset int32       // of those in Utterance.SpokenMorae
	gap    gap         // what follows
	groups group       // those of all its words
	whole  bool        // it is a whole sentence
	at     int         // the next word to read
	devoicing

	store [maxWords + 1]token
	best  [maxWords + 1][States]path // by token, to the state before it
	words [maxWords + 1]word
}

// newClause returns one with room for the morae of any usual clause, in one allocation.
func newClause() *clause {
	c := &struct {
		clause
		morae    [256]mora.Mora
		before   [256]uint8
		yielding [maxWords]yielding
	}{}
	c.g, c.clause.morae, c.devoicing = loadGrammar(), c.morae[:0], devoicing{c.before[:0], c.yielding[:0]}
	return &c.clause
}

// begin makes c ready for the first clause of u.
func (c *clause) begin(u *speech.Utterance) {
	c.gap, c.at = gap{pause: true, stop: true}, 0
	// Those of a long text would leave several times their size behind if they grew by steps.
	u.Phrases, u.SpokenMorae = slices.Grow(u.Phrases[:0], len(u.Words)/2), slices.Grow(u.SpokenMorae[:0], len(u.Morae))
}

// next reads the next clause of u, adds its morae to u and gives it the rules'
// answer. It reports false at the end of the text.
func (c *clause) next(u *speech.Utterance) bool {
	opensSentence := c.gap.stop
	if c.read(u); len(c.tokens) == 0 {
		return false
	}
	c.gap.stop = c.gap.stop || c.gap.question || c.at == len(u.Words)
	c.whole = opensSentence && c.gap.stop
	c.sound(u)
	c.findSetPhrases(u)
	c.findMimetics()
	if c.groups&(flatBeforeNo|flatBeforeMo|isMore) != 0 {
		c.findFlats()
	}
	c.inflect(u)
	c.ruleNuclei()
	c.narrow()
	return true
}

// read makes a token of each word as far as the next pause, with its border by the rules.
func (c *clause) read(u *speech.Utterance) {
	n, afterPause := 0, c.gap.pause
	c.gap, c.morae, c.groups = gap{}, c.morae[:0], 0
	for ; c.at < len(u.Words); c.at++ {
		w := &u.Words[c.at]
		if w.Kind != speech.Voiced {
			c.gap.add(u, w)
			continue
		}
		c.gap.pause = c.gap.pause || w.Border == speech.BorderPause
		ms := u.Spoken(w)
		for len(ms) > 0 && ms[0] == mora.Long && (c.gap.pause || afterPause) {
			ms = ms[1:]
		}
		if len(ms) == 0 {
			continue
		}
		if c.gap.pause && n > 0 {
			break
		}
		t, d := &c.store[n], &c.words[n]
		d.read(c.g, u.Surface(w), w, ms)
		if d.form == c.g.continuative && d.pos.IsVerb() && !d.pinned && c.at+1 < len(u.Words) && c.g.followsNouns(&u.Words[c.at+1]) {
			d.nominalize(c.g)
		}
		*t = token{}
		t.word, t.last, t.words, t.start, t.morae = d, d, speech.Span{Start: int32(c.at), End: int32(c.at + 1)}, int32(len(c.morae)), d.count()
		t.own, t.joined, t.allowed = d.accent, d.accent, 2<<min(len(ms), ending.MaxMorae)-1
		if n == 0 {
			t.border, t.starts = speech.BorderStart, true
		} else {
			t.follow(c.g, &c.store[n-1], w.Border, &c.gap)
			c.gap.pause = c.gap.heading && t.border >= speech.BorderStart && !t.weak()
			if span := c.at - int(c.store[0].words.Start); c.gap.pause || span >= maxWords || span >= longClause && t.starts {
				break
			}
		}
		c.morae, c.groups = append(c.morae, ms...), c.groups|d.group
		n, c.gap, afterPause = n+1, gap{}, false
	}
	c.tokens = c.store[:n]
}

// isEntry reports whether c is one short phrase, as when a word is looked up. The
// dictionary's accent is wanted then, and the rules give it.
func (c *clause) isEntry() bool {
	const maxEntry = 4
	for i := 1; i < len(c.tokens); i++ {
		if t := &c.tokens[i]; t.starts || i == maxEntry || t.pos.IsNoun() && !t.pos.IsSuffix() && i > 1 {
			return false
		}
	}
	return true
}

// follow decides by the rules whether t starts a phrase after p, and whether the model may decide otherwise.
func (t *token) follow(g *grammar, p *token, given speech.Border, before *gap) {
	prev := p.word
	t.parted = before.soft
	switch t.border = given; {
	case t.long():
		t.border = speech.BorderJoin
	case given != speech.BorderAuto, t.clitic:
	case prev.after == afterNoun && g.startsLevel(prev, t.word):
		t.border, t.level = speech.BorderStart, true
	case t.parted && !leans(t, before):
		t.border = speech.BorderStart
	case (t.pinned || prev.pinned && t.pos.IsNoun()) && !suffix(t.pos) && !prev.pos.IsPrefix():
		t.border = speech.BorderStart // a compound would lose the user's accent
	}
	if t.script >= oneKanji && t.pos.IsSuffix() && (prev.pos == speech.Adnominal || prev.pos == speech.ParticleNo || prev.form == g.base) {
		t.attached = false // it is a noun there: その|方, 来る|方
	}
	t.starts = t.border >= speech.BorderStart || t.border == speech.BorderAuto && !t.attached && g.ruleBorder(prev, t)
	if t.starts && prev.group&(partsAfter|isAdverb) != 0 && prev.pos.IsPrefix() && !prev.pinned { // カ'ク|ダイガク
		t.border = max(t.border, speech.BorderStart)
		p.rule(1, 1<<1)
	}
	if t.group&isModified != 0 && prev.modifies() {
		t.own, t.joined = t.morae, t.morae
	}
}

// modifies reports whether d can modify the noun after it.
func (d *word) modifies() bool {
	return d.pos == speech.Adnominal || d.pos == speech.ParticleNo || d.after == afterVerb || d.after == afterAdjective
}

// leans reports whether t belongs with the word before it, in spite of the gap
// between them: 「東京」駅, 山田 様, 「いい」と.
func leans(t *token, before *gap) bool {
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
