package importlexicon

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/cmd/unidic"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
)

// uniWord is an entry of UniDic.
type uniWord struct {
	surface, spelled, spoken string
	pos                      string // all levels, with commas
	conjugation, form        string
	voiced                   bool // the form that rendaku gives
	left, right, cost        int
	usualCost                float64 // see contexts.cost
	group                    source.Group
	origin                   speech.Stratum
	accent                   uint8
	chain                    speech.Chain
}

type uniDic struct {
	words     []*uniWord
	bySurface map[string][]*uniWord
}

var origins = map[string]speech.Stratum{
	"和": speech.StratumNative, "漢": speech.StratumSino, "外": speech.StratumLoan,
	"混": speech.StratumMixed, "固": speech.StratumName,
}

// uniGroups is matched by prefix, in order.
var uniGroups = []struct {
	pos   string
	group source.Group
}{
	{"名詞,固有名詞,人名", source.GroupPerson}, {"名詞,固有名詞", source.GroupProper},
	{"名詞", source.GroupContent}, {"代名詞", source.GroupContent}, {"形状詞", source.GroupContent},
	{"副詞", source.GroupContent}, {"連体詞", source.GroupContent}, {"接続詞", source.GroupContent},
	{"動詞", source.GroupVerb}, {"接尾辞,動詞的", source.GroupVerb},
	{"形容詞", source.GroupAdjective}, {"接尾辞,形容詞的", source.GroupAdjective},
	{"接尾辞", source.GroupSuffix}, {"接頭辞", source.GroupPrefix},
}

func readUniDic(lex, matrix string) (*uniDic, error) {
	d := &uniDic{bySurface: map[string][]*uniWord{}}
	if err := unidic.Read(lex, func(e unidic.Entry) {
		w := newUniWord(e)
		d.words, d.bySurface[w.surface] = append(d.words, w), append(d.bySurface[w.surface], w)
	}); err != nil {
		return nil, err
	}
	c, err := newContexts(d, matrix)
	if err != nil {
		return nil, err
	}
	for _, w := range d.words {
		w.usualCost = c.cost(w)
	}
	return d, nil
}

func newUniWord(e unidic.Entry) *uniWord {
	w := &uniWord{
		surface: e.Surface, spelled: e.Reading, spoken: e.Pronunciation, pos: e.POS,
		conjugation: e.Conjugation, form: e.Form, voiced: strings.HasSuffix(e.InitialForm, "濁音形"),
		left: e.Left, right: e.Right, cost: e.Cost, origin: origins[e.Origin], accent: speech.AccentUnknown,
	}
	first, _, _ := strings.Cut(e.Accent, ",")
	if n, err := strconv.Atoi(first); err == nil {
		w.accent = uint8(n)
	}
	w.chain, _ = speech.ParseChain(e.Chain)
	for _, g := range uniGroups {
		if strings.HasPrefix(w.pos, g.pos) {
			w.group = g.group
			break
		}
	}
	if w.voiced && w.group == source.GroupContent {
		w.group = source.GroupSuffix
	}
	return w
}

// onlyVoiced reports whether UniDic has a noun's reading only as a form that rendaku gives: 小屋 as ゴヤ.
func (d *uniDic) onlyVoiced(e *source.Entry) (voiced bool) {
	for _, w := range d.bySurface[e.Surface] {
		if w.spelled == e.Spelled && w.group != source.GroupPerson && w.group != source.GroupProper {
			if voiced = w.voiced; !voiced {
				return false
			}
		}
	}
	return voiced
}

// joins reports whether e is a word of UniDic's with one of its suffixes.
func (d *uniDic) joins(e *source.Entry) bool {
	for at := range e.Surface {
		for _, suffix := range d.bySurface[e.Surface[at:]] {
			rest, ok := strings.CutSuffix(e.Spelled, suffix.spelled)
			if ok && suffix.group == source.GroupSuffix && slices.ContainsFunc(d.bySurface[e.Surface[:at]], func(w *uniWord) bool { return w.spelled == rest }) {
				return true
			}
		}
	}
	return false
}

// judge fills in what UniDic has to say about e.
func (d *uniDic) judge(e *source.Entry, classes source.Classes) {
	group := source.GroupOf(classes[e.Class].POS)
	var best, bestInGroup, same, sameInGroup *uniWord
	keep := func(kept **uniWord, w *uniWord, fits bool) {
		if fits && (*kept == nil || w.usualCost < (*kept).usualCost) {
			*kept = w
		}
	}
	for _, w := range d.bySurface[e.Surface] {
		agrees := w.spelled == e.Spelled || w.spoken == e.Spoken
		keep(&best, w, !w.voiced || agrees && group == source.GroupSuffix)
		keep(&bestInGroup, w, w.group == group)
		keep(&same, w, agrees)
		keep(&sameInGroup, w, agrees && w.group == group)
	}
	e.Accent2 = speech.AccentUnknown
	e.Opinion = source.Opinion{Rarity: source.Silent, GroupGap: gap(sameInGroup, bestInGroup), AnyGap: gap(same, best)}
	if same == nil && !classes[e.Class].POS.IsProper() && d.joins(e) { // it has 君達 as キミタチ, but as two words
		e.Opinion.GroupGap, e.Opinion.AnyGap = source.Silent, source.Silent
	}
	if sameInGroup != nil {
		same = sameInGroup
		e.Opinion.Rarity = steps(same.usualCost)
	}
	if same != nil {
		if e.Provider == source.BySudachi {
			e.Accent, e.Chain = same.accent, cmp.Or(e.Chain, same.chain)
		}
		e.Stratum = same.origin
		if same.group == group || !classes[e.Class].POS.IsVerb() {
			e.Accent2 = same.accent
		}
	}
}

func gap(same, best *uniWord) int8 {
	switch {
	case best == nil:
		return source.Silent
	case same == nil:
		return source.Disputed
	case same.usualCost == best.usualCost:
		return 0
	}
	return 1 + steps(same.usualCost-best.usualCost)
}

func steps(cost float64) int8 { return int8(min(max(cost/500, 0), 40)) }
