package packr

// Magic is how every frame starts.
const Magic = "PKR1"

const (
	version = 1

	flagRice      = 1 << 1
	reservedFlags = 0xF8

	maxVarintBytes = 5
)

// The first byte of each token. The three kinds of reference add a slot to it.
const (
	tokField      = 0x00
	tokString     = 0x40
	tokMAC        = 0x80
	tokInt        = 0xC0
	tokFixed16    = 0xC1
	tokFixed32    = 0xC2
	tokDeltaZero  = 0xCB // a small delta is added to it
	tokDeltaLarge = 0xD3
	tokNewString  = 0xD4
	tokNewField   = 0xD5
	tokNewMAC     = 0xD6
	tokTrue       = 0xD7
	tokFalse      = 0xD8
	tokNull       = 0xD9
	tokArray      = 0xDA
	tokArrayEnd   = 0xDB
	tokObject     = 0xDC
	tokObjectEnd  = 0xDD
	tokRepeat     = 0xE5 // only in a batch
	tokBatch      = 0xE9

	minSmallDelta, maxSmallDelta = -8, 7
)
