// Package trainspeakable learns data/safe-words.tsv, the words that the speakable format leaves in
// kanji. It needs no labels: it compares the converter's readings with those of MeCab, which stands
// in for a voice that takes text.
package trainspeakable

import (
	"context"
	"fmt"
	"log/slog"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/render/speakable"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// A word is safe if it was seen so often (a name more often), has at least this share of the uses of its
// surface, and the voice misread at most this share of its own.
const (
	leastUses     = 2
	leastNameUses = 20
	leastShare    = 0.97
	mostMisses    = 0.02
)

const heading = `# The words in kanji that the speakable and ssml formats leave as they are: common ones that
# nearly always have this reading, and that MeCab with IPADIC reads alike. In byte order.
# Columns: surface; pronunciation.
# Source: counted by "maintain train speakable".
`

var corpora = []string{"chat-unlabelled.tsv", "plain-unlabelled.tsv", "wiki-train.tsv", "jsut-train.tsv", "anthy-train.tsv"}

// Command is "maintain train speakable".
type Command struct {
	Corpora string `arg:"" type:"existingdir" help:"The directory of chat-unlabelled.tsv, plain-unlabelled.tsv, wiki-train.tsv, jsut-train.tsv and anthy-train.tsv."`
}

// Run writes the table. It needs mecab, with IPADIC in UTF-8 as its dictionary.
func (c Command) Run() error {
	d, err := builtin.Open("", slog.Default())
	if err != nil {
		return err
	}
	defer d.Close()
	analyzer, counts := read.New(d.Lexicon), tally{}
	for _, name := range corpora {
		rows, err := corpus.Read(filepath.Join(c.Corpora, name), 2)
		if err != nil {
			return err
		}
		heard, err := voice(rows)
		if err != nil {
			return err
		}
		for i, row := range rows {
			u, err := analyzer.Analyze(context.Background(), row[1], read.Options{})
			if err != nil {
				return err
			}
			counts.add(u, heard[i])
		}
	}
	return files.Write(map[string]string{"safe-words.tsv": heading + strings.Join(counts.safe(), "\n") + "\n"})
}

// voice returns MeCab's reading of the text of each row: for each word, the offset of its end, a space, its kana and a tab.
func voice(rows [][]string) ([]string, error) {
	var text strings.Builder
	for _, row := range rows {
		text.WriteString(row[1] + "\n")
	}
	mecab := exec.Command("mecab", "-b1000000", `-F%pe %f[8]\t`, `-U%pe %m\t`, `-E\n`)
	mecab.Stdin = strings.NewReader(text.String())
	out, err := mecab.Output()
	if err != nil {
		return nil, fmt.Errorf("mecab: %w", err)
	}
	lines := strings.Split(strings.TrimSuffix(string(out), "\n"), "\n")
	if len(lines) != len(rows) {
		return nil, fmt.Errorf("mecab answered %d lines with %d", len(rows), len(lines))
	}
	return lines, nil
}

// tally counts the words by their speakable.Key.
type tally map[string]struct{ uses, misses, asName int }

// add compares each stretch between two borders that both readings have. A miss counts against all its words.
func (t tally) add(u *speech.Utterance, heard string) {
	var ours, theirs string
	next := 0
	for token := range strings.SplitSeq(strings.TrimSuffix(heard, "\t"), "\t") {
		offset, kana, _ := strings.Cut(token, " ")
		end, _ := strconv.Atoi(offset)
		last := next
		for last < len(u.Words) && int(u.OriginalSpan(u.Words[last].Span).End) <= end {
			last++
		}
		if theirs += kana; last == next || int(u.OriginalSpan(u.Words[last-1].Span).End) < end {
			continue
		}
		for i := next; i < last; i++ {
			ours += mora.Kana(u.Spoken(&u.Words[i]))
		}
		for missed := sound(ours) != sound(theirs); next < last; next++ {
			if w := &u.Words[next]; speakable.IsListable(u, w) {
				key := speakable.Key(u, w)
				count := t[key]
				if count.uses++; missed {
					count.misses++
				}
				if w.POS.IsProper() {
					count.asName++
				}
				t[key] = count
			}
		}
		ours, theirs = "", ""
	}
}

var oneSound = strings.NewReplacer("ヲ", "オ", "ヂ", "ジ", "ヅ", "ズ", "ユウ", "イウ", "ユー", "イウ")

// sound folds the spellings of one sound, and drops what is not kana.
func sound(kana string) string {
	var morae []mora.Mora
	for kana = oneSound.Replace(kana); kana != ""; {
		m, size := mora.Next(kana)
		if size > 0 {
			morae = append(morae, m)
		}
		kana = kana[max(size, 1):]
	}
	return mora.Kana(mora.AppendSpoken(nil, morae))
}

func (t tally) safe() (keys []string) {
	readings := map[string][]string{}
	for key := range t {
		surface, reading, _ := strings.Cut(key, "\t")
		readings[surface] = append(readings[surface], reading)
	}
	for key, count := range t {
		surface, reading, _ := strings.Cut(key, "\t")
		all := 0
		for _, other := range readings[surface] {
			if other == reading || !kanji.Voices(reading, other) { // the ズキ of 猫好き is no rival of スキ
				all += t[surface+"\t"+other].uses
			}
		}
		common := count.uses-count.asName >= leastUses || count.uses >= leastNameUses
		if n := float64(count.uses); common && n >= leastShare*float64(all) && float64(count.misses) <= mostMisses*n {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}
