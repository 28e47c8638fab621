package api

import (
	"cmp"
	"fmt"
	"log/slog"
	"net/http"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/go-chi/chi/v5"
)

// exchange is a ResponseWriter that notes what is sent.
type exchange struct {
	http.ResponseWriter
	server *Server
	status int
	bytes  int64
	code   string // of the problem, if there was one
}

func (e *exchange) WriteHeader(status int) {
	if e.status == 0 {
		e.status = status
		if e.server.draining.Load() {
			e.Header().Set("Connection", "close")
		}
	}
	e.ResponseWriter.WriteHeader(status)
}

func (e *exchange) Write(p []byte) (int, error) {
	if e.status == 0 {
		e.WriteHeader(http.StatusOK)
	}
	n, err := e.ResponseWriter.Write(p)
	e.bytes += int64(n)
	return n, err
}

// Flush is for the compressor, which looks for the method and does not unwrap.
func (e *exchange) Flush() { _ = http.NewResponseController(e.ResponseWriter).Flush() }

func (e *exchange) Unwrap() http.ResponseWriter { return e.ResponseWriter }

// exchangeOf finds the exchange beneath w.
func exchangeOf(w http.ResponseWriter) *exchange {
	for {
		switch wrapper := w.(type) {
		case *exchange:
			return wrapper
		case interface{ Unwrap() http.ResponseWriter }:
			w = wrapper.Unwrap()
		default:
			return nil
		}
	}
}

// observe counts and logs each request, and turns a panic into a 500.
func (s *Server) observe(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start, e := time.Now(), &exchange{ResponseWriter: w, server: s}
		w.Header()["X-Content-Type-Options"] = noSniff
		defer func() {
			cause := recover()
			abort := cause != nil && !s.survive(e, cause)
			s.record(e, r, time.Since(start))
			if abort {
				panic(http.ErrAbortHandler)
			}
		}()
		next.ServeHTTP(e, r)
	})
}

// survive deals with a panic, and reports whether the client could be told.
func (s *Server) survive(e *exchange, cause any) bool {
	if cause == http.ErrAbortHandler { //nolint:errorlint // net/http compares it so
		return false
	}
	// Only the runtime's messages are sure to hold none of the user's text.
	what := fmt.Sprintf("%T", cause)
	if err, ok := cause.(runtime.Error); ok {
		what = err.Error()
	}
	s.config.Logger.Error("panic", "cause", what, "stack", string(debug.Stack()))
	if e.status != 0 {
		return false
	}
	writeProblem(e, internalProblem())
	return true
}

// record notes a finished request. Nothing that the client chose is kept: not
// the path, the query, an unknown method, or the detail of a problem.
func (s *Server) record(e *exchange, r *http.Request, took time.Duration) {
	key := series{route: "other", method: "other", status: cmp.Or(e.status, http.StatusOK)}
	if patterns := chi.RouteContext(r.Context()).RoutePatterns; len(patterns) > 0 {
		key.route = patterns[len(patterns)-1]
	}
	switch r.Method {
	case http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete, http.MethodOptions:
		key.method = r.Method
	}
	s.metrics.observe(key, took)

	if e.code == "" && !s.config.AccessLog {
		return
	}
	attrs := []slog.Attr{
		slog.String("method", key.method), slog.String("route", key.route), slog.Int("status", key.status),
		slog.Int64("bytes", e.bytes), slog.Duration("duration", took), slog.String("remote", r.RemoteAddr),
	}
	if e.code != "" {
		attrs = append(attrs, slog.String("problem", e.code))
	}
	level := slog.LevelInfo
	if key.status >= http.StatusInternalServerError {
		level = slog.LevelWarn
	}
	s.config.Logger.LogAttrs(r.Context(), level, "request", attrs...)
}
