// Package voicevox holds a word of VOICEVOX's user dictionary, and the rules by which its engine takes one.
package voicevox

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/openjtalk"
	"github.com/jpserve/jpserve/internal/speech/sense"
)

// Word is a word as the engine exports and imports it. Unused text fields hold "*".
type Word struct {
	Surface       string `json:"surface"`
	Priority      int    `json:"priority"`
	ContextID     int    `json:"context_id"`
	PartOfSpeech  string `json:"part_of_speech"`
	Detail1       string `json:"part_of_speech_detail_1"`
	Detail2       string `json:"part_of_speech_detail_2"`
	Detail3       string `json:"part_of_speech_detail_3"`
	Conjugation   string `json:"inflectional_type"`
	Form          string `json:"inflectional_form"`
	Stem          string `json:"stem"`
	Yomi          string `json:"yomi"`
	Pronunciation string `json:"pronunciation"`
	Accent        int    `json:"accent_type"` // as [Morae] counts
	Morae         int    `json:"mora_count"`
	Chain         string `json:"accent_associative_rule"`
}

// A priority runs from zero, and the higher wins.
const (
	DefaultPriority = -sense.Lowest
	MaxPriority     = sense.Highest - sense.Lowest
)

// Morae is the engine's counting.
var Morae = openjtalk.Counting{
	Two: strings.Fields("フャ フュ フョ シィ"),
	One: strings.Fields("ウゥ テェ キィ ギィ ニィ ヒィ ビィ ピィ ミィ リィ"),
}

// Class is a part of speech that the engine takes.
type Class struct {
	WordType  string // its name in the engine's API
	ContextID int    // in the NAIST dictionary
	Names     [4]string
	// LowestCost is the cost from which a word of the engine's own file has priority 0.
	LowestCost int
}

// Classes lists them, the default first.
var Classes = [...]Class{
	{"PROPER_NOUN", 1348, [4]string{"名詞", "固有名詞", "一般", "*"}, 14000},
	{"COMMON_NOUN", 1345, [4]string{"名詞", "一般", "*", "*"}, 14000},
	{"VERB", 642, [4]string{"動詞", "自立", "*", "*"}, 13433},
	{"ADJECTIVE", 20, [4]string{"形容詞", "自立", "*", "*"}, 10001},
	{"SUFFIX", 1358, [4]string{"名詞", "接尾", "一般", "*"}, 14000},
}

// ClassNamed returns the class of a word_type, of which "" is the default.
func ClassNamed(wordType string) (Class, error) {
	var names []string
	for _, c := range Classes {
		if names = append(names, c.WordType); c.WordType == wordType || wordType == "" {
			return c, nil
		}
	}
	return Class{}, fmt.Errorf("the word type %.40q is none of %s", wordType, strings.Join(names, ", "))
}

// ClassOf returns the nearest class to a part of speech, which is zero if it is not known.
func ClassOf(pos speech.POS) Class {
	wordType := "COMMON_NOUN"
	switch {
	case pos.IsVerb():
		wordType = "VERB"
	case pos.IsAdjective():
		wordType = "ADJECTIVE"
	case pos.IsSuffix():
		wordType = "SUFFIX"
	case pos == 0 || pos.IsProper():
		wordType = "PROPER_NOUN"
	}
	c, _ := ClassNamed(wordType)
	return c
}

// UUID returns the id of a word, in the form of version 4, from bytes that are random or a hash.
func UUID(b [16]byte) string {
	b[6], b[8] = b[6]&0x0F|0x40, b[8]&0x3F|0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}

// NewWord returns a word that is yet to pass [Word.Check].
func NewWord(surface, pronunciation string, accent, priority int, c Class) Word {
	return Word{
		surface, priority, c.ContextID, c.Names[0], c.Names[1], c.Names[2], c.Names[3],
		"*", "*", "*", pronunciation, pronunciation, accent, 0, "*",
	}
}

// Check does to w what the engine does: it widens the surface and counts the morae, or says why it
// refuses the word. Like the engine, it accepts an empty surface.
func (w *Word) Check() error {
	if err := CheckPronunciation(w.Pronunciation); err != nil {
		return err
	}
	w.Surface, w.Morae = strings.Map(openjtalk.FullWidth, w.Surface), Morae.Count(w.Pronunciation)
	switch {
	case w.Accent < 0 || w.Accent > w.Morae:
		return fmt.Errorf("the accent type %d is not from 0 to %d, the morae of %.40s", w.Accent, w.Morae, w.Pronunciation)
	case w.Priority < 0 || w.Priority > MaxPriority:
		return fmt.Errorf("the priority %d is not from 0 to %d", w.Priority, MaxPriority)
	}
	return nil
}

// Sense returns what w says of its surface, but for the reading.
func (w *Word) Sense() sense.Sense {
	class, _ := sense.ClassOf(strings.Join([]string{w.PartOfSpeech, w.Detail1, w.Detail2, w.Detail3}, ","))
	s := sense.Sense{POS: class.POS, Conjugation: cmp.Or(w.Conjugation, "*"), Priority: min(max(w.Priority, 0), MaxPriority) - DefaultPriority}
	if s.Conjugation == "*" && (w.PartOfSpeech == "動詞" || w.PartOfSpeech == "形容詞") {
		s.Conjugation = "" // the engine records no type for these
	}
	return s
}

// Reading returns the pronunciation of a word that has passed [Word.Check] as a value: katakana with its accent.
func (w *Word) Reading() string {
	morae, _ := mora.Append(nil, w.Pronunciation)
	return mora.AccentedKana(morae, max(Morae.Ours(w.Pronunciation, w.Accent), 0))
}

// smallKana are those that the engine restricts, but for ッ. Each has its full size at the next code.
const smallKana = "ァィゥェォャュョヮ"

// refuses reports whether the engine refuses r after before, which is zero at the start.
func refuses(before, r rune) bool {
	switch {
	case r == 'ッ':
		return before == 'ッ'
	case r == 'ヮ' && before != 0 && before != 'ク' && before != 'グ':
		return true
	}
	return (r < 'ァ' || r > 'ヴ') && r != 'ー' || strings.ContainsRune(smallKana, r) && strings.ContainsRune(smallKana+"ッ", before)
}

// CheckPronunciation says why the engine would refuse a pronunciation. One such word fails a whole import.
func CheckPronunciation(kana string) error {
	if kana == "" {
		return errors.New("the pronunciation is empty")
	}
	var before rune
	for _, r := range kana {
		switch {
		case !refuses(before, r):
			before = r
		case strings.ContainsRune(smallKana+"ッ", r):
			return fmt.Errorf("the pronunciation %.40q has %c after %c", kana, r, before)
		default:
			return fmt.Errorf("the pronunciation %.40q has %q, which is not katakana from ァ to ヴ or ー", kana, r)
		}
	}
	return nil
}

// Pronounce spells morae so that the engine takes them, and returns its number for our nucleus.
func Pronounce(morae []mora.Mora, nucleus int) (kana string, accent int) {
	var spelled []rune
	for i, m := range morae {
		letters, before := []rune(m.String()), rune(0)
		if len(spelled) > 0 {
			before = spelled[len(spelled)-1]
		}
		switch r := letters[0]; {
		case !refuses(before, r):
		case r == 'ッ':
			letters = nil
		case strings.ContainsRune(smallKana, r):
			letters[0]++
		default: // ヵ and ヶ
			letters = []rune(m.Spellings().Voicevox)
		}
		if spelled = append(spelled, letters...); i+1 == nucleus {
			accent = Morae.Count(string(spelled))
		}
	}
	return string(spelled), accent
}
