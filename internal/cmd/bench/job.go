package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// job is a command with its input, and what its runs took.
type job struct {
	cores string
	args  []string
	input []byte

	times      []time.Duration
	residentKB int // the peak
}

func (j *job) time() time.Duration { return slices.Sorted(slices.Values(j.times))[len(j.times)/2] }

// measure runs the jobs in turn, so that a slow spell of the machine falls on all alike.
func measure(dir string, runs int, jobs ...*job) error {
	input := func(i int) string { return filepath.Join(dir, "input"+strconv.Itoa(i)) }
	for i, j := range jobs {
		if err := os.WriteFile(input(i), j.input, 0o600); err != nil {
			return err
		}
	}
	for range runs {
		for i, j := range jobs {
			if err := j.run(input(i), filepath.Join(dir, "resident")); err != nil {
				return fmt.Errorf("%s: %w", strings.Join(j.args, " "), err)
			}
		}
	}
	return nil
}

// run takes the memory from GNU time: the peak that Linux reports for a child of
// this program includes this program's own.
func (j *job) run(input, report string) error {
	in, err := os.Open(input)
	if err != nil {
		return err
	}
	defer in.Close()
	var messages bytes.Buffer
	cmd := exec.Command("taskset", append([]string{"-c", j.cores, "time", "-f", "%M", "-o", report}, j.args...)...)
	cmd.Stdin, cmd.Stderr = in, &messages
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%w: %s", err, &messages)
	}
	j.times = append(j.times, time.Since(start))
	text, err := os.ReadFile(report)
	if err != nil {
		return err
	}
	kb, err := strconv.Atoi(strings.TrimSpace(string(text)))
	j.residentKB = max(j.residentKB, kb)
	return err
}
