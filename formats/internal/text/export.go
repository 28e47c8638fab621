package text

import (
	"crypto/sha256"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
)

// export is a word as Open JTalk, and VOICEVOX on top of it, want it.
type export struct {
	sense.Sense
	surface string // in full width, as they widen the text before they search
	class   exportClass
	phrases []exportPhrase
}

type exportPhrase struct {
	spelled, spoken string // katakana
	nucleus, morae  int
}

// exportClass is a part of speech that VOICEVOX takes, with its id in the NAIST dictionary.
type exportClass struct {
	id    int
	names [4]string
}

func exportClassOf(pos speech.POS) exportClass {
	switch {
	case pos.IsVerb():
		return exportClass{642, [4]string{"動詞", "自立", "*", "*"}}
	case pos.IsAdjective():
		return exportClass{20, [4]string{"形容詞", "自立", "*", "*"}}
	case pos.IsSuffix():
		return exportClass{1358, [4]string{"名詞", "接尾", "一般", "*"}}
	case pos == 0 || pos.IsProper():
		return exportClass{1348, [4]string{"名詞", "固有名詞", "一般", "*"}}
	}
	return exportClass{1345, [4]string{"名詞", "一般", "*", "*"}}
}

func widen(r rune) rune {
	switch {
	case r == ' ':
		return '　'
	case r > ' ' && r <= '~':
		return r + '！' - '!'
	}
	return r
}

// exportPhrases takes a value apart, and reports whether it states its accent. It returns none for one that is no reading.
func exportPhrases(s sense.Sense) (phrases []exportPhrase, accented bool) {
	value := strings.ReplaceAll(tidyReading(s.Value()), " ", "")
	if !isKana(value) {
		if morae, ok := ipa.Parse(nil, s.Value()); ok && len(morae) > 0 {
			phrases = append(phrases, exportPhrase{mora.Kana(morae), mora.Kana(morae), 0, len(morae)})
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
		phrases = append(phrases, exportPhrase{mora.Kana(spelled), mora.Kana(spoken), nucleus, len(spoken)})
	}
	return phrases, accented
}

// exports returns the entries that have a reading, each in as many phrases as limit allows its key.
func exports(entries, details []jpnt.Entry, limit func(key string) int) (words []export, notes []string) {
	var unread, flat, joined int
	for _, e := range entries {
		var more string
		if i, ok := sense.Find(details, e.Key); ok {
			more = details[i].Value
		}
		w := export{Sense: sense.Of(nil, e.Value, more)[0], surface: strings.Map(widen, e.Key)}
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
		if w.class = exportClassOf(w.POS); w.General {
			w.Priority = sense.Lowest
		}
		words = append(words, w)
	}
	for _, n := range []struct {
		count int
		what  string
	}{
		{unread, "left out, as the format needs a word and its reading"},
		{flat, "written as flat, as the reading gives no accent"},
		{joined, "written as one accent phrase"},
	} {
		if n.count > 0 {
			notes = append(notes, plural(n.count, "entry", "entries")+" "+n.what)
		}
	}
	return words, notes
}

// WriteVoicevox writes what VOICEVOX imports as a user dictionary, and returns notes for the user.
func WriteVoicevox(w io.Writer, entries, details []jpnt.Entry) ([]string, error) {
	type word struct {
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
		Accent        int    `json:"accent_type"`
		Morae         int    `json:"mora_count"`
		Chain         string `json:"accent_associative_rule"`
	}
	words, notes := exports(entries, details, func(string) int { return 1 })
	byID := make(map[string]word, len(words))
	for _, e := range words {
		// The id comes from the word, so that importing it again replaces it.
		h := sha256.Sum256([]byte(e.surface))
		h[6], h[8] = h[6]&0x0F|0x40, h[8]&0x3F|0x80
		p, names := e.phrases[0], e.class.names
		byID[fmt.Sprintf("%x-%x-%x-%x-%x", h[:4], h[4:6], h[6:8], h[8:10], h[10:16])] = word{
			e.surface, e.Priority - sense.Lowest, e.class.id, names[0], names[1], names[2], names[3],
			"*", "*", "*", p.spoken, p.spoken, p.nucleus, p.morae, "*",
		}
	}
	if twins := len(words) - len(byID); twins > 0 {
		notes = append(notes, plural(twins, "entry", "entries")+" left out, as another differs only in width")
	}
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
			spelled, spoken, accents = append(spelled, p.spelled), append(spoken, p.spoken), append(accents, fmt.Sprintf("%d/%d", p.nucleus, p.morae))
		}
		id, names, conjugation, form := strconv.Itoa(e.class.id), e.class.names, "*", "*"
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
