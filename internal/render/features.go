package render

import (
	"cmp"
	"context"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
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
	eachFeature(u, func(f Feature) { list = append(list, f) })
	if len(list) > 0 {
		list[0].ChainFlag = -1
	}
	return list
}

// eachFeature gives add the words of u one at a time, as they take far more memory than u does.
func eachFeature(u *speech.Utterance, add func(Feature)) {
	var before *speech.Phrase
	next := int32(0)
	for i := range u.Phrases {
		p := &u.Phrases[i]
		eachInGap(u, u.Words[next:p.Words.Start], before, p, add)
		for word := p.Words.Start; word < p.Words.End; word++ {
			if _, beats := beatsOf(u, word); beats.Len() > 0 {
				add(spokenFeature(u, word, p, beats))
			} else if w := &u.Words[word]; w.Kind != speech.Silent && w.Len() > 0 {
				add(markFeature(u.Surface(w), w.POS, pronPause, 1))
			}
		}
		before, next = p, p.Words.End
	}
	eachInGap(u, u.Words[next:], before, nil, add)
}

// eachInGap gives add the words between two phrases, either of which may be nil. A pause
// or a question that no mark stands for is given one.
func eachInGap(u *speech.Utterance, words []speech.Word, before, after *speech.Phrase, add func(Feature)) {
	inner := before != nil && after != nil
	question, asked, marked, chain := before != nil && before.Question, false, false, 0
	if inner && !before.Pause {
		chain = 1
	}
	for i := range words {
		w := &words[i]
		if w.Kind == speech.Silent || w.Len() == 0 {
			continue
		}
		pron := pronPause
		if r, _ := utf8.DecodeRuneInString(u.Surface(w)); question && punct.Of(r).Role == punct.Question {
			pron, asked = pronQuestion, true
		}
		marked = true
		add(markFeature(u.Surface(w), w.POS, pron, chain))
	}
	switch {
	case question && !asked:
		add(markFeature(pronQuestion, speech.Symbol, pronQuestion, 0))
	case inner && before.Pause && !marked:
		add(markFeature(pronPause, speech.SymbolComma, pronPause, 0))
	}
}

func markFeature(text string, pos speech.POS, pron string, chain int) Feature {
	if !pos.IsSymbol() {
		pos = speech.Symbol
	}
	f := newFeature(text, pos)
	f.Read, f.Pron, f.ChainFlag = pron, pron, chain
	return f
}

func spokenFeature(u *speech.Utterance, word int32, p *speech.Phrase, beats speech.Span) Feature {
	w := &u.Words[word]
	text, read := u.Surface(w), mora.Kana(u.Spelled(w))
	if read == "" {
		read = mora.Kana(u.Spoken(w))
	}
	// Where one piece of text is several words, as 25 is, each is given in kana.
	if next := int(word) + 1; next < len(u.Words) && u.Words[next].Len() == 0 && u.Words[next].Kind == speech.Voiced {
		text = ""
	}
	f := newFeature(cmp.Or(text, read), w.POS)
	f.Conjugation, f.Form, f.ChainRule = w.Conjugation.String(), w.Form.String(), w.Chain.String()
	starts := beats.Start == p.Beats.Start
	f.Read, f.Pron, f.Morae = read, pron(u.Spoken(w), u.Beats[beats.Start:beats.End], starts), pronMorae(u.Beats[beats.Start:beats.End])
	if starts {
		f.Accent = pronMorae(u.Beats[p.Beats.Start : p.Beats.Start+p.Nucleus])
		return f
	}
	if f.ChainFlag = 1; w.Accent != speech.AccentUnknown {
		f.Accent = int(w.Accent)
	}
	return f
}

func newFeature(text string, pos speech.POS) Feature {
	text = strings.Map(fullWidth, text)
	f := Feature{String: text, Orig: text, Conjugation: "*", Form: "*", ChainRule: "*"}
	rest := pos.String()
	for _, field := range [...]*string{&f.POS, &f.POSGroup1, &f.POSGroup2, &f.POSGroup3} {
		*field, rest, _ = strings.Cut(cmp.Or(rest, "*"), ",")
	}
	return f
}

// fullWidth widens ASCII, as Open JTalk does.
func fullWidth(r rune) rune {
	switch {
	case r == ' ':
		return '　'
	case '!' <= r && r <= '~':
		return r - '!' + '！'
	}
	return r
}

// pron spells the beats of a word, which are the last of its spoken morae, in the morae
// that Open JTalk has. No ー starts a phrase or holds a devoiced vowel.
func pron(spoken []mora.Mora, beats []speech.Beat, startsPhrase bool) string {
	var s strings.Builder
	s.Grow(2 * len("ア") * len(beats))
	holds := !startsPhrase
	for i, written := range spoken[len(spoken)-len(beats):] {
		m := beats[i].Mora
		if written == mora.Long && holds {
			m = mora.Long
		}
		for _, part := range labelCodes().morae[m] {
			s.WriteString(part.String())
		}
		if holds = !beats[i].Devoiced; !holds {
			s.WriteString(pronDevoiced)
		}
	}
	return s.String()
}

// pronMorae returns the number of morae in which pron spells the beats.
func pronMorae(beats []speech.Beat) (n int) {
	for _, b := range beats {
		n += len(labelCodes().morae[b.Mora])
	}
	return n
}
