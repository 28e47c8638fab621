package userdict

import (
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// Verdict says whether an entry took effect where its key stands, and if not, why.
type Verdict uint8

// The verdicts.
const (
	Applied Verdict = iota
	UnderHint
	Outranked
	Yields
	SpaceAtEdge
	FunctionWord
	InsideWord
	InsideNumber
	BadValue
	Affix
	Stem
	NoForm
)

var verdicts = [...]string{
	Applied:      "took effect",
	UnderHint:    "a hint gives the reading here",
	Outranked:    "an entry that starts earlier, is longer or is in a later dictionary took its place",
	Yields:       "it is from a general dictionary or has the lowest priority, and gives way to the lexicon",
	SpaceAtEdge:  "its key starts or ends with white space",
	FunctionWord: "here it is a particle or an ending",
	InsideWord:   "here it is a piece of another word; list the longer word",
	InsideNumber: "here it is a piece of a number or a date; list that whole",
	BadValue:     "its value is neither kana nor Japanese IPA",
	Affix:        "here it is an affix, which a value in IPA leaves alone; give it in kana",
	Stem:         "here it is the stem of a verb or an adjective; list that in its dictionary form",
	NoForm:       "its stem is here, but in no form that its reading can take",
}

// String returns a clause for people.
func (v Verdict) String() string { return verdicts[v] }

// Outcome is what became of an entry at one place where the text has its key, or its stem.
type Outcome struct {
	Span       speech.Span // in Utterance.Text
	Key, Value string
	Layer      int // an index of the layers
	Verdict    Verdict
	Winner     string // the key of the entry that took its place, if it is Outranked
}

// Explain calls report for each entry that matches the text, from left to right. taken are the hints and
// all that Find has returned, in order.
func (m *Matcher) Explain(taken []Match, report func(Outcome)) {
	if len(m.layers) == 0 {
		return
	}
	m.agreed = 0
	for offset := range m.u.Text {
		at := int32(offset)
		for len(taken) > 0 && taken[0].Whole.End <= at {
			taken = taken[1:]
		}
		var here []Outcome
		for _, h := range m.keys.at(offset, len(m.u.Text)-offset) {
			for h.key = range strings.SplitSeq(h.key, keySeparator) {
				o, ok := m.outcome(&h, at, taken)
				// A key may be found in several ways: it counts once, as it fared best.
				i := slices.IndexFunc(here, func(p Outcome) bool { return p.Key == o.Key && p.Layer == o.Layer })
				if ok && i < 0 {
					here = append(here, o)
				} else if ok && o.Verdict < here[i].Verdict {
					here[i] = o
				}
			}
		}
		for _, o := range here {
			report(o)
		}
	}
}

// outcome reports false if only the stem of h is there, and by chance. taken starts with the first that ends after at.
func (m *Matcher) outcome(h *hit, at int32, taken []Match) (o Outcome, ok bool) {
	var f Match
	if h.way != byStem {
		o.Verdict = m.tryListed(&f, h, at)
	} else if f, ok = m.findInflection(h, at); !ok {
		w, key := &m.words[m.wordAt(at)], normalize.String(h.key)
		m.senses = h.senses(m.senses)
		if w.Start != at || !inflects(w.POS) || !slices.ContainsFunc(m.senses, func(s sense.Sense) bool { return m.lemmaOf(key, speech.Span{}, s).matters() }) {
			return o, false
		}
		f, o.Verdict = h.match(speech.Span{Start: at, End: at + h.size}, m.senses[0]), NoForm
	}
	switch overlaps := len(taken) > 0 && taken[0].Whole.Start < f.Whole.End; {
	case !overlaps:
		if o.Verdict == Applied { // Find had agreed with the lexicon on a longer key
			o.Verdict = Yields
		}
	case taken[0].Whole.Start == at && taken[0].key == h.key && taken[0].rank == h.rank:
		f, o.Verdict = taken[0], Applied
	case taken[0].Source == speech.FromHint:
		o.Verdict = UnderHint
	case o.Verdict == Applied:
		o.Verdict, o.Winner = Outranked, strings.Clone(taken[0].key)
	}
	o.Span, o.Key, o.Value, o.Layer = f.Whole, strings.Clone(h.key), strings.Clone(f.Sense.Reading), int(h.rank)
	return o, true
}
