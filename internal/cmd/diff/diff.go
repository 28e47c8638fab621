// Package diff lists the readings that differ between two builds of jpserve.
package diff

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
)

// Command is "maintain diff".
type Command struct {
	Old  string `arg:"" help:"One build of jpserve."`
	New  string `arg:"" help:"The other."`
	Text string `arg:"" type:"existingfile" help:"Plain text, in UTF-8."`
}

// word is as much of a detailed word as is compared.
type word struct {
	Surface       string `json:"surface"`
	End           int    `json:"end"`
	Pronunciation string `json:"pronunciation"`
}

// change is some words that two builds read differently.
type change struct{ surface, before, after string }

// Run prints each change with its count and a line that has it, the commonest first.
func (c Command) Run() error {
	text, err := os.ReadFile(c.Text)
	if err != nil {
		return err
	}
	all := strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")
	kana, err := c.both(all)
	if err != nil {
		return err
	}
	var lines []string // those that differ, which alone are worth the details
	for i, line := range all {
		if !alike(kana[0][i], kana[1][i]) {
			lines = append(lines, line)
		}
	}
	details, err := c.both(lines, "--json")
	if err != nil {
		return err
	}
	examples := map[change][]string{}
	for i, line := range lines {
		var results [2]struct {
			Words []word `json:"words"`
		}
		for build := range results {
			if err := json.Unmarshal([]byte(details[build][i]), &results[build]); err != nil {
				return fmt.Errorf("the answer for %q: %w", line, err)
			}
		}
		for _, ch := range changes(results[0].Words, results[1].Words) {
			examples[ch] = append(examples[ch], line)
		}
	}
	write(os.Stdout, examples)
	fmt.Printf("%d of %d lines differ\n", len(lines), len(all))
	return nil
}

// both returns what each build answers for lines.
func (c Command) both(lines []string, flags ...string) (answers [2][]string, err error) {
	for build, program := range [2]string{c.Old, c.New} {
		var input bytes.Buffer
		for _, line := range lines {
			input.WriteString(line + "\n")
		}
		cmd := exec.Command(program, append([]string{"phonemes", "--format", "kana"}, flags...)...)
		cmd.Stdin, cmd.Stderr = &input, os.Stderr
		out, err := cmd.Output()
		if err != nil {
			return answers, fmt.Errorf("%s: %w", program, err)
		}
		if answers[build] = slices.Collect(strings.Lines(string(out))); len(answers[build]) != len(lines) {
			return answers, fmt.Errorf("%s wrote %d lines for %d", program, len(answers[build]), len(lines))
		}
	}
	return answers, nil
}

// alike reports whether two readings differ at most in how they spell their sounds.
func alike(a, b string) bool { return a == b || slices.Equal(corpus.Kana(a), corpus.Kana(b)) }

// changes compares two analyses of one line, between the borders that they share.
func changes(before, after []word) (all []change) {
	var ch change
	for len(before) > 0 && len(after) > 0 {
		order := cmp.Compare(before[0].End, after[0].End)
		if order <= 0 {
			ch.surface, ch.before, before = ch.surface+before[0].Surface, ch.before+before[0].Pronunciation, before[1:]
		}
		if order >= 0 {
			ch.after, after = ch.after+after[0].Pronunciation, after[1:]
		}
		if order == 0 {
			if !alike(ch.before, ch.after) {
				all = append(all, ch)
			}
			ch = change{}
		}
	}
	return all
}

func write(w io.Writer, examples map[change][]string) {
	for _, ch := range slices.SortedFunc(maps.Keys(examples), func(a, b change) int {
		return cmp.Or(len(examples[b])-len(examples[a]), cmp.Compare(a.surface, b.surface), cmp.Compare(a.before, b.before), cmp.Compare(a.after, b.after))
	}) {
		fmt.Fprintf(w, "%d\t%s\t%s → %s\t%s\n", len(examples[ch]), ch.surface, ch.before, ch.after, examples[ch][0])
	}
}
