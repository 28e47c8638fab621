package admission

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// outcome is when a job got its turn or was refused, in seconds of synctest's clock.
type outcome struct {
	at  int
	err error
}

// run has jobs of the given weights arrive in order. Each runs for a second.
func run(ctx context.Context, q *Queue, maxWait time.Duration, weights ...int64) []outcome {
	start, outcomes := time.Now(), make([]outcome, len(weights))
	for i, weight := range weights {
		go func() {
			leave, err := q.Enter(ctx, weight, maxWait)
			if outcomes[i] = (outcome{int(time.Since(start).Seconds()), err}); err == nil {
				time.Sleep(time.Second)
				leave()
			}
		}()
		synctest.Wait()
	}
	time.Sleep(time.Hour)
	synctest.Wait()
	return outcomes
}

func TestOrder(t *testing.T) {
	for name, c := range map[string]struct {
		maxJobs int
		weights []int64
		want    []outcome
	}{
		"the lightest goes first":      {1, []int64{9, 9, 5, 1}, []outcome{{0, nil}, {2, ErrBusy}, {2, nil}, {1, nil}}},
		"equals go in order":           {1, []int64{1, 1, 1}, []outcome{{0, nil}, {1, nil}, {2, nil}}},
		"a light job fits beside":      {2, []int64{8, 8, 2}, []outcome{{0, nil}, {1, nil}, {0, nil}}},
		"an overweight job runs alone": {2, []int64{99, 1}, []outcome{{0, nil}, {1, nil}}},
	} {
		synctest.Test(t, func(t *testing.T) {
			if got := run(t.Context(), NewQueue(c.maxJobs, 10), 2500*time.Millisecond, c.weights...); !slices.Equal(got, c.want) {
				t.Errorf("%s: got %v, want %v", name, got, c.want)
			}
		})
	}
}

func TestCancelledJobsGiveUpTheirPlaces(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q := NewQueue(1, 10)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second/2)
		defer cancel()
		if got := run(ctx, q, time.Minute, 10, 10)[1]; got.at != 0 || !errors.Is(got.err, context.DeadlineExceeded) {
			t.Errorf("got %v", got)
		}
		if got := run(t.Context(), q, time.Minute, 10)[0]; got != (outcome{}) || q.Waiting() != 0 {
			t.Errorf("the next job got %v, and %d wait", got, q.Waiting())
		}
	})
}
