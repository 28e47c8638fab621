package api

import (
	"context"
	"time"

	"github.com/jpserve/jpserve/internal/serve/admission"
)

// OccupyLong and OccupyShort stand for texts that keep a queue busy until release is called.
func (s *Server) OccupyLong() (release func())  { return occupy(s.queues.long) }
func (s *Server) OccupyShort() (release func()) { return occupy(s.queues.short) }

func occupy(queue *admission.Queue) (release func()) {
	release, _ = queue.Enter(context.Background(), 1<<62, time.Hour)
	return release
}
