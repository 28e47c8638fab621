// Package longest is the mode that japanese-to-phonemes has: at each place, the value of the longest key.
package longest

import (
	"context"
	"unicode/utf8"
	"unsafe"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/read/reading"
	"github.com/jpserve/jpserve/internal/read/symbol"
	"github.com/jpserve/jpserve/internal/read/userdict"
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

// match is a key of a layer at the start of some text.
type match struct {
	size   int
	value  []byte
	source speech.Source
}

// Options are the settings of one match.
type Options struct {
	Layers   []*userdict.Layer // a later one wins
	Words    bool              // the utterance gets the words
	AnyValue bool              // a word's value counts even if it cannot be parsed to morae
}

// Matcher holds the scratch space of one goroutine.
type Matcher struct {
	lex    *lexicon.Lexicon
	opts   Options
	u      *speech.Utterance
	offset int // in u.Text, of the next word
	ipa    []byte
	last   token

	builtin *prefix.Index   // see Open
	scanner *prefix.Scanner // made on first use
	indexes []*prefix.Index // see Indexed
}

// New returns a matcher. lex gives accents to hints and to the words of an utterance.
func New(lex *lexicon.Lexicon) *Matcher { return &Matcher{lex: lex} }

// Release drops the last text and layers.
func (g *Matcher) Release() {
	g.opts, g.u, g.ipa = Options{}, nil, nil
	clear(g.indexes[:cap(g.indexes)])
}

// Open waits for the built-in trie, if it is among layers. It comes before any other use of them.
func (g *Matcher) Open(ctx context.Context, layers []*userdict.Layer) (err error) {
	if len(layers) > 0 && layers[0].Builtin != nil {
		g.builtin, err = layers[0].Builtin(ctx)
	}
	return err
}

// Append adds to dst the IPA of u.Text, in which hints have been found. If ctx is done, it stops partway.
func (g *Matcher) Append(ctx context.Context, dst []byte, u *speech.Utterance, hints []hint.Hint, opts Options) []byte {
	g.opts, g.u, g.offset, g.ipa, g.last = opts, u, 0, dst, tokenNone
	for _, h := range hints {
		g.read(ctx, u.Text[g.offset:h.Whole.Start])
		w := speech.Word{Span: h.Base, POS: speech.Noun, Source: speech.FromHint, Border: speech.BorderStart}
		reading.Pronounce(g.lex, g.u, &w, u.Surface(&w), "", h.Reading)
		u.Words = reading.AppendWord(u.Words, h.Whole, w, nil)
		g.space(tokenWord)
		g.ipa, g.offset = ipa.Append(g.ipa, u.Spoken(&w)), int(h.Whole.End)
	}
	g.read(ctx, u.Text[g.offset:])
	return g.ipa
}

// match returns the longest key that has a value, and the length of the longest of any kind.
func (g *Matcher) match(text string) (best match, word int) {
	for _, l := range g.opts.Layers {
		var value []byte
		var size, n int
		if l.Builtin != nil {
			value, size = g.builtin.Longest(text)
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

func (g *Matcher) space(t token) {
	if spaces[g.last][t] != 0 {
		g.ipa = append(g.ipa, ' ')
	}
	g.last = t
}

// read converts text, or some of it if ctx is done.
func (g *Matcher) read(ctx context.Context, text string) {
	if !g.opts.Words && g.Indexed(g.opts.Layers, len(text)) {
		g.scan(ctx, text)
		return
	}
	const matchesPerCheck = 4096
	for at, n := 0, 1; at < len(text) && (n%matchesPerCheck != 0 || ctx.Err() == nil); n++ {
		at += g.step(text[at:])
	}
}

// step converts the word or the character that rest starts with, and returns its length.
func (g *Matcher) step(rest string) int {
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

func (g *Matcher) startsLoose(text string) bool {
	m, word := g.match(text)
	return word > 0 && word == m.size && mora.IsSingle(text[:word])
}

// emit writes the value of m, or else the first character of text, and returns
// the length of what it has read.
func (g *Matcher) emit(text string, m match, joined bool) int {
	switch {
	case m.size == 0:
		_, m.size = utf8.DecodeRuneInString(text)
		g.ipa = append(g.ipa, text[:m.size]...)
	case reading.IsKana(m.value):
		if ipa, err := reading.AppendIPA(g.ipa, unsafe.String(&m.value[0], len(m.value))); err == nil {
			g.ipa = ipa
			break
		}
		fallthrough
	default:
		g.ipa = append(g.ipa, m.value...)
	}
	if g.opts.Words {
		g.record(text, m, joined)
	}
	return m.size
}

func (g *Matcher) record(text string, m match, joined bool) {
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
	var v reading.Value
	var ok bool
	if len(m.value) == 0 {
		r, _ := utf8.DecodeRuneInString(text)
		w.Kind, w.POS = symbol.Classify(r)
		w.Border = speech.BorderAuto
	} else if v, ok = reading.Pronounce(g.lex, g.u, &w, text[:m.size], "", string(m.value)); !ok && !g.opts.AnyValue {
		w.Kind, w.Source, w.Verbatim = speech.Unread, speech.FromNothing, 0
	}
	g.u.Words = reading.AppendWord(g.u.Words, w.Span, w, v.Phrases)
}
