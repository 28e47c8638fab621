package client

import (
	"context"
	"errors"
	"math/rand/v2"
	"net/http"
	"strconv"
	"time"
)

// Retry says how a call is repeated after a network error or a status of 429,
// 502, 503 or 504. Calls that are not safe to repeat make one attempt.
// A zero field takes its default.
type Retry struct {
	// Attempts counts the first one too: 1 turns retries off. Default 4.
	Attempts int
	// FirstWait is doubled after each attempt, and varied at random. The wait is
	// never shorter than the service's Retry-After. Default 100 ms.
	FirstWait time.Duration
	// MaxWait bounds one wait. If Retry-After asks for more, or for more than
	// the context has left, the call fails at once. Default 10 s.
	MaxWait time.Duration
}

// transientError marks a failure that another attempt may not meet.
type transientError struct {
	error
	after time.Duration // the least wait that the service asked for
}

func (r Retry) do(ctx context.Context, attempt func() error) error {
	backoff := min(r.FirstWait, r.MaxWait)
	for n := 1; ; n++ {
		err := attempt()
		transient, ok := errors.AsType[*transientError](err)
		if !ok {
			return err
		}
		wait := max(transient.after, backoff/2+rand.N(max(backoff/2, 1)))
		deadline, bounded := ctx.Deadline()
		if n >= r.Attempts || wait > r.MaxWait || bounded && time.Until(deadline) < wait {
			return transient.error
		}
		select {
		case <-time.After(wait):
		case <-ctx.Done():
			return ctx.Err()
		}
		backoff = min(2*backoff, r.MaxWait)
	}
}

// retryAfter reads a Retry-After header: seconds or a date. Nonsense counts as zero.
func retryAfter(header string, now time.Time) time.Duration {
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(header); err == nil {
		return max(date.Sub(now), 0)
	}
	return 0
}
