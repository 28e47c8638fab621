package api

import (
	"bytes"
	"cmp"
	"fmt"
	"io"

	"golang.org/x/sync/semaphore"
)

// budgetTexts is how many texts of the largest size may be in memory at once.
const budgetTexts = 24

// budget bounds the bytes of large bodies and long lines, from their arrival to their answer.
// The first shortText bytes of a request are not counted, so that short ones always get in.
type budget struct {
	free *semaphore.Weighted
	size int64
}

func newBudget(largestText int64) *budget {
	return &budget{semaphore.NewWeighted(budgetTexts * largestText), budgetTexts * largestText}
}

// reservation is one request's part of the budget. It grows as text arrives, so that
// nobody can use the budget up by promising a body.
type reservation struct {
	budget *budget
	size   int64
}

// cover makes the reservation enough for size bytes, or fails with a 503.
func (r *reservation) cover(size int64) error {
	more := size - shortText - r.size
	if more <= 0 {
		return nil
	}
	if !r.budget.free.TryAcquire(more) {
		p := unavailable(fmt.Sprintf("the service holds its limit of %d bytes of long texts; try again, or send shorter ones", r.budget.size))
		p.Limit = r.budget.size
		return p
	}
	r.size += more
	return nil
}

func (r *reservation) release() {
	if r.size > 0 {
		r.budget.free.Release(r.size)
		r.size = 0
	}
}

// whole returns a reader of src that reserves all that it reads.
func (r *reservation) whole(src io.Reader) io.Reader {
	var total int64
	return readerFunc(func(p []byte) (int, error) {
		n, err := src.Read(p)
		total += int64(n)
		return n, cmp.Or(r.cover(total), err)
	})
}

// lines returns a reader of src that reserves its longest line, as far as maxLine.
func (r *reservation) lines(src io.Reader, maxLine int) io.Reader {
	const copies = 2 // a stream's buffers keep their size
	line := 0
	return readerFunc(func(p []byte) (int, error) {
		n, err := src.Read(p)
		for part := range bytes.Lines(p[:n]) {
			line = min(line+len(part), maxLine)
			if err := r.cover(copies * int64(line)); err != nil {
				return 0, err
			}
			if part[len(part)-1] == '\n' {
				line = 0
			}
		}
		return n, err
	})
}
