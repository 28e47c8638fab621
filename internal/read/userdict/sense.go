package userdict

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/reading"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// place is where a key stands, as the lexicon alone would read the text.
type place struct {
	key           string
	words         []speech.Word // that the key touches
	before, after speech.POS
	whole         bool // the key starts and ends with the words
}

func (m *Matcher) placeOf(key speech.Span) place {
	own, i, j := m.words, m.wordAt(key.Start), m.wordAt(key.End-1)
	p := place{key: m.u.Text[key.Start:key.End], words: own[i : j+1], whole: own[i].Start == key.Start && own[j].End == key.End}
	if i > 0 {
		p.before = own[i-1].POS
	}
	if j+1 < len(own) {
		p.after = own[j+1].POS
	}
	return p
}

func isPerson(pos speech.POS) bool { return speech.ProperPerson <= pos && pos <= speech.ProperSurname }

// callsFor reports whether the neighbours of p ask for a word of pos.
func (p *place) callsFor(pos speech.POS) bool {
	switch {
	case isPerson(pos):
		return p.after == speech.SuffixPerson || pos == speech.ProperGivenName && p.before == speech.ProperSurname ||
			pos == speech.ProperSurname && p.after == speech.ProperGivenName
	case pos == speech.ProperPlace:
		return p.after == speech.SuffixPlace
	case pos == speech.SuffixCounter:
		return p.before == speech.Numeral
	case pos.IsSuffix():
		return p.before.IsNoun()
	}
	return pos.IsPrefix() && p.after.IsNoun() && !p.after.IsSuffix()
}

// readsAs reports whether the lexicon gives p that reading.
func (m *Matcher) readsAs(p *place, morae []mora.Mora) bool {
	for _, w := range p.words {
		spelled, spoken := m.u.Spelled(&w), m.u.Spoken(&w)
		n := len(spoken)
		if n > len(morae) || n == 0 && w.Kind == speech.Unread || !slices.Equal(morae[:n], spoken) && !slices.Equal(morae[:n], spelled) {
			return false
		}
		morae = morae[n:]
	}
	return p.whole && len(morae) == 0
}

// choose returns the sense that suits p best, and whether the lexicon reads p as any of them.
func (m *Matcher) choose(p *place, senses []sense.Sense) (best sense.Sense, agreed bool) {
	most := 0
	for i, s := range senses {
		var buf [32]mora.Mora
		score := 0
		if v, err := reading.Parse(buf[:0], s.Reading); err == nil && m.readsAs(p, v.Morae) {
			score, agreed = 3, true
		} else if err == nil && m.lex.EntryWith(p.key, v.Morae, 0) != 0 {
			score = 1
		}
		switch {
		case p.callsFor(s.POS):
			score += 4
		case s.POS.IsSuffix(), s.POS.IsPrefix():
			score -= 4
		case s.POS.IsProper() && s.POS == p.words[0].POS:
			score++
		}
		if i == 0 || score > most {
			best, most = s, score
		}
	}
	return best, agreed
}

// isListed reports whether the lexicon has w as a word, rather than making it up from its characters.
func isListed(w speech.Word) bool {
	return w.Kind == speech.Voiced && (w.Source == speech.FromLexicon || w.Source == speech.FromModel)
}

func (p *place) has(test func(w speech.Word) bool) bool { return slices.ContainsFunc(p.words, test) }

// isPhrase reports whether p has more than nouns, and so may only look like a key.
func (p *place) isPhrase() bool {
	return p.has(func(w speech.Word) bool { return !w.POS.IsNoun() && !w.POS.IsPrefix() && w.Kind == speech.Voiced })
}

// prevails reports whether s, which gives way to the lexicon, is yet better than what that makes of p.
func (p *place) prevails(s sense.Sense) bool {
	length, first := utf8.RuneCountInString(p.key), &p.words[0]
	guessed := p.has(func(w speech.Word) bool { return !isListed(w) })
	switch {
	case !s.General:
		return guessed || len(p.words) > 1 && !p.isPhrase()
	case strings.ContainsFunc(p.key, cjk.IsDigit), s.POS.IsSuffix(), s.POS.IsPrefix(), p.before == speech.Numeral:
		return false
	case length == 1:
		return first.Kind == speech.Unread && kanji.Is([]rune(p.key)[0]) && p.key != "々"
	case !strings.ContainsFunc(p.key, kanji.IsLike):
		return false // kana say themselves, and Latin letters have their own reader
	case s.POS.IsProper():
		return guessed && (p.whole || length > 3) || p.suitsName(s.POS, length)
	case !p.whole || guessed:
		return p.whole
	case len(p.words) > 1:
		return !p.isPhrase() && first.POS != speech.Numeral && !first.POS.IsSuffix()
	}
	// The dictionary has this noun, and not with the lexicon's reading.
	return (first.POS.IsCommonNoun() || first.POS == speech.Proper) &&
		!strings.ContainsFunc(p.key, func(r rune) bool { return !kanji.IsLike(r) })
}

// suitsName reports whether p, all of whose words the lexicon lists, is better read as a name of pos.
// Nearly every common word is also somebody's name.
func (p *place) suitsName(pos speech.POS, length int) bool {
	named := p.has(func(w speech.Word) bool { return w.POS.IsProper() })
	fullName := pos == speech.ProperPerson
	switch {
	case !p.whole:
		return fullName && length > 2 && p.words[0].POS.IsProper()
	case len(p.words) == 1:
		return !named && p.after == speech.SuffixPerson && isPerson(pos) || named && (length > 3 || fullName && length > 2)
	case fullName:
		return named || !p.isPhrase() || p.callsFor(pos)
	}
	return p.callsFor(pos) || named && length > 2 && !p.isPhrase()
}
