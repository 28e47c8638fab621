// Package sense holds what a dictionary says of a word beyond its plain value:
// further readings, parts of speech and priorities.
//
// These are a key's details. In a JPNT file they are an entry of their own, under
// [Prefix] and the key. No text holds that prefix, so a reader that knows nothing of
// details finds the plain values as ever.
package sense

import (
	"slices"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/jpnt"
)

// Prefix starts the key of a word's details. It is a noncharacter that sorts last, and a name.
const Prefix = "\U0010FFFFjpserve:"

// The range of a priority: VOICEVOX's, less its default.
const (
	Lowest  = -5
	Highest = 5
)

// Sense is one reading of a key. The zero value says nothing.
type Sense struct {
	Reading     string     // a value; or any text, if Alias is set
	POS         speech.POS // zero if the file does not say
	Conjugation string     // of a dictionary form; "*" if it does not inflect, "" if the file does not say
	Priority    int

	General bool // from a dictionary of the language, not a list of corrections
	Flat    bool // stated to have no nucleus, which hiragana cannot show
	Alias   bool // Reading is text to be read in place of the key; if empty, nothing is said
}

// Yields reports whether s gives way to the lexicon.
func (s Sense) Yields() bool { return s.General || s.Priority <= Lowest }

// Value returns the plain value of a key whose first sense is s.
func (s Sense) Value() string {
	if s.Alias {
		return ""
	}
	return s.Reading
}

const flagLetters = "gfa"

func (s *Sense) flags() [len(flagLetters)]*bool { return [...]*bool{&s.General, &s.Flat, &s.Alias} }

// Format returns details: a line for each sense, the preferred first, with its reading,
// flags, part of speech, conjugation and priority between tabs. No field may hold either separator.
func Format(senses []Sense) string {
	b := make([]byte, 0, 128)
	for i, s := range senses {
		if i > 0 {
			b = append(b, '\n')
		}
		b = append(append(b, s.Reading...), '\t')
		for n, set := range s.flags() {
			if *set {
				b = append(b, flagLetters[n])
			}
		}
		if b = append(b, '\t'); s.POS != 0 {
			b = append(b, s.POS.String()...)
		}
		b = append(append(append(b, '\t'), s.Conjugation...), '\t')
		if s.Priority != 0 {
			b = strconv.AppendInt(b, int64(s.Priority), 10)
		}
	}
	return string(b)
}

// Parse is the inverse of [Format], and appends at least one sense to dst. It passes over
// flags, names and fields that it does not know, which a later version may have written.
func Parse(dst []Sense, details string) []Sense {
	for line := range strings.SplitSeq(details, "\n") {
		var fields [5]string
		for i := range fields {
			fields[i], line, _ = strings.Cut(line, "\t")
		}
		s := Sense{Reading: fields[0], Conjugation: fields[3]}
		for n, set := range s.flags() {
			*set = strings.IndexByte(fields[1], flagLetters[n]) >= 0
		}
		s.POS, _ = speech.ParsePOS(fields[2])
		if fields[4] != "" {
			priority, _ := strconv.Atoi(fields[4])
			s.Priority = min(max(priority, Lowest), Highest)
		}
		dst = append(dst, s)
	}
	return dst
}

// Of appends to dst the senses of a key that has value and, unless they are empty,
// details. Details count only while they agree with the value, so that a program which
// changes the one and knows nothing of the other still has its way.
func Of(dst []Sense, value, details string) []Sense {
	if details != "" {
		all := Parse(dst, details)
		if first := all[len(dst)].Value(); first == value || OnePhrase(first) == value {
			return all
		}
	}
	return append(dst, Sense{Reading: value})
}

// HasKana reports whether a value is meant as kana, which IPA never holds.
func HasKana(value string) bool {
	return strings.ContainsFunc(value, func(r rune) bool { return r >= 'ぁ' && r <= 'ー' })
}

// OnePhrase joins the accent phrases of a value in kana, and keeps the first nucleus.
func OnePhrase(value string) string {
	if !strings.Contains(value, "/") || !HasKana(value) {
		return value
	}
	value = strings.ReplaceAll(value, "/", "")
	nucleus := strings.IndexByte(value, '\'') + 1
	return value[:nucleus] + strings.ReplaceAll(value[nucleus:], "'", "")
}

// Find returns the index of key in entries, which are in key order.
func Find(entries []jpnt.Entry, key string) (int, bool) {
	return slices.BinarySearchFunc(entries, key, func(e jpnt.Entry, key string) int { return strings.Compare(e.Key, key) })
}

// Embed returns what a JPNT file holds for entries and their details, both in key order.
// The value of a key with details becomes one phrase, as every reader expects.
func Embed(entries, details []jpnt.Entry) []jpnt.Entry {
	if len(details) == 0 {
		return entries
	}
	all := append(make([]jpnt.Entry, 0, len(entries)+len(details)), entries...)
	for i, e := range entries {
		for len(details) > 0 && details[0].Key < e.Key {
			details = details[1:]
		}
		if len(details) > 0 && details[0].Key == e.Key {
			all[i].Value = OnePhrase(e.Value)
			all = append(all, jpnt.Entry{Key: Prefix + e.Key, Value: details[0].Value})
		}
	}
	return all
}

// Extract is the inverse of [Embed]. It reuses the memory of all.
func Extract(all []jpnt.Entry) (entries, details []jpnt.Entry) {
	start, _ := Find(all, Prefix)
	end := start
	var senses []Sense
	for ; end < len(all) && strings.HasPrefix(all[end].Key, Prefix); end++ {
		d := jpnt.Entry{Key: all[end].Key[len(Prefix):], Value: all[end].Value}
		if i, ok := Find(all[:start], d.Key); ok {
			senses = Of(senses[:0], all[i].Value, d.Value)
			all[i].Value, details = senses[0].Value(), append(details, d)
		}
	}
	return slices.Delete(all, start, end), details
}
