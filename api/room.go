package api

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime"

	"golang.org/x/sync/semaphore"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/base/thrift"
	"github.com/jpserve/jpserve/phoneme"
)

// heavyText is the number of bytes above which work waits its turn: running all long
// texts at once would multiply the memory and gain no time. Above longText the
// garbage collector is hurried too.
const heavyText, longText = 8 << 10, 256 << 10

// room bounds the memory of requests by the sizes of their texts.
type room struct {
	cores chan struct{} // holds a token for each heavy text being converted
	// work counts the bytes of those texts, twice if the answer is bulky.
	work     *semaphore.Weighted
	workSize int64
	// held counts the bytes of large bodies and long lines, from their arrival to their answer.
	held     *semaphore.Weighted
	heldSize int64
}

func newRoom(l wire.Limits) *room {
	const heldTexts = 24
	largest := max(l.MaxBody, int64(l.MaxLine), DefaultLimits().MaxBody)
	r := &room{cores: make(chan struct{}, runtime.GOMAXPROCS(0)), workSize: 2*largest + longText, heldSize: heldTexts * largest}
	r.work, r.held = semaphore.NewWeighted(r.workSize), semaphore.NewWeighted(r.heldSize)
	return r
}

// bulky reports whether an answer is about a hundred times as long as its text.
func bulky(o phoneme.Options) bool { return o.Detail || o.Format == phoneme.FormatLabels }

// bulkyBatch is the size of a stream's batches if their answers, each of which is whole in memory, are bulky.
const bulkyBatch = 512

// inTurn runs work on size bytes of text, once there is room for it.
func (r *room) inTurn(ctx context.Context, size int, o phoneme.Options, work func() error) error {
	if size <= heavyText {
		return work()
	}
	weight := int64(size)
	if bulky(o) {
		weight *= 2
	}
	weight = min(weight, r.workSize)
	if err := r.work.Acquire(ctx, weight); err != nil {
		return err
	}
	defer r.work.Release(weight)
	select {
	case r.cores <- struct{}{}:
		defer func() { <-r.cores }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if size > longText {
		defer thrift.Begin()()
	}
	return work()
}

// freeText is how much text a request may hold without a claim, so that small ones always get in.
const freeText = 32 << 10

// claim is one request's part of room.held. It grows as text arrives, so that
// nobody can take room by promising a body.
type claim struct {
	room *room
	size int64
}

// cover makes the claim enough for size bytes, or fails with a 503.
func (c *claim) cover(size int64) error {
	more := size - freeText - c.size
	if more <= 0 {
		return nil
	}
	if !c.room.held.TryAcquire(more) {
		p := unavailable(fmt.Sprintf("the service holds its limit of %d bytes of long texts; try again, or send shorter ones", c.room.heldSize))
		p.Limit = c.room.heldSize
		return p
	}
	c.size += more
	return nil
}

func (c *claim) release() {
	if c.size > 0 {
		c.room.held.Release(c.size)
		c.size = 0
	}
}

// whole returns a reader of src that claims all that it reads.
func (c *claim) whole(src io.Reader) io.Reader {
	var total int64
	return readerFunc(func(p []byte) (int, error) {
		n, err := src.Read(p)
		total += int64(n)
		return n, cmp.Or(c.cover(total), err)
	})
}

// lines returns a reader of src that claims its longest line, as far as maxLine.
func (c *claim) lines(src io.Reader, maxLine int) io.Reader {
	const copies = 2 // a stream's buffers keep their size
	line := 0
	return readerFunc(func(p []byte) (int, error) {
		n, err := src.Read(p)
		for part := range bytes.Lines(p[:n]) {
			line = min(line+len(part), maxLine)
			if err := c.cover(copies * int64(line)); err != nil {
				return 0, err
			}
			if part[len(part)-1] == '\n' {
				line = 0
			}
		}
		return n, err
	})
}
