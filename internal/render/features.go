package render

import (
	"cmp"
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/openjtalk"
	"github.com/jpserve/jpserve/internal/speech/punct"
)

// Feature is a word as Open JTalk's front end describes it, under pyopenjtalk's names.
type Feature struct {
	String      string `json:"string"`
	POS         string `json:"pos"`
	POSGroup1   string `json:"pos_group1"`
	POSGroup2   string `json:"pos_group2"`
	POSGroup3   string `json:"pos_group3"`
	Conjugation string `json:"ctype"`
	Form        string `json:"cform"`
	Orig        string `json:"orig"`
	Read        string `json:"read"`
	// Pron is katakana with ’ after a devoiced mora, or else 、 or ？ for what is not spoken.
	Pron string `json:"pron"`
	// Accent is the nucleus of the whole phrase, if the word starts one.
	Accent    int    `json:"acc"`
	Morae     int    `json:"mora_size"`
	ChainRule string `json:"chain_rule"`
	// ChainFlag is 1 if the word joins the phrase before it. Open JTalk pauses at every
	// mark and never chains one; here a chained 、 is a mark that brings no pause.
	ChainFlag int `json:"chain_flag"`
}

const (
	pronPause    = "、"
	pronQuestion = "？"
	pronDevoiced = "’"
)

type featuresKey struct{}

// WantFeatures returns a context in which a conversion of plain text to a format with
// accents also leaves its features in dst. It keeps them out of package phoneme's API.
func WantFeatures(ctx context.Context, dst *[]Feature) context.Context {
	return context.WithValue(ctx, featuresKey{}, dst)
}

// OfferFeatures answers [WantFeatures], if ctx came from it.
func OfferFeatures(ctx context.Context, u *speech.Utterance) {
	if dst, ok := ctx.Value(featuresKey{}).(*[]Feature); ok {
		*dst = Features(u)
	}
}

// Features returns the words of u, to which the accent stage has been applied.
func Features(u *speech.Utterance) []Feature {
	list := make([]Feature, 0, len(u.Words))
	eachNode(u, func(n node) {
		if n.pron != nil {
			list = append(list, n.spokenFeature(u))
		} else {
			list = append(list, n.markFeature())
		}
	})
	if len(list) > 0 {
		list[0].ChainFlag = -1
	}
	return list
}

// node is a word of Open JTalk's, of which both a [Feature] and labels are made: one that is spoken, or else a mark.
type node struct {
	accent, chain int // as in a Feature

	word int32               // in Utterance.Words
	pron []speech.SpokenMora // valid until the next node

	mark, markPron string
	markPOS        speech.POS
}

// eachNode gives add the words of u one at a time.
func eachNode(u *speech.Utterance, add func(node)) {
	var before *speech.Phrase
	pron, next := make([]speech.SpokenMora, 0, 16), int32(0)
	for i := range u.Phrases {
		p := &u.Phrases[i]
		eachInGap(u, u.Words[next:p.Words.Start], before, p, add)
		for word := p.Words.Start; word < p.Words.End; word++ {
			w, morae := &u.Words[word], moraeIn(u, p, word)
			if morae.Len() <= 0 {
				if text := markText(u, w); text != "" {
					add(node{mark: text, markPOS: w.POS, markPron: pronPause, chain: 1})
				}
				continue
			}
			starts := morae.Start == p.Morae.Start
			pron = appendPron(pron[:0], u.Spoken(w), u.SpokenMorae[morae.Start:morae.End], starts)
			n := node{word: word, pron: pron}
			if starts {
				n.accent = pronMorae(u.SpokenMorae[p.Morae.Start : p.Morae.Start+p.Nucleus])
			} else if n.chain = 1; w.Accent != speech.AccentUnknown {
				n.accent = int(w.Accent)
			}
			add(n)
		}
		before, next = p, p.Words.End
	}
	eachInGap(u, u.Words[next:], before, nil, add)
}

