// Rubyscore measures how often the ruby format sets a right reading over the right
// characters.
//
// Usage:
//
//	go run ./internal/cmd/rubyscore [-diff] [-cache-dir DIR] FILE
//
// FILE has the columns of the ROHAN corpus: id, text, katakana, and the text with a
// reading in parentheses after each run of kanji. Adjacent ruby elements count as
// one run, and so do adjacent labels. The score is the share of the labelled runs
// that we read right whose ruby covers exactly the label's characters.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/phoneme"
)

func main() {
	diff := flag.Bool("diff", false, "print each sentence that has a misplaced reading")
	cacheDir := flag.String("cache-dir", "", "`directory` of the compiled lexicon")
	flag.Parse()
	if flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: rubyscore [-diff] [-cache-dir DIR] FILE")
		os.Exit(2)
	}
	if err := run(os.Stdout, flag.Arg(0), *cacheDir, *diff); err != nil {
		fmt.Fprintln(os.Stderr, "rubyscore:", err)
		os.Exit(1)
	}
}

func run(w io.Writer, path, cacheDir string, diff bool) error {
	rows, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	c, err := phoneme.New(phoneme.Config{CacheDir: cacheDir})
	if err != nil {
		return err
	}
	defer c.Close()
	var total tally
	for line, f := range table.Rows(string(rows)) {
		if len(f) < 4 {
			return fmt.Errorf("%s:%d: %d columns, want 4", path, line, len(f))
		}
		ruby, err := c.Append(context.Background(), nil, f[1], phoneme.Options{Format: phoneme.FormatRuby})
		if err != nil {
			return fmt.Errorf("%s:%d: %w", path, line, err)
		}
		want, got := parseLabel(f[3]), parseRuby(string(ruby))
		if got.text != f[1] {
			return fmt.Errorf("%s:%d: stripping the ruby does not give back the text", path, line)
		}
		if want.text != f[1] {
			total.skipped++
			continue
		}
		before := total.misplaced
		if total.add(want, got); diff && total.misplaced > before {
			fmt.Fprintf(w, "%s\n%s\n\n", want, got)
		}
	}
	right := total.placed + total.misplaced
	if right == 0 {
		return errors.New(path + ": no run of kanji is read right")
	}
	_, err = fmt.Fprintf(w, "ruby %.2f %% (%d of %d runs read right; %d read otherwise; %d sentences skipped, whose label has another text)\n",
		100*float64(total.placed)/float64(right), total.placed, right, total.misread, total.skipped)
	return err
}
