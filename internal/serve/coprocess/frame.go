package coprocess

import "encoding/binary"

// The kinds of frame.
const (
	frameAnswer  = '+'
	frameEnd     = '.'
	frameFailure = '-'
)

const headerSize = 1 + 8

// openFrame adds the header of an empty frame.
func openFrame(dst []byte, kind byte) []byte {
	return binary.LittleEndian.AppendUint64(append(dst, kind), 0)
}

// closeFrame makes the frame at start reach to the end of dst.
func closeFrame(dst []byte, start int) []byte {
	binary.LittleEndian.PutUint64(dst[start+1:], uint64(len(dst)-start-headerSize))
	return dst
}

// appendEnd adds the last frame of a reply.
func appendEnd(dst []byte, failure error) []byte {
	if failure == nil {
		return openFrame(dst, frameEnd)
	}
	return closeFrame(append(openFrame(dst, frameFailure), failure.Error()...), len(dst))
}
