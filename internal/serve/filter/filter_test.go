package filter

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/textenc"
)

// bracket answers each line with itself in brackets, and fails halfway through one with "!".
func bracket(_ context.Context, dst []byte, lines string) ([]byte, error) {
	for line := range strings.Lines(lines) {
		if dst = append(dst, '['); strings.Contains(line, "!") {
			return dst, errors.New("bang")
		}
		dst = append(append(dst, line[:len(line)-1]...), "]\n"...)
	}
	return dst, nil
}

// reference is the obvious way to do what a Filter with bracket does.
func reference(text string, maxLine int) (out string, bad []int, lines int) {
	var b strings.Builder
	for line := range strings.Lines(text) {
		lines++
		line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		if len(line) > maxLine || strings.Contains(line, "!") || !utf8.ValidString(line) {
			bad = append(bad, lines)
			fmt.Fprintf(&b, "bad %d\n", lines)
			continue
		}
		b.WriteString("[" + line + "]\n")
	}
	return b.String(), bad, lines
}

// sips reads at most n bytes at a time.
type sips struct {
	io.Reader
	n int
}

func (s sips) Read(p []byte) (int, error) { return s.Reader.Read(p[:min(len(p), s.n)]) }

func check(t *testing.T, text string, maxLine, sip, jobs int) {
	t.Helper()
	var bad []int
	f := Filter{
		Convert:    bracket,
		Substitute: func(dst []byte, e *LineError) []byte { return fmt.Appendf(dst, "bad %d", e.Line) },
		Report:     func(e *LineError) { bad = append(bad, e.Line) },
		MaxLine:    maxLine,
		Encoding:   textenc.UTF8,
		Jobs:       jobs,
	}
	var out bytes.Buffer
	lines, err := f.Run(t.Context(), &out, sips{strings.NewReader(text), sip})
	want, wantBad, wantLines := reference(text, maxLine)
	if err != nil || out.String() != want || !slices.Equal(bad, wantBad) || lines != wantLines {
		t.Fatalf("%.80q (limit %d, reads of %d, %d jobs):\ngot  %.80q, bad %v, %d lines, %v\nwant %.80q, bad %v, %d lines",
			text, maxLine, sip, jobs, out.String(), bad, lines, err, want, wantBad, wantLines)
	}
}

func FuzzRun(f *testing.F) {
	for _, text := range []string{
		"", "\n", "a", "a\nb", "a\r\n\r\nb\r\n", "a\n!\nbc\n", "abcd\r\nabcde\nab\nabcdefghijkl", "abcdefghij\nab\n", "abcd\r", "a\n\xff\nb",
	} {
		for _, sip := range []uint8{0, 2, 200} {
			f.Add(text, uint8(3), sip, false)
			f.Add(text, uint8(3), sip, true)
		}
	}
	f.Fuzz(func(t *testing.T, text string, maxLine, sip uint8, parallel bool) {
		jobs := 1
		if parallel {
			jobs = 3
		}
		// The first line keeps text from starting with a byte-order mark.
		check(t, "first\n"+text, int(maxLine)+1, int(sip)+1, jobs)
	})
}

func TestManyBatches(t *testing.T) {
	var text strings.Builder
	for i := range 30000 {
		fmt.Fprintf(&text, "行 %d\n", i)
		if i%10000 == 77 {
			text.WriteString("!\n" + strings.Repeat("x", 3*batchSize) + "\n" + strings.Repeat("y", 5*batchSize) + "\n")
		}
	}
	for _, jobs := range []int{1, 4} {
		check(t, text.String(), 4*batchSize, batchSize, jobs)
	}
}

func TestAnswersEachLineBeforeTheNextArrives(t *testing.T) {
	for _, jobs := range []int{1, 2} {
		inR, inW := io.Pipe()
		outR, outW := io.Pipe()
		go func() {
			_, err := (&Filter{Convert: bracket, MaxLine: 100, Jobs: jobs}).Run(t.Context(), outW, inR)
			outW.CloseWithError(err)
		}()
		answers := bufio.NewReader(outR)
		for _, step := range [][2]string{{"a\nb", "[a]\n"}, {"c\n", "[bc]\n"}, {"!\n", "\n"}} {
			fmt.Fprint(inW, step[0])
			if got, err := answers.ReadString('\n'); got != step[1] {
				t.Fatalf("%d jobs: after %q got %q, %v; want %q", jobs, step[0], got, err, step[1])
			}
		}
		inW.Close()
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, "line\n"), nil }

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestStops(t *testing.T) {
	broken := errors.New("broken")
	for _, jobs := range []int{1, 3} {
		f := Filter{Convert: bracket, MaxLine: 100, Jobs: jobs}

		var out bytes.Buffer
		_, err := f.Run(t.Context(), &out, io.MultiReader(strings.NewReader("a\nhal"), iotest.ErrReader(broken)))
		if !errors.Is(err, broken) || out.String() != "[a]\n" {
			t.Errorf("%d jobs, broken input: %q, %v", jobs, out.String(), err)
		}

		_, err = f.Run(t.Context(), writerFunc(func([]byte) (int, error) { return 0, broken }), endless{})
		if !errors.Is(err, broken) {
			t.Errorf("%d jobs, broken output: %v", jobs, err)
		}

		ctx, cancel := context.WithCancel(t.Context())
		_, err = f.Run(ctx, writerFunc(func(p []byte) (int, error) { cancel(); return len(p), nil }), endless{})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%d jobs, cancelled: %v", jobs, err)
		}
	}
}

func BenchmarkOverhead(b *testing.B) {
	text := strings.Repeat(strings.Repeat("あ", 30)+"\n", 100000)
	f := Filter{MaxLine: 1 << 20, Convert: func(_ context.Context, dst []byte, lines string) ([]byte, error) {
		return append(dst, lines...), nil
	}}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := f.Run(b.Context(), io.Discard, strings.NewReader(text)); err != nil {
			b.Fatal(err)
		}
	}
}
