package api

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/serve/filter"
	"github.com/jpserve/jpserve/phoneme"
)

// heldOutput is how much of a stream's answer is kept back while more input is
// at hand. An answer that ends within it is sent whole, with a fitting status.
const heldOutput = 64 << 10

// bulkyBatch is the size of a stream's batches if their answers, each of which is whole in memory, are bulky.
const bulkyBatch = 512

// stream answers a text/plain body, line for line. One version of the
// dictionaries serves it from start to end.
func (s *Server) stream(w http.ResponseWriter, r *http.Request, body body, o wire.Options) error {
	options, err := compile(o)
	if err != nil {
		return err
	}
	view, err := s.admitFor(r.Context(), options.Mode)
	if err != nil {
		return err
	}
	defer s.leave(view)

	out := &lineWriter{w: w, control: http.NewResponseController(w), stall: s.config.StallTimeout, mediaType: wire.MediaText + "; charset=utf-8"}
	conversion := filter.Conversion{Converter: view.Converter, Options: options}
	lines := conversion.Phonemes()
	if options.Detail || strings.Contains(r.Header.Get("Accept"), wire.MediaLines) {
		out.mediaType = wire.MediaLines
		lines = conversion.Results(WriteLine)
		lines.Substitute = func(dst []byte, bad *filter.LineError) []byte { return AppendLine(dst, phoneme.Result{}, bad) }
	}
	lines.MaxLine, lines.Encoding, lines.Report = s.config.Limits.MaxLine, body.charset, out.report
	lines.Relay = newRelay
	if bulky(options) {
		lines.BatchSize = bulkyBatch
	}
	held := &reservation{budget: s.budget}
	defer held.release()

	in := receive(w, r, body, s.config.StallTimeout)
	defer in.close()
	in.beforeWaiting = out.flush
	// A failed read of the body cancels the request's context too, but the lines
	// before it are still to be answered, and the cause told.
	ctx, cancel := context.WithCancelCause(context.WithoutCancel(r.Context()))
	defer cancel(nil)
	defer context.AfterFunc(r.Context(), func() {
		if !in.timedOut() {
			cancel(nil)
		}
	})()
	lines.InTurn = func(ctx context.Context, size int, convert func() error) error {
		err := s.inTurn(ctx, size, options, convert)
		if busy, ok := errors.AsType[*wire.Problem](err); ok {
			cancel(busy) // the stream ends: its lines are not at fault
		}
		return err
	}

	n, err := lines.Run(ctx, out, held.lines(in, lines.MaxLine))
	s.metrics.texts.Add(max(n-out.failures, 0))
	s.metrics.badLines.Add(out.failures)
	switch {
	case err != nil:
		return out.fail(streamProblem(ctx, err, body))
	case n > 0 && n <= out.failures && !out.begun && out.mediaType != wire.MediaLines:
		return lineProblem(out.firstFailure) // empty lines alone would tell nothing
	}
	out.finish()
	return nil
}

func streamProblem(ctx context.Context, err error, body body) *wire.Problem {
	if errors.Is(err, context.Canceled) {
		return problemFor(context.Cause(ctx))
	}
	return bodyProblem(err, body.flag)
}

// lineWriter sends the answer to a stream.
type lineWriter struct {
	w         http.ResponseWriter
	control   *http.ResponseController
	stall     time.Duration
	mediaType string

	held         []byte
	begun        bool // the status has been sent
	failures     int
	firstFailure *filter.LineError
}

func (l *lineWriter) report(bad *filter.LineError) {
	if l.failures++; l.failures == 1 {
		l.firstFailure = bad
	}
}

func (l *lineWriter) Write(p []byte) (int, error) {
	for piece := range slices.Chunk(p, heldOutput) {
		if l.held = append(l.held, piece...); len(l.held) >= heldOutput {
			if err := l.flush(); err != nil {
				return 0, err
			}
		}
	}
	return len(p), nil
}

// flush sends what is held.
func (l *lineWriter) flush() error {
	if len(l.held) == 0 {
		return nil
	}
	if !l.begun {
		l.begun = true
		h := l.w.Header()
		h.Set("Content-Type", l.mediaType)
		h.Set("Trailer", wire.HeaderFailedLines+", "+wire.HeaderFirstFailure)
		h.Set("X-Accel-Buffering", "no") // nginx would hold the lines back
	}
	l.extendDeadline()
	_, err := l.w.Write(l.held)
	l.held = l.held[:0]
	if err == nil {
		err = l.control.Flush()
	}
	if errors.Is(err, http.ErrNotSupported) {
		return nil
	}
	return err
}

func (l *lineWriter) extendDeadline() { _ = l.control.SetWriteDeadline(time.Now().Add(l.stall)) }

// finish ends an answer that is complete.
func (l *lineWriter) finish() {
	if l.begun {
		_ = l.flush() // it fails only if the client has gone
	}
	l.extendDeadline()
	h := l.w.Header()
	h.Set(wire.HeaderFailedLines, strconv.Itoa(l.failures))
	if l.firstFailure != nil {
		quoted := strconv.QuoteToASCII(clip(l.firstFailure.Error(), 200))
		h.Set(wire.HeaderFirstFailure, quoted[1:len(quoted)-1])
	}
	if !l.begun {
		writeBody(l.w, http.StatusOK, []string{l.mediaType}, l.held)
	}
}

// fail ends an answer that cannot be completed. Once the status is sent, it
// writes the problem, with no line end, and breaks the connection, so that no
// client can take part of an answer for the whole.
func (l *lineWriter) fail(p *wire.Problem) error {
	if !l.begun {
		l.extendDeadline()
		l.w.Header().Set("Connection", "close")
		return p
	}
	if e := exchangeOf(l.w); e != nil {
		e.code = p.Code
	}
	l.held = appendJSON(l.held, wire.FailedLine{Error: p})
	_ = l.flush()
	panic(http.ErrAbortHandler)
}
