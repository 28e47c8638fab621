package bench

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

// oneCore is that of the jobs whose CPU time counts. For the others it is the time that has passed.
const oneCore = "0"

// job is a command with its input, and what its runs took.
type job struct {
	cores string // for taskset; empty for any
	args  []string
	input []byte

	times       []time.Duration
	residentKiB int // the peak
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
			took, err := j.run(input(i))
			if err != nil {
				return err
			}
			j.times = append(j.times, took)
		}
	}
	for i, j := range jobs {
		if err := j.weigh(dir, input(i)); err != nil {
			return err
		}
	}
	return nil
}

// once takes the time and the memory of a single run, which is enough for one that is long or cannot be repeated.
func (j *job) once(dir string) error {
	input := filepath.Join(dir, "input")
	if err := os.WriteFile(input, j.input, 0o600); err != nil {
		return err
	}
	start := time.Now()
	err := j.weigh(dir, input)
	j.times = append(j.times, time.Since(start))
	return err
}

// weigh runs j for its memory. That comes from GNU time, as the peak that Linux reports
// for a child of this program includes this program's own.
func (j *job) weigh(dir, input string) error {
	report := filepath.Join(dir, "resident")
	if _, err := j.run(input, "time", "-f", "%M", "-o", report); err != nil {
		return err
	}
	text, err := os.ReadFile(report)
	if err == nil {
		j.residentKiB, err = strconv.Atoi(strings.TrimSpace(string(text)))
	}
	return err
}

func (j *job) run(input string, wrapper ...string) (time.Duration, error) {
	in, err := os.Open(input)
	if err != nil {
		return 0, err
	}
	defer in.Close()
	if j.cores != "" {
		wrapper = append(wrapper, "taskset", "-c", j.cores)
	}
	args := slices.Concat(wrapper, j.args)
	var messages bytes.Buffer
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Stdin, cmd.Stderr = in, &messages
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return 0, fmt.Errorf("%s: %w: %s", strings.Join(args, " "), err, &messages)
	}
	if j.cores == oneCore { // which other work may have shared
		return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), nil
	}
	return time.Since(start), nil
}
