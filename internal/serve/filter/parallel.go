package filter

import (
	"context"
	"io"
	"runtime"
	"sync"
)

// batchesPerJob is how far reading may run ahead of writing. More than one
// keeps every job busy while the oldest batch is still being converted.
const batchesPerJob = 3

// task is a batch on its way through the jobs.
type task struct {
	batch
	converted chan struct{}
}

// runParallel passes a fixed set of tasks round from the reader to the jobs to
// the writer, which takes them in the order in which they were read.
func (f *Filter) runParallel(ctx context.Context, dst io.Writer, in batcher) (int, error) {
	ctx, cancel := context.WithCancel(ctx)
	var jobs sync.WaitGroup
	defer jobs.Wait()
	defer cancel()

	// Each channel can buffer every task, so that no send blocks.
	n := f.Jobs * batchesPerJob
	free, todo, ordered := make(chan *task, n), make(chan *task, n), make(chan *task, n)
	for range n {
		free <- &task{converted: make(chan struct{}, 1)}
	}
	go func() {
		defer close(ordered)
		for t, ok := receive(ctx, free); ok && in.next(&t.batch); t, ok = receive(ctx, free) {
			todo <- t
			ordered <- t
		}
	}()
	for range f.Jobs {
		jobs.Go(func() {
			for t, ok := receive(ctx, todo); ok; t, ok = receive(ctx, todo) {
				f.convert(ctx, &t.batch)
				t.converted <- struct{}{}
				runtime.Gosched() // lets the writer and the reader in, before the queue runs dry
			}
		})
	}

	lines := 0
	for t, ok := receive(ctx, ordered); ok; t, ok = receive(ctx, ordered) {
		if _, ok := receive(ctx, t.converted); !ok {
			break
		}
		n, err := f.deliver(ctx, dst, &t.batch)
		if lines += n; err != nil {
			return lines, err
		}
		free <- t
	}
	if err := ctx.Err(); err != nil {
		return lines, err
	}
	return lines, in.failure()
}

// receive takes a value from c, unless c is closed or ctx is done first.
func receive[T any](ctx context.Context, c <-chan T) (v T, ok bool) {
	select {
	case v, ok = <-c:
	case <-ctx.Done():
	}
	return v, ok
}
