// Package loan gives one word in ASCII letters its Japanese reading.
package loan

import (
	"cmp"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/read/latin/letters"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// Reader reads words from its tables, of which an earlier one wins, and guesses
// the rest. It is safe for concurrent use.
type Reader struct {
	Own      Table // the project's own words
	Imported Table // from Japanese dictionaries
	Guessed  Table // English words on which the rules would go wrong
	Model    *letters.Model
}

// Builtin returns the reader of the embedded tables.
func Builtin() *Reader { return builtin() }

var builtin = sync.OnceValue(func() *Reader {
	model, err := letters.Load(data.LatinModel)
	if err != nil {
		panic(err) // the file is embedded
	}
	return &Reader{NewTable(data.LatinWords), NewTable(data.LatinImported), NewTable(data.LatinGuessed), model}
})

// Setting says what stands around a word, which decides whether a short word in
// capitals is an acronym.
type Setting uint8

// The settings.
const (
	Alone          Setting = iota
	BesideCapitals         // next to another word in capitals: BIG CAT
	AmongCapitals          // between two: LET IT BE
)

// Phrase returns the longest entry that starts text and goes beyond its first
// run of letters, which is n bytes long.
func (r *Reader) Phrase(text string, n int) (Entry, bool) {
	if n == len(text) {
		return Entry{}, false
	}
	e := r.Own.phrase(text, n)
	if other := r.Imported.phrase(text, n); len(other.Spelling) > len(e.Spelling) {
		e = other
	}
	return e, e.Spelling != ""
}

// Lookup returns the entry that applies to a run of letters.
func (r *Reader) Lookup(word string, setting Setting) (Entry, bool) {
	own := r.Own.match(word)
	capitals := IsCapitals(word)
	var e Entry
	switch {
	case len(word) == 1:
		e = own.exact
	case capitals && setting == AmongCapitals && own.word.Spelling != "":
		e = own.word
	case own.exact.Spelling != "":
		e = own.exact
	case capitals:
		e = r.lookupCapitals(word, own, setting)
	case own.word.Spelling != "":
		e = own.word
	default:
		e = r.lookupSmall(word, own)
	}
	return e, e.Spelling != ""
}

// lookupSmall looks beyond the project's own words for a word that has small letters.
func (r *Reader) lookupSmall(word string, own match) Entry {
	name := cjk.IsUpper(word[0]) && cjk.IsLower(word[1])
	if own.capitals.Spelling != "" && (own.capitals.Reading != "*" || !name) {
		return own.capitals // api, Nasa
	}
	m := r.Imported.match(word)
	if e := cmp.Or(m.exact, m.word); e.Spelling != "" {
		return e
	}
	if e := r.Guessed.match(word).word; e.Spelling != "" {
		return e
	}
	acronym := cmp.Or(own.capitals, m.capitals)
	if name && strings.HasPrefix(acronym.Reading, "*") && isPronounceable(strings.ToLower(word), false) {
		return Entry{} // Ami is not AMI
	}
	return acronym
}

func (r *Reader) lookupCapitals(word string, own match, setting Setting) Entry {
	const longestAcronym = 3 // of those that are spelled although they look like a word
	long := len(word) > longestAcronym
	if own.word.Spelling != "" && (long || setting != Alone && len(word) == longestAcronym) {
		return own.word
	}
	m := r.Imported.match(word)
	switch {
	case m.capitals.Spelling != "":
		return m.capitals
	case long && m.word.Spelling == "" && len(word) > longestAcronym+1:
		return r.Guessed.match(word).word
	case long, setting != Alone && len(word) == longestAcronym:
		return m.word
	case setting != Alone:
		return own.word
	}
	return Entry{}
}

// Append adds the reading of a run of letters to dst. It is never empty.
func (r *Reader) Append(dst []mora.Mora, word string, setting Setting) ([]mora.Mora, Reading) {
	if e, ok := r.Lookup(word, setting); ok {
		return e.Append(dst)
	}
	return r.Guess(dst, word)
}

// Guess is [Reader.Append] for a word that is in no table.
func (r *Reader) Guess(dst []mora.Mora, word string) ([]mora.Mora, Reading) {
	const shortest = 3 // letters of a word that is worth a guess
	capitals := IsCapitals(word)
	if len(word) == 1 || len(word) > letters.MaxLetters || capitals && len(word) <= shortest {
		return Spell(dst, word)
	}
	small, start := strings.ToLower(word), len(dst)
	if out, ok := Romaji(dst, small); ok && (!capitals || len(word) > 4 || len(out)-start == 2) && !r.isEnglishCompound(small) {
		// Few English inflections look Japanese, and those that do are in Guessed.
		return out, Reading{Accent: japaneseAccent(out[start:]), Method: Romanised, Japanese: true}
	}
	if out, reading, ok := r.inflected(dst, small); ok {
		return out, reading
	}
	if out, reading, ok := r.compound(dst, small); ok {
		return out, reading
	}
	if len(word) >= shortest && isPronounceable(small, capitals) {
		if out := r.Model.Append(dst, letters.Word{Letters: small}); len(out) > start {
			return out, Reading{Accent: loanAccent(out[start:]), Method: Modelled}
		}
	}
	return Spell(dst, word)
}

// japaneseAccent returns the commonest accent of a Japanese name of that length.
func japaneseAccent(ms []mora.Mora) int {
	if len(ms) == 4 {
		return 0
	}
	return loanAccent(ms)
}

func isVowel(c byte) bool { return strings.IndexByte("aeiouy", c) >= 0 }

// isPronounceable reports whether a word in small letters could be said as a
// word. The test is stricter if it was written in capitals.
func isPronounceable(word string, capitals bool) bool {
	first, last := strings.IndexAny(word, "aeiouy"), strings.LastIndexAny(word, "aeiouy")
	if first < 0 {
		return false
	}
	onset, coda := word[:first], strings.TrimSuffix(word[last+1:], "s")
	if !capitals && len(word) > 5 {
		return len(onset) <= 4 && len(coda) <= 4
	}
	if capitals && len(word) == 4 && (first != 1 || isVowel(word[2]) || last != 3) {
		return false // NACK and OECD are spelled; only the likes of JAXA are not
	}
	return isCluster(onset, onsets) && isCluster(coda, codas)
}

// The clusters of consonants that start and end English words.
const (
	onsets = " bl br ch chr cl cr dr dw fl fr gh gl gr kh kl kn kr ph pl pr ps sc sch scr sh shr sk sl sm sn sp spl spr sq st str sw th thr tr ts tw wh wr zh "
	codas  = " ch ck ct ff ft gg gh ght lb ld lf lk ll lm lp lt mb mm mp nc nch nd ng nk nn nt nx nz ph pp pt rb rc rch rd rf rg rk rl rm rn rp rst rt rth rv sh sk sm sp st tch th tt tz wd wk wl wn xt zz "
)

func isCluster(s, list string) bool {
	if len(s) <= 1 {
		return true
	}
	for cluster := range strings.FieldsSeq(list) {
		if cluster == s {
			return true
		}
	}
	return false
}
