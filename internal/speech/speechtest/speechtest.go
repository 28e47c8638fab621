// Package speechtest makes utterances for tests of the stages that follow
// segmentation, so that those need no lexicon.
package speechtest

import (
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Parse makes an utterance from words separated by spaces. A word is its surface,
// then fields after slashes: its kana as spoken and, optionally, as spelled, and
// in any order a part of speech, conjugation, form, accent and chain rule, in
// which | stands for the slash. "user" marks a correction, and
// "join", "start" and "pause" set the border. A bare surface is
// punctuation, _ is a space, and the fields "unread" and "silent" give those kinds.
func Parse(spec string) *speech.Utterance {
	u := new(speech.Utterance)
	for word := range strings.FieldsSeq(spec) {
		fields := strings.Split(word, "/")
		w := speech.Word{Kind: speech.Punctuation, POS: speech.Symbol, Accent: speech.AccentUnknown}
		if word == "_" {
			w.Kind, fields[0] = speech.Space, " "
		}
		for _, f := range fields[1:] {
			setField(u, &w, f)
		}
		add(u, w, fields[0])
	}
	return u
}

func add(u *speech.Utterance, w speech.Word, surface string) {
	w.Key, w.Start = speech.Hash(surface), int32(len(u.Text))
	u.Text += surface
	w.End, u.Original = int32(len(u.Text)), u.Text
	u.Words = append(u.Words, w)
}

var (
	borders = map[string]speech.Border{"join": speech.BorderJoin, "start": speech.BorderStart, "pause": speech.BorderPause}
	kinds   = map[string]speech.Kind{"unread": speech.Unread, "silent": speech.Silent}
)

func setField(u *speech.Utterance, w *speech.Word, f string) {
	if p, ok := speech.ParsePOS(f); ok {
		w.POS = p
	} else if ms, ok := mora.Append(nil, f); ok {
		if w.Spelled = u.Store(ms); w.Kind != speech.Voiced {
			w.Kind, w.Source, w.POS, w.Spoken = speech.Voiced, speech.FromLexicon, speech.Noun, w.Spelled
		}
	} else if n, err := strconv.ParseUint(f, 10, 8); err == nil {
		w.Accent = uint8(n)
	} else if c, ok := speech.ParseConjugation(f); ok {
		w.Conjugation = c
	} else if form, ok := speech.ParseForm(f); ok {
		w.Form = form
	} else if c, ok := speech.ParseChain(strings.ReplaceAll(f, "|", "/")); ok {
		w.Chain = c
	} else if b, ok := borders[f]; ok {
		w.Border = b
	} else if k, ok := kinds[f]; ok {
		w.Kind = k
	} else if f == "user" {
		w.Source = speech.FromOverride
	} else {
		panic("speechtest: unknown field " + f)
	}
}

// Random makes an utterance of n words with no regard for Japanese. It is rich
// in ー, ッ and ン, and in words that have no morae.
func Random(r *rand.Rand, n int) *speech.Utterance {
	u := new(speech.Utterance)
	marks := []rune("。、?!「」()\"・…-¶'")
	for range n {
		w := speech.Word{
			POS: speech.POS(r.IntN(int(speech.SymbolSpace) + 1)), Conjugation: speech.Conjugation(r.IntN(58)),
			Form: speech.Form(r.IntN(28)), Chain: speech.Chain(r.IntN(speech.ChainCount())),
			Accent: uint8(r.IntN(8) - 1), Source: speech.Source(r.IntN(int(speech.FromHint) + 1)),
		}
		if r.IntN(5) == 0 {
			w.Border = speech.Border(r.IntN(4))
		}
		surface := "語"
		switch r.IntN(12) {
		case 0, 1:
			w.Kind, surface = speech.Punctuation, string(marks[r.IntN(len(marks))])
		case 2:
			w.Kind, surface = speech.Space+speech.Kind(r.IntN(3)), " "
		default:
			ms := make([]mora.Mora, r.IntN(5))
			for i := range ms {
				ms[i] = mora.Mora(r.IntN([]int{3, mora.Count()}[r.IntN(2)]))
			}
			w.Spoken = u.Store(ms)
			w.Spelled = w.Spoken
		}
		add(u, w, surface)
	}
	return u
}
