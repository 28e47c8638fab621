// Command score measures the converter on a labelled file:
//
//	score per|ker|accent|cases FILE
//
// docs/accuracy.md defines the metrics and the files' columns.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/score"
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

func errorRate(units func(string) []string) func(string, string) (int, int) {
	return func(label, output string) (int, int) {
		want := units(label)
		return score.Distance(want, units(output)), len(want)
	}
}

var metrics = map[string]metric{
	"per": {phoneme.FormatPhones, 3, "errors", errorRate(score.Phones)},
	"ker": {phoneme.FormatKana, 2, "errors", errorRate(score.Kana)},
	"accent": {phoneme.FormatProsody, 4, "F1 over accent phrases", func(label, output string) (int, int) {
		want, got := score.Phrases(label), score.Phrases(output)
		return 2 * score.Common(want, got), len(want) + len(got)
	}},
	"cases": {phoneme.FormatKana, 2, "right", func(label, output string) (int, int) {
		for accepted := range strings.SplitSeq(label, "|") {
			if slices.Equal(score.Kana(accepted), score.Kana(output)) {
				return 1, 1
			}
		}
		return 0, 1
	}},
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 || metrics[os.Args[1]].compare == nil {
		log.Print("usage: score per|ker|accent|cases FILE")
		os.Exit(2)
	}
	if err := run(metrics[os.Args[1]], os.Args[2]); err != nil {
		log.Fatal("score: ", err)
	}
}

func run(m metric, path string) error {
	rows, err := score.ReadRows(path, m.column+1)
	if err != nil {
		return err
	}
	c, err := phoneme.New(phoneme.Config{})
	if err != nil {
		return err
	}
	defer c.Close()
	var count, total int
	for _, row := range rows {
		result, err := c.Convert(context.Background(), row[1], phoneme.Options{Format: m.format})
		if err != nil {
			return fmt.Errorf("%s: %s: %w", path, row[0], err)
		}
		n, of := m.compare(row[m.column], result.Phonemes)
		count, total = count+n, total+of
	}
	fmt.Printf("%.2f %% %s (%d of %d)\n", 100*float64(count)/float64(total), m.unit, count, total)
	return nil
}
