package text

import (
	"crypto/sha256"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/openjtalk"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/speech/voicevox"
	"github.com/jpserve/jpserve/jpnt"
)

// export is a word as Open JTalk, and VOICEVOX on top of it, want it.
type export struct {
	sense.Sense
	surface string // in full width, as they widen the text before they search
	class   voicevox.Class
	phrases []exportPhrase
}

type exportPhrase struct {
	spelled, spoken []mora.Mora
	nucleus         int
}

// exportPhrases takes a value apart, and reports whether it states its accent. It returns none for one that is no reading.
func exportPhrases(s sense.Sense) (phrases []exportPhrase, accented bool) {
	value := strings.ReplaceAll(tidyReading(s.Value()), " ", "")
	if !isKana(value) {
		if morae, ok := ipa.Parse(nil, s.Value()); ok && len(morae) > 0 {
			phrases = append(phrases, exportPhrase{morae, morae, 0})
		}
		return phrases, false
	}
	accented = s.Flat || strings.Contains(value, "'") || !isHiragana(value)
	for kana := range strings.SplitSeq(value, "/") {
		spelled, nucleus, ok := mora.AppendAccented(nil, kana)
		if !ok {
			return nil, false
		}
		spoken := spelled
		if isHiragana(kana) {
			spoken = mora.AppendSpoken(nil, spelled)
			if last := len(spoken) - 1; s.POS.IsVerb() {
				spoken[last] = spelled[last] // 思う
			}
		}
		phrases = append(phrases, exportPhrase{spelled, spoken, nucleus})
	}
	return phrases, accented
}

// firstSense returns the preferred sense of e.
func firstSense(e jpnt.Entry, details []jpnt.Entry) sense.Sense {
	var more string
	if i, ok := sense.Find(details, e.Key); ok {
		more = details[i].Value
	}
	return sense.Of(nil, e.Value, more)[0]
}

// noteEntries adds a note on some entries, if there are any.
func noteEntries(notes []string, count int, what string) []string {
	if count == 0 {
		return notes
	}
	return append(notes, plural(count, "entry", "entries")+" "+what)
}

const leftOut = "left out, as the format needs a word and its reading"

// exports returns the entries that have a reading, each in as many phrases as limit allows its key.
func exports(entries, details []jpnt.Entry, limit func(key string) int) (words []export, notes []string) {
	var unread, flat, joined int
	written := map[[2]string]bool{}
	for _, e := range entries {
		w := export{Sense: firstSense(e, details), surface: openjtalk.Widen(e.Key)}
		if written[[2]string{w.surface, e.Value}] { // under a key that differs only in width
			continue
		}
		written[[2]string{w.surface, e.Value}] = true
		var accented bool
		if w.phrases, accented = exportPhrases(w.Sense); len(w.phrases) == 0 || e.Key == "" || strings.ContainsFunc(e.Key, func(r rune) bool { return r < ' ' }) {
			unread++
			continue
		}
		if len(w.phrases) > limit(e.Key) {
			w.Reading, joined = sense.OnePhrase(w.Reading), joined+1
			w.phrases, _ = exportPhrases(w.Sense)
		}
		if !accented {
			flat++
		}
		if w.class = voicevox.ClassOf(w.POS); w.General {
			w.Priority = sense.Lowest
		}
		words = append(words, w)
	}
	notes = noteEntries(notes, unread, leftOut)
	notes = noteEntries(notes, flat, "written as flat, as the reading gives no accent")
	return words, noteEntries(notes, joined, "written as one accent phrase")
}

// WriteVoicevox writes what VOICEVOX imports as a user dictionary, and returns notes for the user.
func WriteVoicevox(w io.Writer, entries, details []jpnt.Entry) ([]string, error) {
	words, notes := exports(entries, details, func(string) int { return 1 })
	byID, respelled := make(map[string]voicevox.Word, len(words)), 0
	for _, e := range words {
		p := e.phrases[0]
		kana, accent := voicevox.Pronounce(p.spoken, p.nucleus)
		if kana != mora.Kana(p.spoken) {
			respelled++
		}
		word := voicevox.NewWord(e.surface, kana, accent, e.Priority+voicevox.DefaultPriority, e.class)
		if err := word.Check(); err != nil {
			return nil, fmt.Errorf("%.40q: %w", e.surface, err)
		}
		// The id comes from the word, so that importing it again replaces it.
		h := sha256.Sum256([]byte(e.surface))
		byID[voicevox.UUID([16]byte(h[:]))] = word
	}
	notes = noteEntries(notes, respelled, "respelled, as VOICEVOX refuses such small kana")
	notes = noteEntries(notes, len(words)-len(byID), "left out, as another differs only in width")
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return notes, out.Encode(byID)
}

// WriteMeCab writes the CSV of a user dictionary for Open JTalk, and returns notes for the user.
func WriteMeCab(w io.Writer, entries, details []jpnt.Entry) ([]string, error) {
	// A word of ordinary priority is cheaper than most of the NAIST dictionary's.
	const usualCost, costStep = 3000, 1200
	words, notes := exports(entries, details, func(key string) int { return len([]rune(key)) })
	out := csv.NewWriter(w)
	for _, e := range words {
		var parts, spelled, spoken, accents []string
		rest := []rune(e.surface)
		for i, p := range e.phrases {
			n := len(rest) / (len(e.phrases) - i) // each phrase needs some of the surface
			parts, rest = append(parts, string(rest[:n])), rest[n:]
			kana := mora.Kana(p.spoken)
			spelled, spoken = append(spelled, mora.Kana(p.spelled)), append(spoken, kana)
			accents = append(accents, fmt.Sprintf("%d/%d", openjtalk.Morae.Theirs(kana, p.nucleus), openjtalk.Morae.Count(kana)))
		}
		id, names, conjugation, form := strconv.Itoa(e.class.ContextID), e.class.Names, "*", "*"
		if e.Conjugation != "" && e.Conjugation != "*" {
			conjugation, form = e.Conjugation, "基本形"
		}
		if err := out.Write([]string{
			e.surface, id, id, strconv.Itoa(usualCost - costStep*e.Priority), names[0], names[1], names[2], names[3], conjugation, form,
			strings.Join(parts, ":"), strings.Join(spelled, ":"), strings.Join(spoken, ":"), strings.Join(accents, ":"), "*",
		}); err != nil {
			return nil, err
		}
	}
	out.Flush()
	return notes, out.Error()
}
