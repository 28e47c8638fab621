package api

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/jpserve/jpserve/internal/base/gc"
	"github.com/jpserve/jpserve/internal/serve/admission"
	"github.com/jpserve/jpserve/internal/serve/layers"
	"github.com/jpserve/jpserve/phoneme"
)

// slotWait is how long a request waits for a slot: enough to ride out a burst.
const slotWait = 100 * time.Millisecond

// admit takes one of the slots that bound concurrent work, and borrows the
// dictionaries. Unless it fails, the caller must call leave.
func (s *Server) admit(ctx context.Context) (*layers.View, error) {
	select {
	case s.slots <- struct{}{}:
	default:
		select {
		case s.slots <- struct{}{}:
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(slotWait):
			p := unavailable(fmt.Sprintf("the service is at its limit of %d requests at once (--max-concurrent)", cap(s.slots)))
			p.Limit = int64(cap(s.slots))
			return nil, p
		}
	}
	view := s.stack.Acquire()
	if view == nil {
		<-s.slots
		return nil, shuttingDown()
	}
	return view, nil
}

// admitFor is admit for work in that mode. One that has to wait for the built-in trie to be compiled holds no slot meanwhile.
func (s *Server) admitFor(ctx context.Context, mode phoneme.Mode) (*layers.View, error) {
	if mode == phoneme.ModeLongest {
		if err := s.config.Converter.PrepareBuiltin(ctx); err != nil {
			return nil, err
		}
	}
	return s.admit(ctx)
}

func (s *Server) leave(view *layers.View) {
	view.Release()
	<-s.slots
}

// Sizes of text, in bytes.
const (
	tinyText  = 8 << 10   // up to here, a text is converted at once
	shortText = 32 << 10  // up to here, it waits only for other short ones
	hugeText  = 256 << 10 // from here on, the garbage collector is hurried
)

// queues make texts wait their turn: converting all at once would multiply the memory and gain no time.
type queues struct{ short, long *admission.Queue }

func newQueues(largestText int64) queues {
	cores := runtime.GOMAXPROCS(0)
	return queues{admission.NewQueue(cores, 2*shortText*int64(cores)), admission.NewQueue(cores, 2*largestText+hugeText)}
}

// bulky reports whether an answer is about a hundred times as long as its text.
func bulky(o phoneme.Options) bool { return o.Detail || o.Format == phoneme.FormatLabels }

// inTurn runs work on size bytes of text when its turn comes, or fails with a 503 after Config.MaxWait.
func (s *Server) inTurn(ctx context.Context, size int, o phoneme.Options, work func() error) error {
	if size <= tinyText {
		return work()
	}
	queue, weight := s.queues.short, int64(size)
	if size > shortText {
		queue = s.queues.long
	}
	if bulky(o) {
		weight *= 2
	}
	leave, err := enter(ctx, queue, weight, s.config.MaxWait)
	if err != nil {
		return err
	}
	defer leave()
	if size > hugeText {
		defer gc.Tighten()()
	}
	return work()
}

func enter(ctx context.Context, queue *admission.Queue, weight int64, maxWait time.Duration) (leave func(), err error) {
	leave, err = queue.Enter(ctx, weight, maxWait)
	if errors.Is(err, admission.ErrBusy) {
		err = unavailable(fmt.Sprintf("the service is busy: a text waited %v for its turn (--max-wait); try again, or send shorter ones", maxWait))
	}
	return leave, err
}

// probeWait is how long /readyz waits for a turn. Kubernetes gives a probe one second.
const probeWait = 500 * time.Millisecond

// probe goes the way of a short request, short of converting, and returns its refusal.
func (s *Server) probe(ctx context.Context) error {
	view, err := s.admit(ctx)
	if err != nil {
		return err
	}
	defer s.leave(view)
	leave, err := enter(ctx, s.queues.short, 2*shortText, min(probeWait, s.config.MaxWait))
	if err == nil {
		leave()
	}
	return err
}
