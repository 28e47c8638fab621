package trieff

import (
	"errors"

	"github.com/jpserve/jpserve/formats/internal/wire"
)

const format wire.Format = "TRIEFF"

// Error is what reading a bad file returns: its Offset is the byte at which
// reading stopped, and Err the cause. All four binary codecs share the type.
type Error = wire.Error

// Causes to test for with errors.Is.
var (
	// ErrNotDictionary marks a valid file that does not map text to text.
	ErrNotDictionary = wire.ErrNotDictionary
	// ErrLimit marks a file that expands beyond the limits.
	ErrLimit = wire.ErrLimit
	// ErrFull marks an addition that the widths of the addresses leave no room for.
	ErrFull = errors.New("the file is full")
)
