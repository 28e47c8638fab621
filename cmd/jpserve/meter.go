package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// How often progress is shown on a terminal, and in a log. Quicker work shows none.
const terminalInterval, logInterval = 300 * time.Millisecond, 5 * time.Second

// meter counts the bytes that are written to it, and shows how far the work has come.
type meter struct {
	w     io.Writer
	total int64 // of the files whose size is known

	mu    sync.Mutex
	done  int64
	shown time.Time
	drawn bool // the terminal's last line is the meter's
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func (m *meter) Write(p []byte) (int, error) {
	m.add(int64(len(p)))
	return len(p), nil
}

// add counts n more bytes.
func (m *meter) add(n int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	terminal, interval := isTerminal(m.w), logInterval
	if terminal {
		interval = terminalInterval
	}
	if m.done += n; m.shown.IsZero() {
		m.shown = time.Now()
	}
	if time.Since(m.shown) < interval {
		return
	}
	text := fmt.Sprintf("jpserve: %.1f MB read", float64(m.done)/1e6)
	if m.done <= m.total {
		text += fmt.Sprintf(", %d %%", 100*m.done/m.total)
	}
	if m.shown, m.drawn = time.Now(), terminal; terminal {
		fmt.Fprintf(m.w, "\r\x1b[K%s", text)
	} else {
		fmt.Fprintln(m.w, text)
	}
}

// clear makes way for other output.
func (m *meter) clear() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.drawn {
		fmt.Fprint(m.w, "\r\x1b[K")
		m.drawn = false
	}
}
