package api

import (
	"context"
	"fmt"
	"time"

	"github.com/jpserve/jpserve/internal/serve/layers"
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

func (s *Server) leave(view *layers.View) {
	view.Release()
	<-s.slots
}
