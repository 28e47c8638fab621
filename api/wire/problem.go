package wire

import "fmt"

// Problem is the body of every error response (RFC 9457).
type Problem struct {
	// Always "about:blank": code tells the kinds apart.
	Type string `json:"type" validate:"required" example:"about:blank"`
	// The name of the status.
	Title  string `json:"title" validate:"required" example:"Bad Request"`
	Status int    `json:"status" validate:"required" example:"400"`
	// The place and the cause, for people.
	Detail string `json:"detail" validate:"required" example:"format: unknown value \"cyrillic\""`
	// The kind of problem, for programs.
	Code string `json:"code" validate:"required" enums:"malformed,invalid_field,invalid_text,limit_exceeded,unauthorized,not_found,method_not_allowed,unsupported_media_type,timeout,unavailable,internal,forbidden,not_saved" example:"invalid_field"`
	// The parameter, JSON field or header at fault.
	Field string `json:"field,omitempty" example:"format"`
	// The values that would have been accepted.
	Accepted []string `json:"accepted,omitempty" example:"ipa,kana"`
	// The limit that was passed.
	Limit int64 `json:"limit,omitempty" example:"1000"`
	// The line of a stream that is at fault, from 1.
	Line int `json:"line,omitempty" example:"1"`
} //	@name	Problem

// The values of Problem.Code.
const (
	CodeMalformed        = "malformed"
	CodeInvalidField     = "invalid_field"
	CodeInvalidText      = "invalid_text"
	CodeLimitExceeded    = "limit_exceeded"
	CodeUnauthorized     = "unauthorized"
	CodeNotFound         = "not_found"
	CodeMethodNotAllowed = "method_not_allowed"
	CodeUnsupportedMedia = "unsupported_media_type"
	CodeTimeout          = "timeout"
	CodeUnavailable      = "unavailable"
	CodeInternal         = "internal"
	CodeForbidden        = "forbidden"
	CodeNotSaved         = "not_saved"
)

// Error returns the status and the detail.
func (p *Problem) Error() string {
	return fmt.Sprintf("%d %s: %s", p.Status, p.Title, p.Detail)
}
