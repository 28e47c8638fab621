package phoneme

import (
	"context"
	"iter"
	"slices"
	"unsafe"
)

// Lazy is a [Result] whose words and accent phrases are made one at a time, as they are
// asked for. For a long text that takes a fraction of the memory.
type Lazy struct {
	Phonemes string
	Unread   []Unread
	// Words and AccentPhrases are nil without Options.Detail. They may be used
	// only until the function that was given them returns.
	Words         iter.Seq[Word]
	AccentPhrases iter.Seq[AccentPhrase]
}

// Result returns the whole of l.
func (l Lazy) Result() Result {
	r := Result{Phonemes: l.Phonemes, Unread: l.Unread}
	if l.Words != nil {
		r.Words, r.AccentPhrases = slices.Collect(l.Words), slices.Collect(l.AccentPhrases)
	}
	return r
}

// Visit is like Convert, but calls visit with the result, and returns its error.
func (c *Converter) Visit(ctx context.Context, text string, opts Options, visit func(Lazy) error) error {
	if err := c.check(text, opts); err != nil {
		return err
	}
	j := c.newJob(opts)
	defer c.release(j)
	var result Lazy
	phonemes, err := j.convertWhole(ctx, make([]byte, 0, 2*len(text)), text, opts, &result)
	if err != nil {
		return err
	}
	result.Phonemes = unsafe.String(unsafe.SliceData(phonemes), len(phonemes))
	return visit(result)
}

// VisitLine is like ConvertLine, as Visit is like Convert.
func (c *Converter) VisitLine(ctx context.Context, line Line, visit func(Lazy) error) error {
	if line.document == nil {
		return visit(Lazy{})
	}
	if c.closed.Load() {
		return errClosed
	}
	j := c.newJob(line.document.opts)
	defer c.release(j)
	var result Lazy
	phonemes, err := j.convertMarked(ctx, nil, &line.text, &result)
	if err != nil {
		return err
	}
	result.Phonemes = string(phonemes)
	return visit(result)
}

// into returns a visitor that sets *r.
func into(r *Result) func(Lazy) error {
	return func(l Lazy) error {
		*r = l.Result()
		return nil
	}
}
