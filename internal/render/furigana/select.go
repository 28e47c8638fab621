package furigana

import (
	"strings"
	"sync"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/lemma"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/markup"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// Vocabulary is a set of words that a reader knows.
type Vocabulary map[string]bool

// otherEndings lead from a word as lists give it to the lemmas that the lexicon has for it: 愛した has 愛す.
var otherEndings = [][2]string{{"する", ""}, {"する", "す"}, {"ずる", "じる"}, {"じる", "ずる"}, {"な", ""}, {"だ", ""}}

// NewVocabulary returns the set of words. A word also stands for its potential, and for its otherEndings.
func NewVocabulary(words []string) Vocabulary {
	v := make(Vocabulary, len(words))
	for _, word := range words {
		word = strings.Trim(normalize.String(word), " \t〜~")
		v[word], v[lemma.Potential(word)] = true, true
		for _, swap := range otherEndings {
			if stem, ok := strings.CutSuffix(word, swap[0]); ok {
				v[stem+swap[1]] = true
			}
		}
	}
	delete(v, "")
	return v
}

// maxPhrase is the most morphemes that a known word is looked for in.
const maxPhrase = 8

// end returns the end of the longest known word that starts at word start, or else start.
func (v Vocabulary) end(u *speech.Utterance, start int32) (end int32) {
	end = start
	for head, n := start, 0; len(v) > 0 && n < maxPhrase && int(head) < len(u.Words) && u.Words[head].Kind == speech.Voiced; n++ {
		words := speech.Span{Start: start, End: lemma.MorphemeEnd(u, head)}
		if v[u.Text[u.Words[start].Start:u.Words[words.End-1].End]] || v[lemma.Joined(u, words, head).Text] {
			end = words.End
		}
		head = words.End
	}
	return end
}

// History holds the place at which each word of a document was first met. Goroutines may share it.
type History struct {
	mu    sync.Mutex
	first map[[2]string]int64 // by lemma and reading: a markup.Text.Position
}

// maxHistory bounds the words of a History. Any more get furigana every time.
const maxHistory = 1 << 18

// repeats notes a word, and reports whether it was met at an earlier place.
func (h *History) repeats(l lemma.Lemma, at int64) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	key := [2]string{l.Text, l.Reading}
	first, met := h.first[key]
	if met && first < at {
		return true
	}
	if h.first == nil {
		h.first = map[[2]string]int64{}
	}
	if len(h.first) < maxHistory {
		h.first[key] = at
	}
	return false
}

// Selector chooses the words that get furigana. The zero value chooses all.
type Selector struct {
	Grade   kanji.Grade // whose kanji the reader knows
	Known   Vocabulary
	History *History // if it is set, only a word's first place is chosen
	// WordEnd returns the end of the written word that starts at u.Words[i].
	WordEnd func(u *speech.Utterance, i int) int
}

// Apply sets NoFurigana on the words of u that are not chosen. t is what u was made from, or nil.
func (s *Selector) Apply(u *speech.Utterance, t *markup.Text) {
	if s.Grade == 0 && len(s.Known) == 0 && s.History == nil {
		return
	}
	var knownEnd int32
	var position int64
	if t != nil {
		position = t.Position
	}
	for start := int32(0); int(start) < len(u.Words); {
		words := speech.Span{Start: start, End: unitEnd(u, start, s.WordEnd)}
		hard, authors := false, false
		for i := words.Start; i < words.End; i++ {
			w := &u.Words[i]
			if w.Kind != speech.Voiced {
				continue
			}
			knownEnd = max(knownEnd, s.Known.end(u, i))
			authors = authors || isAuthors(u, t, i)
			hard = hard || i >= knownEnd && s.isHard(u, w)
		}
		if hard && s.History != nil {
			l, ok := lemma.Of(u, words)
			if !ok || !strings.ContainsFunc(l.Text, kanji.IsLike) {
				l = lemma.Joined(u, words, words.End-1)
			}
			hard = !s.History.repeats(l, position+int64(u.OriginalSpan(u.Words[start].Span).Start))
		}
		for ; start < words.End; start++ {
			u.Words[start].NoFurigana = !hard && (!authors || !isAuthors(u, t, start))
		}
	}
}

// unitEnd returns the end of the words from start that are chosen together: a written
// word without the title that follows a name, or a number with its counter.
func unitEnd(u *speech.Utterance, start int32, wordEnd func(*speech.Utterance, int) int) int32 {
	end := int32(wordEnd(u, int(start)))
	for i := start; i < end; {
		if i > start && u.Words[i].POS == speech.SuffixPerson {
			return i
		}
		i += int32(groupSize(u, u.Words[i:]))
		end = max(end, i)
	}
	return end
}

// isHard reports whether w has a reading that s.Grade does not teach. A hint that is not
// the author's is a name that has had one.
func (s *Selector) isHard(u *speech.Utterance, w *speech.Word) bool {
	name := w.POS.IsProper() || w.Source.Correction() && w.Stratum == speech.StratumName
	return w.Source == speech.FromHint || strings.ContainsFunc(u.Surface(w), func(r rune) bool {
		return kanji.IsLike(r) && (name || s.Grade == 0) || kanji.Is(r) && !s.Grade.Teaches(r)
	})
}

// isAuthors reports whether the text itself gives the reading of word i.
func isAuthors(u *speech.Utterance, t *markup.Text, i int32) bool {
	w := &u.Words[i]
	if w.Source != speech.FromHint {
		return false
	}
	isBracket := func(at int32) bool {
		return 0 <= at && int(at) < len(u.Words) && u.Words[at].Source == speech.FromHint && u.Words[at].Kind == speech.Silent
	}
	next := i + 1
	for int(next) < len(u.Words) && u.Words[next].Len() == 0 {
		next++
	}
	return isBracket(next) || t != nil && t.HasHint(u.OriginalSpan(w.Span))
}
