package number

import (
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// say appends a word that has the text up to end, or none if the reader is
// there already. The pointer is valid until the next word is appended.
func (r *reader) say(name, kana string, pos speech.POS, end int) *speech.Word {
	w := r.add(speech.Voiced, pos, end)
	w.Key, w.Source, w.Chain = speech.Hash(name), speech.FromNumber, speech.ChainOwn
	w.Border, r.border = r.border, speech.BorderAuto
	r.pronounce(w, kana)
	return w
}

func (r *reader) add(kind speech.Kind, pos speech.POS, end int) *speech.Word {
	end = max(end, r.pos)
	r.u.Words = append(r.u.Words, speech.Word{Span: span(r.pos, end), Kind: kind, POS: pos})
	r.pos = end
	return r.lastWord()
}

func span(start, end int) speech.Span { return speech.Span{Start: int32(start), End: int32(end)} }

func (r *reader) lastWord() *speech.Word { return &r.u.Words[len(r.u.Words)-1] }

// skip covers the text up to end with a word that is not spoken.
func (r *reader) skip(end int) {
	if start := r.pos; end > start {
		r.add(speech.Silent, speech.Symbol, end).Key = speech.Hash(r.text[start:end])
	}
}

// pronounce gives w the morae and the accent of kana, in the tables' notation.
func (r *reader) pronounce(w *speech.Word, kana string) {
	var buf [32]mora.Mora
	spoken, spelled := buf[:0], r.u.Morae
	start, prev := len(spelled), mora.Long
	w.Accent = 0
	for kana != "" {
		m, n := mora.Next(kana)
		switch {
		case kana[0] == '\'':
			w.Accent, n = uint8(len(spoken)), 1
		case strings.HasPrefix(kana, "・"):
			prev, n = mora.Long, len("・")
		case n == 0:
			panic("number: table: not kana: " + kana)
		default:
			spelled = append(spelled, m)
			if mora.Lengthens(prev, m) {
				m = mora.Long
			}
			spoken, prev = append(spoken, m), m
		}
		kana = kana[n:]
	}
	r.u.Morae = spelled
	w.Spelled = span(start, len(spelled))
	w.Spoken = r.u.Store(spoken)
}

// double ends the last word in ッ: イチ becomes イッ.
func (r *reader) double() {
	w := r.lastWord()
	r.u.Morae[w.Spelled.End-1], r.u.Morae[w.Spoken.End-1] = mora.Geminate, mora.Geminate
}

// sayNumeral appends n, and decides whether it starts an accent phrase. A number
// falls into phrases at its larger places: ニセン, ニジュー, ゴ. The teens stay whole,
// as do 50, 60 and 80 with their units.
func (r *reader) sayNumeral(n *numeral, end int) *speech.Word {
	chain := speech.ChainOwn
	if p := r.last; r.border == speech.BorderAuto && r.followsNumeral() {
		r.border = speech.BorderJoin
		switch {
		case n.power == 0 && p.power == 1 && (p.digit <= 1 || p.digit == 5 || p.digit == 6 || p.digit == 8):
		case p.name == "百" && n.name == "十":
		case p.name == "千" && n.name == "九百": // セ'ンキューヒャク, worn down by use in years
			chain = speech.ChainKeep
		default:
			r.border = speech.BorderStart
		}
	} else if r.border == speech.BorderAuto && r.runeBefore(r.pos) == '約' {
		r.border = speech.BorderStart
	}
	r.last = n
	w := r.say(n.name, n.kana, speech.Numeral, end)
	w.Chain = chain
	return w
}

func (r *reader) followsNumeral() bool {
	return r.last != &noNumeral && r.lastWord().POS == speech.Numeral
}

// sayScale appends 万 or a larger scale.
func (r *reader) sayScale(scale, end int) {
	n := &r.scales[scale]
	if strings.ContainsRune(doubling(n.kana, false), r.last.set) {
		r.double()
	}
	r.border = speech.BorderJoin
	if w := r.sayNumeral(n, end); w.Accent == 0 {
		r.fallBefore(w)
	}
}

// fallBefore makes the pitch fall before w, the last word. ン, ッ and ー cannot
// carry a nucleus, which then goes one mora further back: サ'ンボン.
func (r *reader) fallBefore(w *speech.Word) {
	w.Accent, w.Chain = 1, speech.ChainBefore
	before := &r.u.Words[len(r.u.Words)-2]
	if ms := r.u.Spoken(before); len(ms) > 1 && ms[len(ms)-1].Vowel() == mora.None {
		before.Accent, before.Chain, w.Chain = uint8(len(ms)-1), speech.ChainOwn, speech.ChainKeep
	}
}

// sayLink appends a word that the grammar supplies, by its name in signs.tsv.
func (r *reader) sayLink(name string, pos speech.POS, end int) *speech.Word {
	if pos.IsParticle() {
		r.border = speech.BorderJoin
	}
	w := r.say(name, r.link(name), pos, end)
	if pos.IsParticle() {
		w.Chain, r.border = 0, speech.BorderStart
	}
	return w
}

func (r *reader) link(name string) string { return r.links.find(name, nil).value.kana }

// sayPhrase appends a word that is an accent phrase of its own.
func (r *reader) sayPhrase(name, kana string, end int) {
	r.border = max(r.border, speech.BorderStart)
	r.say(name, kana, speech.Noun, end)
	r.border = speech.BorderStart
}
