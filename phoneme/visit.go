package phoneme

import (
	"context"
	"iter"
	"slices"
	"strings"
	"unsafe"

	"github.com/jpserve/jpserve/internal/base/interrupt"
)

// Lazy is a [Result] whose longer parts are made a piece at a time, as they are asked
// for. For a long text that takes a fraction of the memory. Its sequences may be used
// only until the function that was given it returns.
type Lazy struct {
	// Phonemes comes in pieces of whole characters.
	Phonemes iter.Seq[string]
	Unread   []Unread
	// Words and AccentPhrases are nil without Options.Detail.
	Words         iter.Seq[Word]
	AccentPhrases iter.Seq[AccentPhrase]
	// Chunks is nil unless [Options.Chunked].
	Chunks iter.Seq[Chunk]
}

// Result returns the whole of l.
func (l Lazy) Result() Result {
	r := Result{Phonemes: strings.Join(slices.Collect(l.Phonemes), ""), Unread: l.Unread}
	if l.Words != nil {
		r.Words, r.AccentPhrases = slices.Collect(l.Words), slices.Collect(l.AccentPhrases)
	}
	if l.Chunks != nil {
		r.Chunks = slices.Collect(l.Chunks)
	}
	return r
}

// onePiece returns a sequence of phonemes, which nothing may change afterwards.
func onePiece(phonemes []byte) iter.Seq[string] {
	return func(yield func(string) bool) { yield(unsafe.String(unsafe.SliceData(phonemes), len(phonemes))) }
}

// Visit is like Convert, but calls visit with the result, and returns its error.
func (c *Converter) Visit(ctx context.Context, text string, opts Options, visit func(Lazy) error) error {
	if err := c.check(text, opts); err != nil {
		return err
	}
	j := c.newJob(opts)
	defer c.release(j)
	var result Lazy
	if _, err := j.run(ctx, nil, func() ([]byte, error) { return j.convertWhole(ctx, nil, text, opts, &result) }); err != nil {
		return err
	}
	return visit(result)
}

// VisitLine is like ConvertLine, as Visit is like Convert.
func (c *Converter) VisitLine(ctx context.Context, line Line, visit func(Lazy) error) error {
	if line.document == nil {
		return visit(Lazy{Phonemes: onePiece(nil)})
	}
	if c.closed.Load() {
		return errClosed
	}
	j := c.documentJob(line.document)
	defer c.release(j)
	var result Lazy
	if _, err := j.run(ctx, nil, func() ([]byte, error) { return j.convertMarked(ctx, nil, &line.text, &result) }); err != nil {
		return err
	}
	if line.column > 0 {
		result.shift(line.column)
	}
	return visit(result)
}

// into returns a visitor that sets *r, unless ctx is done first.
func into(ctx context.Context, r *Result) func(Lazy) error {
	return func(l Lazy) error {
		var c interrupt.Checker
		l.Phonemes, l.Words, l.AccentPhrases, l.Chunks = checked(&c, l.Phonemes), checked(&c, l.Words), checked(&c, l.AccentPhrases), checked(&c, l.Chunks)
		return c.Run(ctx, func() { *r = l.Result() })
	}
}

func checked[T any](c *interrupt.Checker, seq iter.Seq[T]) iter.Seq[T] {
	if seq == nil {
		return nil
	}
	return func(yield func(T) bool) { seq(func(v T) bool { c.Check(); return yield(v) }) }
}
