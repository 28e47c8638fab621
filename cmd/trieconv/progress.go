package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	delay    = 300 * time.Millisecond // quicker work shows nothing
	interval = 100 * time.Millisecond
)

// progress shows the steps of a job, on a terminal only. Messages
// go through it, so that they never share a line with it.
type progress struct {
	w       io.Writer
	steps   int
	written atomic.Int64

	mu      sync.Mutex
	bar     *progressbar.ProgressBar // nil until it is first drawn
	step    int
	label   string
	stopped bool
}

// startProgress begins a job of so many steps. The caller must call Stop.
func startProgress(w io.Writer, steps int) *progress {
	b := &progress{w: w, steps: steps}
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		time.AfterFunc(delay, b.draw)
	}
	return b
}

func (b *progress) draw() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.stopped {
		return
	}
	if b.bar == nil {
		b.bar = progressbar.NewOptions(b.steps, progressbar.OptionSetWriter(b.w), progressbar.OptionSetWidth(20),
			progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(false), progressbar.OptionShowDescriptionAtLineEnd(),
			progressbar.OptionUseANSICodes(true))
	}
	label := b.label
	if n := b.written.Load(); n > 0 {
		label = fmt.Sprintf("%s, %.1f MB", label, float64(n)/1e6)
	}
	b.bar.Describe(label)
	_ = b.bar.Set(max(b.step-1, 0)) // a failure to draw must not stop the work
	time.AfterFunc(interval, b.draw)
}

// Step begins the next step.
func (b *progress) Step(label string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.step, b.label = b.step+1, label
}

// Wrote counts bytes of output.
func (b *progress) Wrote(n int) { b.written.Add(int64(n)) }

// Write prints whole lines in place of the bar, which is then drawn again below them.
func (b *progress) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.clear()
	return b.w.Write(p)
}

// Stop removes the bar.
func (b *progress) Stop() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.clear()
	b.stopped, b.bar = true, nil
}

func (b *progress) clear() {
	if b.bar != nil {
		_ = b.bar.Clear()
	}
}
