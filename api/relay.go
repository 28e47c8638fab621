package api

import (
	"bytes"
	"cmp"
	"io"
	"net/http"
	"sync"
	"time"
)

// relay passes what is written to it on to a client, without waiting for that client:
// a slow one must not hold up a conversion that others are waiting for.
type relay struct {
	*spool
	sent chan error
}

func newRelay(client io.Writer) io.WriteCloser {
	r := &relay{newSpool(spooledInMemory), make(chan error, 1)}
	go func() {
		_, err := io.Copy(client, r.spool)
		r.spool.Close()
		r.sent <- err
	}()
	return r
}

// Close waits until all has been sent.
func (r *relay) Close() error {
	r.Finish(nil)
	return <-r.sent
}

// heldAnswer is the size up to which an answer is sent whole, with its length.
const heldAnswer = 256 << 10

// answer is the JSON body of a conversion. A large one is sent while it is being made.
type answer struct {
	w     http.ResponseWriter
	stall time.Duration
	held  *bytes.Buffer
	relay io.WriteCloser // nil until the status is sent
}

var answerBuffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// maxPooled keeps one large answer from staying in memory.
const maxPooled = 64 << 10

// newAnswer returns an empty answer. The caller must finish it.
func newAnswer(w http.ResponseWriter, stall time.Duration) *answer {
	return &answer{w: w, stall: stall, held: answerBuffers.Get().(*bytes.Buffer)}
}

func (a *answer) Write(p []byte) (int, error) {
	if a.relay == nil {
		if a.held.Len()+len(p) <= heldAnswer {
			return a.held.Write(p)
		}
		a.w.Header()["Content-Type"] = typeJSON
		a.extendDeadline()
		a.relay = newRelay(a.w)
		if _, err := a.relay.Write(a.held.Bytes()); err != nil {
			return 0, err
		}
	}
	return a.relay.Write(p)
}

func (a *answer) extendDeadline() {
	_ = http.NewResponseController(a.w).SetWriteDeadline(time.Now().Add(a.stall))
}

// finish ends an answer whose making ended with err. Once the status is sent, a
// failure breaks the connection, so that no client can take a part for the whole.
func (a *answer) finish(err error) error {
	defer func() {
		if a.held.Reset(); a.held.Cap() <= maxPooled {
			answerBuffers.Put(a.held)
		}
	}()
	if a.relay == nil {
		if err == nil {
			writeBody(a.w, http.StatusOK, typeJSON, a.held.Bytes())
		}
		return err
	}
	if cmp.Or(a.relay.Close(), err) != nil {
		panic(http.ErrAbortHandler)
	}
	return nil
}
