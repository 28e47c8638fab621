package importlatin

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/internal/cmd/naist"
	"github.com/jpserve/jpserve/internal/cmd/unidic"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// origin is the kind of entry that a reading comes from, the most trusted first.
type origin uint8

const (
	naistSurface  origin = iota // a word written in Latin letters
	unidicSurface               // the same
	unidicLemma                 // the source of a loanword
	unidicVariant               // the same, for a variant of the lemma's reading
)

// candidate is a dictionary's reading of a spelling.
type candidate struct {
	spelling string
	morae    []mora.Mora
	accent   int // negative if unknown
	cost     int // lower for commoner words
	origin   origin
}

// japaneseWord is a noun of the NAIST dictionary that is written with kanji.
type japaneseWord struct {
	spelled, spoken []mora.Mora
	accent, cost    int
	name            bool
}

type sources struct {
	candidates map[string][]candidate // by spelling in small letters
	japanese   []japaneseWord
	phones     map[string]string // by word; a byte for each phone
	syllables  map[string]int
	katakana   map[string]int // the cost of each common noun in katakana
}

var (
	spellingPattern = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9 .&'+/-]{0,39}[A-Za-z0-9]$`)
	wordPattern     = regexp.MustCompile(`^[a-z]{2,32}$`)
)

func (s *sources) add(spelling, kana, accent string, cost int, from origin) {
	spelling = strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r == '−' || r == '‐':
			return '-'
		case r == '’':
			return '\''
		}
		return r
	}, norm.NFKD.String(strings.TrimSpace(spelling)))
	morae, ok := mora.Append(nil, strings.NewReplacer("’", "", ":", "", "・", "").Replace(kana))
	if !ok || len(morae) == 0 || !spellingPattern.MatchString(spelling) {
		return
	}
	if s.candidates == nil {
		s.candidates = map[string][]candidate{}
	}
	key := strings.ToLower(spelling)
	s.candidates[key] = append(s.candidates[key], candidate{spelling, morae, parseAccent(accent), cost, from})
}

// parseAccent returns the first nucleus of "3/6" or "1,2", or -1 if there is none or there are several phrases.
func parseAccent(field string) int {
	first, _, _ := strings.Cut(strings.ReplaceAll(field, ",", "/"), "/")
	n, err := strconv.Atoi(first)
	if err != nil || strings.Contains(field, ":") {
		return -1
	}
	return n
}

func startsLatin(s string) bool {
	for _, r := range s {
		return unicode.Is(unicode.Latin, r)
	}
	return false
}

func (s *sources) readNAIST(dir string) error {
	entries, err := naist.Read(dir)
	s.katakana = map[string]int{}
	for _, e := range entries {
		switch {
		case strings.Contains(e.POS, "助数詞"): // units are read only after numbers
		case startsLatin(e.Surface):
			s.add(e.Surface, e.Pronunciation, e.Accent, e.Cost, naistSurface)
		case e.Surface == e.Reading && strings.HasPrefix(e.POS, "名詞") && !strings.Contains(e.POS, "固有"):
			if old, ok := s.katakana[e.Surface]; !ok || e.Cost < old {
				s.katakana[e.Surface] = e.Cost
			}
		case strings.HasPrefix(e.POS, "名詞") && strings.ContainsFunc(e.Surface, func(r rune) bool { return unicode.Is(unicode.Han, r) }):
			spelled, ok := mora.Append(nil, e.Reading)
			spoken, ok2 := mora.Append(nil, strings.ReplaceAll(e.Pronunciation, "’", ""))
			if ok && ok2 && len(spoken) > 1 && len(spoken) == len(spelled) {
				name := strings.Contains(e.POS, "人名") || strings.Contains(e.POS, "地域")
				s.japanese = append(s.japanese, japaneseWord{spelled, spoken, parseAccent(e.Accent), e.Cost, name})
			}
		}
	}
	return err
}

func (s *sources) addUniDic(e unidic.Entry) {
	lemma, source, _ := strings.Cut(e.Lemma, "-")
	switch {
	case startsLatin(e.Surface):
		if !strings.Contains(e.POS, "助数詞") || strings.EqualFold(norm.NFKC.String(e.Surface), source) {
			s.add(e.Surface, e.Pronunciation, e.Accent, e.Cost, unidicSurface)
		}
	case !startsLatin(source):
	case e.Surface == lemma:
		s.add(source, e.LemmaReading, e.Accent, e.Cost, unidicLemma)
	case e.Surface == e.Pronunciation:
		s.add(source, e.Surface, e.Accent, e.Cost, unidicVariant)
	}
}

func (s *sources) readCMUdict(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	s.phones, s.syllables = map[string]string{}, map[string]int{}
	var names []string
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		if len(fields) < 2 || !wordPattern.MatchString(fields[0]) {
			continue
		}
		var phones []byte
		for _, name := range fields[1:] {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
			phones = append(phones, 'A'+byte(slices.Index(names, name)))
			if strings.ContainsAny(name[:1], "AEIOU") {
				s.syllables[fields[0]]++
			}
		}
		s.phones[fields[0]] = string(phones)
	}
	return nil
}
