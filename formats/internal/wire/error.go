// Package wire holds what the binary decoders share: errors that carry a byte
// offset, a bounds-checked cursor, zlib inflation and the limits on expansion.
package wire

import (
	"errors"
	"fmt"
)

// Causes that callers may want to tell apart. The codecs export them again.
var (
	ErrNotDictionary = errors.New("not a dictionary")
	ErrLimit         = errors.New("limit exceeded")
	ErrChecksum      = errors.New("checksum mismatch")
)

// Error says where in a file reading stopped, and why.
type Error struct {
	Format string // the format's name, such as "TriePack"
	Offset int64  // in bytes; for compressed data, where its stream starts
	Err    error
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s: byte %d: %v", e.Format, e.Offset, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Format is the name of a format, as errors show it.
type Format string

// At places err at a byte offset. It returns nil for a nil err.
func (f Format) At(offset int, err error) error {
	if err == nil {
		return nil
	}
	return &Error{Format: string(f), Offset: int64(offset), Err: err}
}

// Wrap names the format in an error that has no offset, such as a writer's.
// It returns nil for a nil err.
func (f Format) Wrap(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", f, err)
}

// Property is one line of a file's description.
type Property struct{ Name, Value string }

// Quote quotes text for a message, and shortens it if it is long.
func Quote(text string) string {
	const maxRunes = 40
	n := 0
	for i := range text {
		if n++; n > maxRunes {
			return fmt.Sprintf("%q…", text[:i])
		}
	}
	return fmt.Sprintf("%q", text)
}
