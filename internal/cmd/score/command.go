// Package score measures the converter on a labelled file.
package score

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/phoneme"
)

// metric compares an output in format with a column of labels. compare returns
// a count and the total that it is a share of.
type metric struct {
	format  phoneme.Format
	column  int
	unit    string
	compare func(label, output string) (count, total int)
}

// errorUnit is that of the metrics that count what is wrong.
const errorUnit = "errors"

func errorRate(units func(string) []string) func(string, string) (int, int) {
	return func(label, output string) (int, int) {
		want := units(label)
		return corpus.Distance(want, units(output)), len(want)
	}
}

var metrics = map[string]metric{
	"per": {phoneme.FormatPhones, 3, errorUnit, errorRate(corpus.Phones)},
	"ker": {phoneme.FormatKana, 2, errorUnit, errorRate(corpus.Kana)},
	"sentences": {phoneme.FormatKana, 2, errorUnit, func(label, output string) (int, int) {
		if slices.ContainsFunc(corpus.Accepted(label), func(kana string) bool { return slices.Equal(corpus.Typed(kana), corpus.Typed(output)) }) {
			return 0, 1
		}
		return 1, 1
	}},
	"accent": {phoneme.FormatProsody, 4, "F1 over accent phrases", func(label, output string) (int, int) {
		want, got := corpus.Phrases(label), corpus.Phrases(output)
		return 2 * corpus.Common(want, got), len(want) + len(got)
	}},
	"falls": {"aquestalk", 2, "F1 over falls of pitch", func(label, output string) (int, int) {
		return corpus.SharedFalls(corpus.ParsePitch(label), corpus.ParsePitch(output))
	}},
	"agreed": {"aquestalk", 3, errorUnit, func(labels, output string) (int, int) {
		first, second, _ := strings.Cut(labels, "\t")
		return corpus.Agreed(corpus.ParsePitch(first), corpus.ParsePitch(second), corpus.ParsePitch(output))
	}},
	"accents": {column: 3},
	"cases": {phoneme.FormatKana, 2, "right", func(label, output string) (int, int) {
		for accepted := range strings.SplitSeq(label, "|") {
			if slices.Equal(corpus.Kana(accepted), corpus.Kana(output)) {
				return 1, 1
			}
		}
		return 0, 1
	}},
	"ruby": {phoneme.FormatRuby, 3, "of the runs that are read right are placed right", func(label, output string) (int, int) {
		var t tally
		if want, got := parseLabel(label), parseRuby(output); want.text == got.text { // a few labels have another text
			t.add(want, got)
		}
		return t.placed, t.placed + t.misplaced
	}},
}

// Command is "maintain score".
type Command struct {
	Metric string `arg:"" enum:"sentences,per,ker,accent,falls,agreed,accents,cases,ruby" help:"One of ${enum}."`
	File   string `arg:"" type:"existingfile" help:"Tab-separated: an id, the text, then labels."`
	Diff   bool   `help:"Print each sentence that is wrong; for ruby, that has a misplaced reading."`
}

// Help defines the metrics.
func (Command) Help() string {
	return `The metrics, and the column of their labels:

	sentences 3  share of the texts with any misreading; {one|another} are both right
	per     4  phone error rate
	ker     3  kana error rate
	accent  5  F1 over accent phrases
	falls   3  F1 over falls of pitch, wherever the phrases end
	agreed  3  and 4: falls that two labellings both have and the output lacks, or
	           that it alone has, for 100 that both have
	accents 4  share of words, by the kind in column 1, with none of their accents;
	           column 3 is the reading
	cases   3  share of the texts that have one of their readings, which | divides
	ruby    4  share of the runs of kanji, among those read right, whose ruby covers
	           just the label's characters; a label is like 学校(がっこう)へ`
}

// Run prints the score.
func (c Command) Run() error {
	m := metrics[c.Metric]
	rows, err := corpus.Read(c.File, m.column+1)
	if err != nil {
		return err
	}
	converter, err := phoneme.New(phoneme.Config{})
	if err != nil {
		return err
	}
	defer converter.Close()
	if c.Metric == "accents" {
		return wordAccents(converter, rows)
	}
	var count, total int
	for _, row := range rows {
		result, err := converter.Convert(context.Background(), row[1], phoneme.Options{Format: m.format})
		if err != nil {
			return fmt.Errorf("%s: %s: %w", c.File, row[0], err)
		}
		if m.format == phoneme.FormatRuby && parseRuby(result.Phonemes).text != row[1] {
			return fmt.Errorf("%s: %s: stripping the ruby does not give back the text", c.File, row[0])
		}
		label := row[m.column]
		if c.Metric == "agreed" {
			label = row[m.column-1] + "\t" + label
		}
		n, of := m.compare(label, result.Phonemes)
		if c.Diff && (m.unit == errorUnit && n > 0 || m.unit != errorUnit && n < of) {
			fmt.Printf("%s\t%s\t%s\n", row[1], label, result.Phonemes)
		}
		count, total = count+n, total+of
	}
	if total == 0 {
		return fmt.Errorf("%s has no label that %s can score", c.File, c.Metric)
	}
	fmt.Printf("%.2f %% %s (%d of %d)\n", 100*float64(count)/float64(total), m.unit, count, total)
	return nil
}