// eachInGap gives add the words between two phrases, either of which may be nil. A pause
// or a question that no mark stands for is given one.
func eachInGap(u *speech.Utterance, words []speech.Word, before, after *speech.Phrase, add func(node)) {
	inner := before != nil && after != nil
	question, asked, marked, chain := before != nil && before.Question, false, false, 0
	if inner && !before.Pause {
		chain = 1
	}
	for i := range words {
		w := &words[i]
		text := markText(u, w)
		if text == "" {
			continue
		}
		pron := pronPause
		if strings.Trim(text, "ー") == "" && (before == nil || marked && chain == 0) {
			pron = text // as in Open JTalk, whose labels drop it after a pause
		}
		if r, _ := utf8.DecodeRuneInString(text); question && punct.Of(r).Role == punct.Question {
			pron, asked = pronQuestion, true
		}
		marked = true
		add(node{mark: text, markPOS: w.POS, markPron: pron, chain: chain})
	}
	switch {
	case question && !asked:
		add(node{mark: pronQuestion, markPOS: speech.Symbol, markPron: pronQuestion})
	case inner && before.Pause && !marked:
		add(node{mark: pronPause, markPOS: speech.SymbolComma, markPron: pronPause})
	}
}

func (n *node) markFeature() Feature {
	pos := n.markPOS
	if !pos.IsSymbol() {
		pos = speech.Symbol
	}
	f := newFeature(n.mark, pos)
	f.Read, f.Pron, f.ChainFlag = n.markPron, n.markPron, n.chain
	return f
}

func (n *node) spokenFeature(u *speech.Utterance) Feature {
	w := &u.Words[n.word]
	text, read := u.Surface(w), mora.Kana(u.Spelled(w))
	if read == "" {
		read = mora.Kana(u.Spoken(w))
	}
	// Where one piece of text is several words, as 25 is, each is given in kana.
	if next := int(n.word) + 1; next < len(u.Words) && u.Words[next].Len() == 0 && u.Words[next].Kind == speech.Voiced {
		text = ""
	}
	f := newFeature(cmp.Or(text, read), w.POS)
	f.Conjugation, f.Form, f.ChainRule = w.Conjugation.String(), w.Form.String(), w.Chain.String()
	f.Read, f.Pron, f.Morae, f.Accent, f.ChainFlag = read, spellPron(n.pron), len(n.pron), n.accent, n.chain
	return f
}

func newFeature(text string, pos speech.POS) Feature {
	text = openjtalk.Widen(text)
	f := Feature{String: text, Orig: text, Conjugation: "*", Form: "*", ChainRule: "*"}
	rest := pos.String()
	for _, field := range [...]*string{&f.POS, &f.POSGroup1, &f.POSGroup2, &f.POSGroup3} {
		*field, rest, _ = strings.Cut(cmp.Or(rest, "*"), ",")
	}
	return f
}

// markText returns the text of a word that is not spoken, or "" if Open JTalk would make no word of it, as of a line feed.
func markText(u *speech.Utterance, w *speech.Word) string {
	if w.Kind == speech.Silent {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return -1
		}
		return r
	}, u.Surface(w))
}

// appendPron adds the morae of a word, which are the last of its spoken morae, as the morae
// that Open JTalk has. No ー starts a phrase or holds a devoiced vowel.
func appendPron(dst []speech.SpokenMora, spoken []mora.Mora, morae []speech.SpokenMora, startsPhrase bool) []speech.SpokenMora {
	parts, holds := &labelCodes().morae, !startsPhrase
	for i, written := range spoken[len(spoken)-len(morae):] {
		m := morae[i].Mora
		if written == mora.Long && holds {
			m = mora.Long
		}
		for _, part := range parts[m] {
			dst = append(dst, speech.SpokenMora{Mora: part})
		}
		dst[len(dst)-1].Devoiced, holds = morae[i].Devoiced, !morae[i].Devoiced
	}
	return dst
}

// spellPron returns a Feature's Pron.
func spellPron(pron []speech.SpokenMora) string {
	var s strings.Builder
	s.Grow(2 * len("ア") * len(pron))
	for _, m := range pron {
		if s.WriteString(m.Mora.String()); m.Devoiced {
			s.WriteString(pronDevoiced)
		}
	}
	return s.String()
}

// parsePron is the inverse of spellPron, and reports whether text is all kana.
func parsePron(text string) (pron []speech.SpokenMora, ok bool) {
	for text = strings.TrimLeft(text, pronDevoiced); text != ""; {
		m, size := mora.Next(text)
		if size == 0 {
			return nil, false
		}
		rest := strings.TrimLeft(text[size:], pronDevoiced)
		pron, text = append(pron, speech.SpokenMora{Mora: m, Devoiced: len(rest) < len(text)-size}), rest
	}
	return pron, true
}

// pronMorae returns the number of morae that appendPron makes of the morae.
func pronMorae(morae []speech.SpokenMora) (n int) {
	for _, b := range morae {
		n += len(labelCodes().morae[b.Mora])
	}
	return n
}
