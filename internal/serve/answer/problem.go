package answer

import (
	"errors"
	"net/http"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/serve/filter"
)

// Problem returns a problem with the fields that all have.
func Problem(status int, code, detail string) *wire.Problem {
	return &wire.Problem{Type: "about:blank", Title: http.StatusText(status), Status: status, Code: code, Detail: detail}
}

// LineProblem describes a bad line of a stream.
func LineProblem(bad *filter.LineError) *wire.Problem {
	p := Problem(http.StatusBadRequest, wire.CodeInvalidText, bad.Error())
	if long, ok := errors.AsType[*filter.TooLongError](bad); ok {
		p = Problem(http.StatusRequestEntityTooLarge, wire.CodeLimitExceeded, bad.Error())
		p.Limit = int64(long.Limit)
	}
	p.Line = bad.Line
	return p
}
