package trainreading

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// wordClass is what is known of a piece, as python/scripts/votes.py writes it.
type wordClass string

const (
	noBorders    wordClass = ""
	severalWords wordClass = "words"
	oneWord      wordClass = "word"
	personName   wordClass = "person"
)

func classOf(pos speech.POS) wordClass {
	switch pos {
	case speech.Numeral:
		return "numeral"
	case speech.Interjection:
		return "interjection"
	case speech.Filler:
		return oneWord
	}
	return [...]wordClass{
		source.GroupFunction: "function", source.GroupContent: "content", source.GroupVerb: "verb", source.GroupAdjective: "adjective",
		source.GroupSuffix: "suffix", source.GroupPrefix: "prefix", source.GroupPerson: personName, source.GroupProper: "proper",
	}[source.GroupOf(pos)]
}

// token is a piece of a line of votes.tsv.
type token struct {
	text, reading string
	class         wordClass
	votes         string // if it is disputed: the three readings, and the tenths of the first one's confidence
	labelled      bool   // labels.tsv has it
}

// line is a row of votes.tsv.
type line struct {
	id     string
	tokens []token
}

// place names a token: its line, and its start and end in code points.
type place struct {
	id         string
	start, end int
}

// dispute is a kind of disputed token: those with one text and the same votes.
type dispute struct {
	text, readings string
	sure           bool
}

func (t *token) dispute() dispute {
	return dispute{t.text, t.votes[:len(t.votes)-len("/9")], strings.HasSuffix(t.votes, "9")}
}

// readLabels reads labels.tsv.
func readLabels(path string) (map[place]string, error) {
	rows, err := corpus.Read(path, 4)
	labels := make(map[place]string, len(rows))
	for _, f := range rows {
		start, err1 := strconv.Atoi(f[1])
		end, err2 := strconv.Atoi(f[2])
		if _, ok := mora.Append(nil, f[3]); err1 != nil || err2 != nil || !ok && f[3] != "?" {
			return nil, fmt.Errorf("%s: %q: want an id, two offsets, and kana or ?", path, f)
		}
		labels[place{f[0], start, end}] = strings.Map(mora.Katakana, f[3])
	}
	return labels, err
}

func parseLine(row string, labels map[place]string) (l line, ok bool) {
	f := strings.Split(row, "\t")
	l, at := line{f[0], make([]token, 0, len(f)/3)}, 0
	for f = f[1:]; len(f) >= 3; f = f[3:] {
		t, end := token{text: f[0], reading: f[1], class: wordClass(f[2])}, at+utf8.RuneCountInString(f[0])
		if votes, disputed := strings.CutPrefix(t.reading, "?"); disputed {
			if t.reading, t.votes = "", votes; strings.Count(votes, "/") != 3 || strings.HasSuffix(votes, "/") {
				return l, false
			}
		}
		if reading, ok := labels[place{l.id, at, end}]; ok {
			t.reading, t.labelled = strings.TrimPrefix(reading, "?"), true
		}
		l.tokens, at = append(l.tokens, t), end
	}
	return l, len(f) == 0
}

// readVotes reads votes.tsv, with the labels of its disputed words.
func readVotes(path, labelsPath string) (lines []line, err error) {
	labels, err := readLabels(labelsPath)
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w; python/scripts/votes.py makes it", err)
	}
	defer file.Close()
	rows := bufio.NewScanner(file)
	for rows.Scan() {
		l, ok := parseLine(rows.Text(), labels)
		if lines = append(lines, l); !ok {
			return nil, fmt.Errorf("%s:%d: want an id, and a text, a vote and a class for each piece", path, len(lines))
		}
	}
	return lines, rows.Err()
}

// settle gives a reading to the disputed tokens that need no label of their own: all that were labelled of
// their kind have one reading, or none was and two of the readers can be trusted.
func settle(lines []line) {
	verdicts := map[dispute][]string{}
	var disputed []*token
	for _, l := range lines {
		for i := range l.tokens {
			if t := &l.tokens[i]; t.votes != "" && !t.labelled {
				disputed = append(disputed, t)
			} else if t.votes != "" && t.reading != "" {
				verdicts[t.dispute()] = append(verdicts[t.dispute()], t.reading)
			}
		}
	}
	open := 0
	for _, t := range disputed {
		d := t.dispute()
		given, votes := verdicts[d], strings.Split(d.readings, "/")
		switch {
		case len(given) == 0 && votes[0] == votes[1] && (d.sure || votes[1] == votes[2]):
			t.reading = votes[0]
		case len(given) > 1 && !slices.ContainsFunc(given, func(r string) bool { return r != given[0] }):
			t.reading = given[0]
		default:
			open++
		}
	}
	log.Printf("%d kinds of dispute have labels; of %d other disputed words, %d stay open", len(verdicts), len(disputed), open)
}

// sample returns the sentences of lines that are worth learning from: those with a label or a word that is
// not yet well known, and a share of the rest. Each is there once.
func sample(s settings, lines []line) (kept [][]token) {
	counts, texts := map[spelling]int{}, map[string]bool{}
	for _, l := range lines {
		for rest := l.tokens; len(rest) > 0; {
			n := 1 + slices.IndexFunc(rest, func(t token) bool { return strings.ContainsAny(t.text, "。！？!?") })
			if n == 0 {
				n = len(rest)
			}
			var text string
			worth, labelled := false, false
			for _, t := range rest[:n] {
				text, labelled = text+t.text, labelled || t.labelled
				worth = worth || counts[spelling{t.text, t.reading}] < s.enough
			}
			if labelled || !texts[text] && (worth || speech.Hash(text)%s.keepOneIn == 0) {
				for _, t := range rest[:n] {
					counts[spelling{t.text, t.reading}]++
				}
				kept, texts[text] = append(kept, rest[:n]), true
			}
			rest = rest[n:]
		}
	}
	return kept
}

func (s *sentence) addToken(t token) {
	if text := normalize.String(t.text); t.class == noBorders {
		s.addRead(text, t.reading)
	} else {
		s.addPiece(text, t.reading, piece{class: t.class})
	}
}

func fromTokens(tokens []token) *sentence {
	s := &sentence{origin: agreed}
	for _, t := range tokens {
		if s.addToken(t); t.labelled {
			s.origin = labelled
		}
	}
	return s
}
