package trainreading

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// phonesToKana spells Open JTalk's phones in katakana.
func phonesToKana(phones []string) string {
	kana := map[string]string{"N": "ン", "cl": "ッ"}
	for m := mora.Geminate + 1; int(m) < mora.Count(); m++ {
		// The usual spelling is the first, but for ヒャ and ビャ, which follow フャ and ヴャ.
		if key := m.Consonant() + " aiueo"[m.Vowel():m.Vowel()+1]; kana[key] == "" || m.Consonant() == "hy" || m.Consonant() == "by" {
			kana[key] = m.String()
		}
	}
	var out, pending string
	for _, p := range phones {
		if pending += p; kana[pending] != "" || strings.Contains("aiueo", p) {
			out, pending = out+kana[pending], ""
		}
	}
	return out
}

// readCorpora reads the labelled corpora of dir.
func readCorpora(dir string) (all []*sentence, err error) {
	for _, file := range []struct {
		name   string
		origin origin
		fields int
	}{{"jsut", speechCorpus, 4}, {"rohan", speechCorpus, 3}, {"wiki", wikipedia, 3}, {"anthy", typedCorpus, 3}} {
		rows, err := corpus.Read(filepath.Join(dir, file.name+"-train.tsv"), file.fields)
		if err != nil {
			return nil, err
		}
		for _, f := range rows {
			s := &sentence{origin: file.origin, text: normalize.String(f[1])}
			switch file.name {
			case "jsut": // its phones have later corrections than its kana
				s.addKana(phonesToKana(corpus.Phones(f[3])), true)
			case "wiki":
				s = fromPairs(f[2])
			default:
				s.addKana(f[2], file.origin == speechCorpus)
			}
			all = append(all, s)
		}
	}
	return all, nil
}

// fromPairs reads "word/reading" pairs.
func fromPairs(pairs string) *sentence {
	s := &sentence{origin: wikipedia}
	for pair := range strings.SplitSeq(pairs, " ") {
		word, reading, _ := strings.Cut(pair, "/")
		s.addRead(normalize.String(word), reading)
	}
	return s
}

// readOwn reads the project's sentences.
func readOwn(dir string) (all []*sentence, err error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*.txt"))
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("no sentences in %s", dir)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		for _, f := range table.Rows(string(text)) {
			for _, line := range expand(f[0]) {
				s := fromHints(line)
				if all = append(all, s); filepath.Base(path) == "articles.txt" {
					s.origin = article
				}
			}
		}
	}
	return all, nil
}

// expand returns the lines that {a,b} stands for. Several lists advance in step, and
// a shorter one starts again, so that each choice is seen without every pair of them.
func expand(line string) (lines []string) {
	for i, count := 0, 1; i < count; i++ {
		var out strings.Builder
		for rest := line; rest != ""; {
			var before, list string
			before, rest, _ = strings.Cut(rest, "{")
			list, rest, _ = strings.Cut(rest, "}")
			choices := strings.Split(list, ",")
			out.WriteString(before + choices[i%len(choices)])
			count = max(count, len(choices))
		}
		lines = append(lines, out.String())
	}
	return lines
}

// fromHints reads a line of the project's. Half of the lines are given a full stop, as few have one and most text does.
func fromHints(line string) *sentence {
	s := &sentence{origin: written}
	if line = normalize.String(line); len(line)%2 == 1 && !strings.HasSuffix(line, "。") {
		line += "。"
	}
	parts := strings.Split(line, "/") // at a border that the reading does not show
	for _, part := range parts {
		start := int32(len(s.text))
		if s.addHinted(part); len(parts) > 1 {
			s.pieces = append(s.pieces, piece{Span: speech.Span{Start: start, End: int32(len(s.text))}, class: severalWords})
		}
	}
	return s
}
