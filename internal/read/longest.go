package read

import (
	"context"
	"unicode/utf8"
	"unsafe"

	"github.com/jpserve/jpserve/internal/read/symbol"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// token is the kind of a stretch of text.
type token uint8

const (
	tokenNone      token = iota // the start of the text, or after white space
	tokenWord                   // a key
	tokenLoose                  // a key of one mora, which spells a word rather than being one
	tokenUnmatched              // a character that starts no key
)

// spaces gives the number of spaces between two tokens.
var spaces = [4][4]uint8{
	tokenWord:      {tokenWord: 1, tokenLoose: 1, tokenUnmatched: 1},
	tokenLoose:     {tokenWord: 1, tokenUnmatched: 1},
	tokenUnmatched: {tokenWord: 1, tokenLoose: 1},
}

// greedy is the state of a longest match.
type greedy struct {
	*draft
	ipa  []byte
	last token
	// words says that the utterance gets the words; it is told of text from offset on.
	words  bool
	offset int
}

// Longest adds to dst the IPA that a longest match in opts.Layers gives for text
// and, if words is set, returns the words. The text is normalised only if it has a hint.
// The only error is that of ctx.
func (a *Analyzer) Longest(ctx context.Context, dst []byte, text string, opts Options, words bool) ([]byte, *speech.Utterance, error) {
	d := a.begin(0, text, opts)
	if opts.Hints == hint.Off || hint.NextCloser(text) < 0 || !d.hasHints() {
		d.u.Text, d.u.Origin, d.hints = text, d.u.Origin[:0], d.hints[:0]
	}
	g := greedy{draft: d, ipa: dst, words: words}
	g.readDraft(ctx)
	return g.ipa, &d.u, ctx.Err()
}

// hasHints runs the stages that find hints, and reports whether there are any.
func (d *draft) hasHints() bool {
	d.normalize()
	d.findHints()
	return len(d.hints) > 0
}

// readDraft converts the draft, whose hints have been found.
func (g *greedy) readDraft(ctx context.Context) {
	u := &g.u
	for _, h := range g.hints {
		g.read(ctx, u.Text[g.offset:h.Whole.Start])
		w := speech.Word{Span: h.Base, POS: speech.Noun, Source: speech.FromHint, Border: speech.BorderStart}
		g.pronounce(&w, u.Surface(&w), "", h.Reading)
		u.Words = appendFix(u.Words, hintFix(h), w, nil)
		g.space(tokenWord)
		g.ipa, g.offset = ipa.Append(g.ipa, u.Spoken(&w)), int(h.Whole.End)
	}
	g.read(ctx, u.Text[g.offset:])
	g.weighDoubts()
}

// match returns the longest key that has a value, and the length of the longest of any kind.
func (g *greedy) match(text string) (best match, word int) {
	for _, l := range g.opts.Layers {
		var value []byte
		var size, n int
		if l.Index != nil {
			value, size = l.Index.Longest(text)
			n = size
		} else {
			value, size, n = l.Trie.Match(text)
		}
		if size > 0 && size >= best.size {
			best = match{size, value, l.Source}
		}
		word = max(word, n)
	}
	return best, word
}

func (g *greedy) space(t token) {
	if spaces[g.last][t] != 0 {
		g.ipa = append(g.ipa, ' ')
	}
	g.last = t
}

// read converts text, or some of it if ctx is done.
func (g *greedy) read(ctx context.Context, text string) {
	if !g.words && g.findIndexes(g.opts.Layers, len(text)) {
		g.scan(ctx, text)
		return
	}
	const matchesPerCheck = 4096
	for at, n := 0, 1; at < len(text) && (n%matchesPerCheck != 0 || ctx.Err() == nil); n++ {
		at += g.step(text[at:])
	}
}

// step converts the word or the character that rest starts with, and returns its length.
func (g *greedy) step(rest string) int {
	m, word := g.match(rest)
	joined := false
	switch {
	case word == 0 && rest[0] <= ' ':
		g.last, word = tokenNone, 1
	case word == 0:
		_, word = utf8.DecodeRuneInString(rest)
		g.space(tokenUnmatched)
	case word == m.size && mora.IsSingle(rest[:word]):
		joined = g.last == tokenLoose
		g.space(tokenLoose)
		if !joined && rest[:word] == "は" && string(m.value) == "ha" && !g.startsLoose(rest[word:]) {
			m.value = particleWa
		}
	default:
		g.space(tokenWord)
	}
	// Under a word marker, the keys inside the word give its sounds.
	for rest = rest[:word]; ; m, _ = g.match(rest) {
		n := g.emit(rest, m, joined)
		if rest, joined = rest[n:], true; rest == "" {
			break
		}
	}
	return word
}

// particleWa is what japanese-to-phonemes writes for a は that stands alone.
var particleWa = []byte("wa")

func (g *greedy) startsLoose(text string) bool {
	m, word := g.match(text)
	return word > 0 && word == m.size && mora.IsSingle(text[:word])
}

// emit writes the value of m, or else the first character of text, and returns
// the length of what it has read.
func (g *greedy) emit(text string, m match, joined bool) int {
	switch {
	case m.size == 0:
		_, m.size = utf8.DecodeRuneInString(text)
		g.ipa = append(g.ipa, text[:m.size]...)
	case IsKana(m.value):
		if ipa, err := AppendKanaIPA(g.ipa, unsafe.String(&m.value[0], len(m.value))); err == nil {
			g.ipa = ipa
			break
		}
		fallthrough
	default:
		g.ipa = append(g.ipa, m.value...)
	}
	if g.words {
		g.record(text, m, joined)
	}
	return m.size
}

func (g *greedy) record(text string, m match, joined bool) {
	w := speech.Word{
		Span: speech.Span{Start: int32(g.offset), End: int32(g.offset + m.size)},
		POS:  speech.Noun, Source: m.source, Border: speech.BorderStart,
	}
	g.offset += m.size
	if joined {
		w.POS, w.Border = speech.Suffix, speech.BorderJoin
	} else if g.last == tokenLoose {
		w.POS, w.Border = speech.ParticleCase, speech.BorderJoin
	}
	var v Value
	var ok bool
	if len(m.value) == 0 {
		r, _ := utf8.DecodeRuneInString(text)
		w.Kind, w.POS = symbol.Classify(r)
		w.Border = speech.BorderAuto
	} else if v, ok = g.pronounce(&w, text[:m.size], "", string(m.value)); !ok && !g.opts.AnyValue {
		w.Kind, w.Source, w.Verbatim = speech.Unread, speech.FromNothing, 0
	}
	g.u.Words = appendPhrases(g.u.Words, w, v.Phrases)
}
