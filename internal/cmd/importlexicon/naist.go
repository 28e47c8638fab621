package importlexicon

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/jpserve/jpserve/internal/cmd/naist"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

const classHeader = `# The classes of the NAIST dictionary's connection matrix, in order; written by internal/cmd/importlexicon.
# Part of speech, conjugation, form, the one word that the class is for, and "-" with the
# ending that a regular word takes in this form ("*" if new words do not take the class).
`

// classTable describes each class by left-id.def, and by its commonest ending in rows.
func classTable(dir string, rows []naist.Entry) (string, error) {
	def, err := os.ReadFile(filepath.Join(dir, "left-id.def"))
	if err != nil {
		return "", err
	}
	endings := map[int]map[string]int{}
	for _, r := range rows {
		ending, ok := strings.CutPrefix(r.Surface, r.Base[:max(len(r.Base)-len("る"), 0)])
		if ok && r.Conjugation != "*" {
			if endings[r.Left] == nil {
				endings[r.Left] = map[string]int{}
			}
			endings[r.Left][ending]++
		}
	}
	out := []byte(classHeader)
	for id, line := range strings.Split(strings.TrimSpace(string(def)), "\n") {
		f := strings.Split(strings.TrimPrefix(line, strconv.Itoa(id)+" "), ",")
		if len(f) != 7 {
			return "", fmt.Errorf("left-id.def:%d: %d fields, want 7", id+1, len(f))
		}
		// A few classes have no word, and so a grammar that package speech does not list.
		pos, _ := speech.ParsePOS(strings.ReplaceAll(strings.Join(f[:4], ","), ",*", ""))
		conjugation, _ := speech.ParseConjugation(f[4])
		form, _ := speech.ParseForm(f[5])
		ending, most := "*", 0
		for _, e := range slices.Sorted(maps.Keys(endings[id])) {
			if n := endings[id][e]; n > most && f[6] == "*" {
				ending, most = "-"+e, n
			}
		}
		out = fmt.Appendf(out, "%s\t%s\t%s\t%s\t%s\n", pos, conjugation, form, f[6], ending)
	}
	return string(out), nil
}

func isJapanese(r rune) bool {
	return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana) || r == 'ー'
}

func isKana(s string) bool {
	_, ok := mora.Append(nil, s)
	return ok && s != ""
}

// convert keeps the entries that have kana or kanji and a reading. Latin words
// and symbols have readers of their own.
func convert(rows []naist.Entry) (entries []source.Entry) {
	marks := strings.NewReplacer(":", "", "’", "", "・", "", "＝", "", "　", "")
	for _, r := range rows {
		spelled, spoken := marks.Replace(r.Reading), marks.Replace(r.Pronunciation)
		if !isKana(spelled) {
			spelled = spoken
		}
		if !strings.ContainsFunc(r.Surface, isJapanese) || !isKana(spoken) {
			continue
		}
		chain, _ := speech.ParseChain(r.Chain)
		entries = append(entries, source.Entry{
			Surface: r.Surface, Spelled: spelled, Spoken: spoken,
			Class: uint16(r.Left), Cost: int16(r.Cost), Accent: nucleus(r.Accent), Chain: chain,
		})
	}
	return entries
}

// nucleus returns the first fall of an accent such as "0/3:2/4".
func nucleus(accent string) uint8 {
	before := 0
	for part := range strings.SplitSeq(accent, ":") {
		var fall, morae int
		if _, err := fmt.Sscanf(part, "%d/%d", &fall, &morae); err != nil {
			return speech.AccentUnknown
		}
		if fall > 0 {
			return uint8(before + fall)
		}
		before += morae
	}
	return 0
}
