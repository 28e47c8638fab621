// Package admission decides which conversions run when more are asked for than
// the machine has cores or memory for.
package admission

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"
)

// ErrBusy is returned for a job whose turn did not come in time.
var ErrBusy = errors.New("the queue is too long")

// Queue runs a bounded number of jobs, of a bounded total weight. Of those that wait, the
// lightest goes first, and of equals the earliest. A heavy job may thus be passed again and
// again, which is why every wait has an end. A Queue is safe for concurrent use.
type Queue struct {
	maxJobs   int
	maxWeight int64

	mu      sync.Mutex
	jobs    int
	weight  int64
	waiting []*job // in the order in which they will run
}

type job struct {
	weight   int64
	admitted chan struct{}
}

// NewQueue returns a queue that runs up to maxJobs at once, weighing up to maxWeight together.
func NewQueue(maxJobs int, maxWeight int64) *Queue {
	return &Queue{maxJobs: maxJobs, maxWeight: maxWeight}
}

// Enter waits for the turn of a job, for at most maxWait. A job that is heavier than the queue
// allows runs alone. Unless Enter fails, with [ErrBusy] or the error of ctx, the caller must call leave.
func (q *Queue) Enter(ctx context.Context, weight int64, maxWait time.Duration) (leave func(), err error) {
	j := &job{min(weight, q.maxWeight), make(chan struct{})}
	leave = func() { q.remove(j) }
	q.add(j)
	timeout := time.NewTimer(maxWait)
	defer timeout.Stop()
	select {
	case <-j.admitted:
		return leave, nil
	case <-ctx.Done():
		err = ctx.Err()
	case <-timeout.C:
		err = ErrBusy
	}
	leave()
	return nil, err
}

// Waiting returns the number of jobs that wait.
func (q *Queue) Waiting() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.waiting)
}

func (q *Queue) add(j *job) {
	q.mu.Lock()
	defer q.mu.Unlock()
	at := len(q.waiting)
	for at > 0 && q.waiting[at-1].weight > j.weight {
		at--
	}
	q.waiting = slices.Insert(q.waiting, at, j)
	q.admit()
}

// remove takes out a job, whether it waits or runs.
func (q *Queue) remove(j *job) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if at := slices.Index(q.waiting, j); at >= 0 {
		q.waiting = slices.Delete(q.waiting, at, at+1)
	} else {
		q.jobs, q.weight = q.jobs-1, q.weight-j.weight
	}
	q.admit()
}

func (q *Queue) admit() {
	for len(q.waiting) > 0 && q.jobs < q.maxJobs && q.weight+q.waiting[0].weight <= q.maxWeight {
		j := q.waiting[0]
		q.waiting = slices.Delete(q.waiting, 0, 1)
		q.jobs, q.weight = q.jobs+1, q.weight+j.weight
		close(j.admitted)
	}
}
