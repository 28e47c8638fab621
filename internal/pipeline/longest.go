package pipeline

import (
	"context"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/jpserve/jpserve/internal/mora"
	"github.com/jpserve/jpserve/internal/normalize"
	"github.com/jpserve/jpserve/internal/prefix"
	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/symbol"
)

// token is the kind of a stretch of text. A space goes between two stretches,
// unless they are both loose or both unmatched.
type token uint8

const (
	tokenNone      token = iota // the start of the text, or after white space
	tokenWord                   // a key
	tokenLoose                  // a key of one mora, which spells a word rather than being one
	tokenUnmatched              // a character that starts no key
)

// greedy is the state of a longest match.
type greedy struct {
	layers []*Layer
	ipa    []byte
	last   token
	// analyzer, if set, gets the words; it is told of text from offset on.
	analyzer *Analyzer
	offset   int
}

// AppendLongest adds to dst the IPA that a longest match in layers gives for text.
// It reads no hints, and needs no lexicon.
func AppendLongest(dst []byte, text string, layers []*Layer) []byte {
	g := greedy{layers: layers, ipa: dst}
	g.read(text)
	return g.ipa
}

// Longest is like AppendLongest with opts.Layers, but also reads hints and, if
// words is set, returns the words. The text is normalised only if it has a hint.
func (a *Analyzer) Longest(ctx context.Context, dst []byte, text string, opts Options, words bool) ([]byte, *speech.Utterance, error) {
	a.begin(text, opts)
	u := &a.u
	normalize.Apply(u)
	if a.findHints(); len(a.hints) == 0 {
		u.Text, u.Origin = text, u.Origin[:0]
	}
	g := greedy{layers: opts.Layers, ipa: dst}
	if words {
		g.analyzer = a
	}
	for _, h := range a.hints {
		g.read(u.Text[g.offset:h.Whole.Start])
		w := speech.Word{Span: h.Base, POS: speech.Noun, Source: speech.FromHint, Border: speech.BorderStart}
		a.pronounce(&w, u.Surface(&w), "", h.Reading)
		u.Words = appendFix(u.Words, hintFix(h), w)
		g.space(tokenWord)
		g.ipa, g.offset = render.AppendIPA(g.ipa, u.Spoken(&w)), int(h.Whole.End)
	}
	g.read(u.Text[g.offset:])
	return g.ipa, u, ctx.Err()
}

// match returns the longest key that has a value, and the length of the longest of any kind.
func (g *greedy) match(text string) (best match, word int) {
	for _, l := range g.layers {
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
	if g.last != tokenNone && (t != g.last || t == tokenWord) {
		g.ipa = append(g.ipa, ' ')
	}
	g.last = t
}

func (g *greedy) read(text string) {
	var plain *prefix.Index
	if len(g.layers) == 1 && g.analyzer == nil {
		plain = g.layers[0].Index
	}
	for at := 0; at < len(text); {
		rest := text[at:]
		var m match
		var word int
		if plain == nil {
			m, word = g.match(rest)
		} else if ipa, size := plain.AppendRun(g.ipa, rest, g.last != tokenNone); size > 0 {
			// The usual case, with nothing but the built-in trie: values are IPA, and there are no markers.
			if g.ipa, g.last, at = ipa, tokenWord, at+size; at == len(text) {
				break
			}
			rest = text[at:] // which starts no key
		}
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
		at += word
	}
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
	if g.analyzer != nil {
		g.record(text, m, joined)
	}
	return m.size
}

func (g *greedy) record(text string, m match, joined bool) {
	a := g.analyzer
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
	if len(m.value) == 0 {
		r, _ := utf8.DecodeRuneInString(text)
		w.Kind, w.POS = symbol.Classify(r)
		w.Border = speech.BorderAuto
	} else if !a.pronounce(&w, text[:m.size], "", string(m.value)) && !a.opts.AnyValue {
		w.Kind, w.Source, w.Verbatim = speech.Unread, speech.FromNothing, 0
	}
	a.u.Words = append(a.u.Words, w)
}

// MayHaveHint reports whether text has a bracket that could close a hint.
func MayHaveHint(text string) bool {
	// Each byte is rare in text, and is the nth of the brackets that follow it.
	for _, mark := range [...]struct {
		b        byte
		n        int
		brackets string
	}{{"」"[1], 1, "》」』】"}, {"）"[0], 0, "）］｣"}, {')', 0, ")"}, {']', 0, "]"}} {
		for at := 0; ; at++ {
			i := strings.IndexByte(text[at:], mark.b)
			if i < 0 {
				break
			}
			at += i
			r, _ := utf8.DecodeRuneInString(text[at-mark.n:])
			for _, bracket := range mark.brackets {
				if r != bracket {
					continue
				}
				// A reading ends in kana, not in a kanji, a digit or a full stop.
				if last, _ := utf8.DecodeLastRuneInString(text[:at-mark.n]); (last < '一' || last > '鿿') && (last < '0' || last > 'z') && last != '。' {
					return true
				}
			}
		}
	}
	return false
}
