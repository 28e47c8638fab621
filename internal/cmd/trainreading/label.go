package trainreading

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// origin says where a sentence is from.
type origin string

const (
	jsut   origin = "jsut"
	rohan  origin = "rohan"
	wiki   origin = "wiki"
	own    origin = "own"
	anchor origin = "anchor"
	listed origin = "listed"
	made   origin = "made"
)

// sentence is a normalised text with what is known of its reading.
type sentence struct {
	corpus origin
	text   string
	label  []beat
	kana   string // the whole reading as spoken, if the corpus has it
	parts  []part // what a made sentence has for a label
}

// beat is a mora of a label, or a gap in it.
type beat struct {
	mora   mora.Mora
	spoken bool        // は and へ are as they sound, not as they are spelled
	gap    speech.Span // if not empty: the text that may be read in any way
}

func (s *sentence) addKana(kana string, spoken bool) {
	for kana != "" {
		m, size := mora.Next(kana)
		if size == 0 {
			_, size = utf8.DecodeRuneInString(kana)
		} else {
			s.label = append(s.label, beat{mora: m, spoken: spoken})
		}
		kana = kana[size:]
	}
}

// addText adds text that has no label: its kana stand for themselves.
func (s *sentence) addText(text string) {
	for text != "" {
		m, size := mora.Next(text)
		r, width := utf8.DecodeRuneInString(text)
		at, last := int32(len(s.text)), len(s.label)-1
		switch {
		case size > 0 && r != 'ヶ' && r != 'ヵ':
			s.label, width = append(s.label, beat{mora: m}), size
		case !unicode.IsLetter(r) && !unicode.IsNumber(r):
		case last >= 0 && s.label[last].gap.Len() > 0 && s.label[last].gap.End == at:
			s.label[last].gap.End += int32(width)
		default:
			s.label = append(s.label, beat{gap: speech.Span{Start: at, End: at + int32(width)}})
		}
		s.text, text = s.text+text[:width], text[width:]
	}
}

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

// readCorpora reads the three -train files of dir.
func readCorpora(dir string) (all []*sentence, err error) {
	for _, file := range []struct {
		name   origin
		fields int
	}{{jsut, 4}, {rohan, 3}, {wiki, 3}} {
		rows, err := corpus.Read(filepath.Join(dir, string(file.name)+"-train.tsv"), file.fields)
		if err != nil {
			return nil, err
		}
		for _, f := range rows {
			s := &sentence{corpus: file.name, text: normalize.String(f[1]), kana: f[2]}
			switch file.name {
			case jsut: // its phones have later corrections than its kana
				s.kana = phonesToKana(corpus.Phones(f[3]))
			case wiki:
				s = fromPairs(f[2])
			}
			s.addKana(s.kana, true)
			all = append(all, s)
		}
	}
	return all, nil
}

// fromPairs reads "word/reading" pairs. A reading that is not kana is no label.
func fromPairs(pairs string) *sentence {
	s := &sentence{corpus: wiki}
	for pair := range strings.SplitSeq(pairs, " ") {
		word, reading, _ := strings.Cut(pair, "/")
		word = normalize.String(word)
		if _, ok := mora.Append(nil, reading); ok && reading != "" {
			s.text += word
			s.addKana(reading, false)
		} else {
			s.addText(word)
		}
	}
	return s
}

// readOwn reads the project's sentences, which have hints on the words that matter.
func readOwn(dir string, frames []template) (all []*sentence, err error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*.txt"))
	if err != nil || len(paths) == 0 {
		return nil, fmt.Errorf("no sentences in %s", dir)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		for n, f := range table.Rows(string(text)) {
			for i, line := range expand(f[0]) {
				if filepath.Base(path) != "usual.txt" {
					// Few of the lines have a full stop, and most text does.
					all = append(all, fromHints(line+[...]string{"", "。", "。"}[(n+i)%3]))
					continue
				}
				for _, frame := range [...]int{0, len(all), len(all) + 1, len(all) + 2} { // the first has the word alone
					t := frames[frame%len(frames)]
					all = append(all, fromHints(t.before+line+t.after))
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

func fromHints(line string) *sentence {
	line = normalize.String(line)
	s, from := &sentence{corpus: own}, int32(0)
	for _, h := range hint.Find(nil, line, hint.All, func(string, []mora.Mora) bool { return false }) {
		s.addText(line[from:h.Whole.Start])
		s.text, from = s.text+line[h.Base.Start:h.Base.End], h.Whole.End
		s.addKana(h.Reading, true)
	}
	s.addText(line[from:])
	return s
}
