package packr

import "github.com/jpserve/jpserve/formats/internal/wire"

const format wire.Format = "PACKR"

// Error is what reading a bad file returns: its Offset is the byte at which
// reading stopped, and Err the cause. All four binary codecs share the type.
type Error = wire.Error

// Causes to test for with errors.Is.
var (
	// ErrNotDictionary marks a valid file that does not map text to text.
	ErrNotDictionary = wire.ErrNotDictionary
	// ErrLimit marks a file that nests or expands beyond the limits.
	ErrLimit = wire.ErrLimit
	// ErrChecksum marks a wrong CRC.
	ErrChecksum = wire.ErrChecksum
)
