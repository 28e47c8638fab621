package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"strconv"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/serve/filter"
	"github.com/jpserve/jpserve/phoneme"
)

// statusClientLeft is logged, as nginx does, for a request that nobody waits for.
const statusClientLeft = 499

// handle adapts a handler that returns its failure.
func (s *Server) handle(h func(http.ResponseWriter, *http.Request) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		err := h(w, r)
		if err == nil {
			return
		}
		p := problemFor(err)
		if p.Code == wire.CodeInternal {
			s.config.Logger.Error("request failed", "route", r.Pattern, "error", err)
		}
		writeProblem(w, p)
	}
}

// newProblem returns a problem with the fields that all have.
func newProblem(status int, code, detail string) *wire.Problem {
	return &wire.Problem{Type: "about:blank", Title: http.StatusText(status), Status: status, Code: code, Detail: detail}
}

// lineProblem describes a bad line of a stream.
func lineProblem(bad *filter.LineError) *wire.Problem {
	p := newProblem(http.StatusBadRequest, wire.CodeInvalidText, bad.Error())
	if long, ok := errors.AsType[*filter.TooLongError](bad); ok {
		p = newProblem(http.StatusRequestEntityTooLarge, wire.CodeLimitExceeded, bad.Error())
		p.Limit = int64(long.Limit)
	}
	p.Line = bad.Line
	return p
}

// problemFor is the one place where an error gets its status.
func problemFor(err error) *wire.Problem {
	if p, ok := errors.AsType[*wire.Problem](err); ok {
		return p
	}
	if bad, ok := errors.AsType[*filter.LineError](err); ok {
		return lineProblem(bad)
	}
	if e, ok := errors.AsType[*phoneme.OptionError](err); ok {
		return unknownValue(e.Option, e.Value, e.Accepted)
	}
	if e, ok := errors.AsType[*phoneme.OverrideError](err); ok {
		return invalidField("overrides", fmt.Sprintf("%s cannot be read as %s: %s", quote(e.Surface), quote(e.Value), clip(e.Err.Error(), 200)))
	}
	if e, ok := errors.AsType[*phoneme.TextError](err); ok {
		return invalidText("text", e.Offset)
	}
	if e, ok := errors.AsType[*phoneme.MarkupError](err); ok {
		return markupProblem("text", e)
	}
	if errors.Is(err, context.Canceled) {
		return newProblem(statusClientLeft, wire.CodeUnavailable, "the client closed the connection")
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return unavailable("the request ran out of time")
	}
	return internalProblem()
}

func internalProblem() *wire.Problem {
	return newProblem(http.StatusInternalServerError, wire.CodeInternal, "the service failed; its log has the cause")
}

// bodyProblem explains a failure to read a request's body, whose size flag bounds.
func bodyProblem(err error, flag string) *wire.Problem {
	if p, ok := errors.AsType[*wire.Problem](err); ok {
		return p
	}
	if e, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return overLimit("body", e.Limit, "bytes", flag)
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return newProblem(http.StatusRequestTimeout, wire.CodeTimeout, "the body did not arrive in time (--timeout)")
	}
	return malformed("the body cannot be read: " + err.Error())
}

func writeProblem(w http.ResponseWriter, p *wire.Problem) {
	if p.Status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "1")
	}
	if e := exchangeOf(w); e != nil {
		e.code = p.Code
	}
	writeBody(w, p.Status, []string{wire.MediaProblem}, append(appendJSON(nil, p), '\n'))
}

func fieldProblem(status int, code, field, cause string) *wire.Problem {
	p := newProblem(status, code, field+": "+cause)
	p.Field = field
	return p
}

func invalidField(field, cause string) *wire.Problem {
	return fieldProblem(http.StatusBadRequest, wire.CodeInvalidField, field, cause)
}

// accepting adds to p the values that would have done.
func accepting(p *wire.Problem, accepted []string) *wire.Problem {
	p.Accepted = accepted
	if len(accepted) > 0 {
		p.Detail += "; accepted: " + strings.Join(accepted, ", ")
	}
	return p
}

func unknownValue(field, value string, accepted []string) *wire.Problem {
	return accepting(invalidField(field, "unknown value "+quote(value)), accepted)
}

func invalidText(field string, offset int) *wire.Problem {
	return fieldProblem(http.StatusBadRequest, wire.CodeInvalidText, field, fmt.Sprintf("invalid UTF-8 at byte %d", offset))
}

func markupProblem(field string, e *phoneme.MarkupError) *wire.Problem {
	p := fieldProblem(http.StatusBadRequest, wire.CodeInvalidText, field, e.Error())
	p.Line = e.Line
	return p
}

func malformed(detail string) *wire.Problem {
	return newProblem(http.StatusBadRequest, wire.CodeMalformed, detail)
}

func overLimit(field string, limit int64, unit, flag string) *wire.Problem {
	p := fieldProblem(http.StatusRequestEntityTooLarge, wire.CodeLimitExceeded, field,
		fmt.Sprintf("over the limit of %d %s (%s)", limit, unit, flag))
	p.Limit = limit
	return p
}

func unsupported(header, what string, accepted ...string) *wire.Problem {
	return accepting(fieldProblem(http.StatusUnsupportedMediaType, wire.CodeUnsupportedMedia, header, what+" is not supported"), accepted)
}

func unavailable(detail string) *wire.Problem {
	return newProblem(http.StatusServiceUnavailable, wire.CodeUnavailable, detail)
}

func shuttingDown() *wire.Problem { return unavailable("the service is shutting down") }

func notFound(w http.ResponseWriter, _ *http.Request) {
	writeProblem(w, newProblem(http.StatusNotFound, wire.CodeNotFound, "there is no such route; /docs lists them"))
}

func methodNotAllowed(routes chi.Routes) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var allowed []string
		for _, method := range []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete} {
			if routes.Match(chi.NewRouteContext(), method, r.URL.Path) {
				allowed = append(allowed, method)
			}
		}
		w.Header().Set("Allow", strings.Join(allowed, ", "))
		p := newProblem(http.StatusMethodNotAllowed, wire.CodeMethodNotAllowed, "the method "+quote(r.Method)+" is not allowed here")
		writeProblem(w, accepting(p, allowed))
	}
}

// quote shows what the client sent, cut short if it is long.
func quote(s string) string { return strconv.Quote(clip(s, 80)) }

// clip cuts s after n characters.
func clip(s string, n int) string {
	for i := range s {
		if n--; n < 0 {
			return s[:i] + "…"
		}
	}
	return s
}
