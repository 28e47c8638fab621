package coprocess

import (
	"context"
	"fmt"
	"runtime"

	"github.com/jpserve/jpserve/phoneme"
)

// batchSize is the bytes of text at which a batch ends.
const batchSize = 1 << 10

// batch is a part of a list, for one core.
type batch struct {
	start, end int
	frames     []byte
	done       chan error
}

// convertAll shares the texts among the cores. It writes the answers in order as they are
// ready, so that Python takes some in while others are made, and they are never all in memory.
func (s *session) convertAll(ctx context.Context, want answerKind, texts []string, options phoneme.Options) (err error) {
	convert := func(b *batch) (err error) {
		for i := b.start; i < b.end; i++ {
			if b.frames, err = s.appendAnswer(ctx, b.frames, want, texts[i], options); err != nil {
				return fmt.Errorf("texts[%d]: %w", i, err)
			}
		}
		return nil
	}
	running, next := make(chan *batch, 2*runtime.GOMAXPROCS(0)), 0
	launch := func(b *batch) {
		b.start, b.frames = next, b.frames[:0]
		for size := 0; next < len(texts) && size < batchSize && next-b.start <= len(texts)/cap(running); next++ {
			size += len(texts[next])
		}
		b.end = next
		running <- b
		go func() { b.done <- convert(b) }()
	}
	for len(running) < cap(running) && next < len(texts) {
		launch(&batch{done: make(chan error, 1)})
	}
	for len(running) > 0 {
		b := <-running
		if failure := <-b.done; err == nil {
			err = failure
		}
		if err == nil {
			_, err = s.out.Write(b.frames)
		}
		if err == nil && next < len(texts) {
			launch(b)
		}
	}
	return err
}
