package api

import (
	"io"
	"net/http"
	"sync"
	"time"
)

const (
	// spooledInMemory is how much unanswered input, or unsent answer, a request keeps in memory.
	spooledInMemory = 128 << 10
	// uploadPause is the silence after which a body of known length is answered
	// although it is not yet complete.
	uploadPause = 250 * time.Millisecond
)

// upload reads the body of a stream as fast as it comes, whatever becomes of the
// answer. Most HTTP clients send the whole body before they read anything: were
// reading to wait on writing, each side would wait for the other.
type upload struct {
	// beforeWaiting is called when Read has nothing to return yet.
	beforeWaiting func() error

	spool    *spool
	body     io.Reader
	control  *http.ResponseController
	stall    time.Duration
	progress chan struct{} // signalled after each read of the body
	done     chan struct{} // closed when the body has ended

	mu       sync.Mutex
	deadline time.Time // of the pending read; zero after the end of the body
	closed   bool
}

// receive starts to read the body. The caller must close the upload.
func receive(w http.ResponseWriter, r *http.Request, b body, stall time.Duration) *upload {
	in := &upload{
		spool: newSpool(spooledInMemory), body: r.Body, control: http.NewResponseController(w), stall: stall,
		progress: make(chan struct{}, 1), done: make(chan struct{}),
	}
	_ = in.control.EnableFullDuplex() // HTTP/2 always is
	go func() {
		defer close(in.done)
		text, err := b.open(readerFunc(in.readBody))
		if err == nil {
			_, err = io.Copy(in.spool, text)
		}
		in.spool.Finish(err)
	}()
	// nginx, like some clients, stops sending once the answer starts. Whoever
	// knows the length has the whole text, and does not need answers to go on.
	for waiting := r.ContentLength > 0; waiting; {
		select {
		case <-in.progress:
		case <-in.done:
			waiting = false
		case <-time.After(uploadPause):
			waiting = false
		}
	}
	return in
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func (in *upload) readBody(p []byte) (int, error) {
	if !in.setDeadline(time.Now().Add(in.stall)) {
		return 0, io.ErrClosedPipe
	}
	n, err := in.body.Read(p)
	if err == io.EOF {
		in.setDeadline(time.Time{})
	}
	select {
	case in.progress <- struct{}{}:
	default:
	}
	return n, err
}

// setDeadline sets the deadline of reads, unless the upload is closed.
func (in *upload) setDeadline(t time.Time) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	if !in.closed {
		in.deadline = t
		_ = in.control.SetReadDeadline(t)
	}
	return !in.closed
}

// timedOut reports whether the client has been silent for too long.
func (in *upload) timedOut() bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return !in.deadline.IsZero() && !time.Now().Before(in.deadline)
}

func (in *upload) Read(p []byte) (int, error) {
	if in.spool.Starved() {
		if err := in.beforeWaiting(); err != nil {
			return 0, err
		}
	}
	return in.spool.Read(p)
}

// close stops the reading, which may not outlast the handler.
func (in *upload) close() {
	in.spool.Close()
	in.mu.Lock()
	in.closed = true
	if !in.deadline.IsZero() {
		_ = in.control.SetReadDeadline(time.Now())
	}
	in.mu.Unlock()
	<-in.done
}
