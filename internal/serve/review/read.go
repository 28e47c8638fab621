package review

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"unsafe"

	"golang.org/x/sync/errgroup"

	"github.com/jpserve/jpserve/internal/base/gc"
	"github.com/jpserve/jpserve/internal/serve/book"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// Reader fills a table from a book. It converts a passage at a time, so that a long line
// costs only the memory of its text.
type Reader struct {
	Converter *phoneme.Converter
	Jobs      int       // passages that are converted at once
	MaxLine   int       // bytes; 0 sets no limit
	Name      string    // of the book, if places are to have it
	Progress  io.Writer // gets a copy of all that is read
	// Report is told of each line that cannot be read. The others still count.
	Report func(error)
}

// passage is a part of a line that waits for its conversion.
type passage struct {
	phoneme.Line
	place Place
}

// Read adds the words of b to t.
func (r Reader) Read(ctx context.Context, t *Table, b *book.Book) error {
	document, err := phoneme.NewBook(phoneme.Options{Markup: b.Markup, Format: phoneme.FormatHiragana, Detail: true})
	if err != nil {
		return err
	}
	b.Unwrap()
	jobs, ctx := errgroup.WithContext(ctx)
	queue := make(chan passage, 16*r.Jobs)
	for range max(r.Jobs, 1) {
		jobs.Go(func() error {
			var words []phoneme.Word
			for p := range queue {
				err := r.Converter.VisitLine(ctx, p.Line, func(result phoneme.Lazy) error {
					words = words[:0]
					for w := range result.Words {
						words = append(words, w)
					}
					t.Add(words, p.place)
					return nil
				})
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	jobs.Go(func() error {
		defer close(queue)
		for _, c := range b.Chapters {
			if err := r.readChapter(ctx, document, c, b.Encoding, t, queue); err != nil {
				return c.Fault(err)
			}
			document.NextFile()
		}
		return nil
	})
	return jobs.Wait()
}

func (r Reader) readChapter(ctx context.Context, d *phoneme.Document, c book.Chapter, enc textenc.Encoding, t *Table, queue chan<- passage) error {
	file, err := c.Open()
	if err != nil {
		return err
	}
	defer file.Close()
	place := Place{File: r.Name}
	if c.Name != "" {
		place.File = strings.TrimPrefix(r.Name+":"+path.Base(c.Name), ":")
	}
	lines := textenc.NewLineReader(io.TeeReader(file, r.Progress), enc, r.MaxLine)
	for place.Line = 1; ; place.Line++ {
		text, err := lines.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if _, bad := errors.AsType[*textenc.LineError](err); err != nil && !bad {
			return err
		}
		line, fault := d.Next(unsafe.String(unsafe.SliceData(text), len(text))) // the passages are copies
		if _, hasPlace := errors.AsType[*phoneme.MarkupError](fault); fault != nil && !hasPlace {
			fault = fmt.Errorf("line %d: %w", place.Line, fault)
		}
		if errors.Is(err, textenc.ErrTooLong) {
			err = fmt.Errorf("%w (--max-line)", err)
		}
		if err = errors.Join(err, fault); err != nil {
			r.Report(c.Fault(err))
		}
		if err := t.enqueue(ctx, queue, line, place); err != nil {
			return err
		}
	}
	if err := d.End(); err != nil {
		r.Report(c.Fault(err))
	}
	return nil
}

// longLine is the size from which the memory of a line counts for more than the collector's time.
const longLine = 1 << 20

// enqueue numbers the passages of a line, and sends them.
func (t *Table) enqueue(ctx context.Context, queue chan<- passage, line phoneme.Line, place Place) error {
	if len(line.Text()) > longLine {
		defer gc.Tighten()()
	}
	for part := range line.Passages() {
		t.passages++
		place.Order = t.passages
		select {
		case queue <- passage{part, place}:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}
