package coprocess

import (
	"context"
	"errors"

	"github.com/jpserve/jpserve/phoneme"
)

// fragment is the next part of a text that is still arriving.
type fragment struct {
	Stream uint64 // which the caller chooses
	Text   string
	// First starts the stream. Last ends it, and Drop does so without answers.
	First, Last, Drop bool
}

var errStreamLost = errors.New("the stream was lost, as the process that held it has ended")

// feed appends the result of each line or sentence that a fragment completes. A failure ends the stream.
func (s *session) feed(ctx context.Context, dst []byte, sent string, options phoneme.Options) (_ []byte, err error) {
	var f fragment
	if err := decode(sent, &f); err != nil {
		return dst, err
	}
	d := s.streams[f.Stream]
	delete(s.streams, f.Stream)
	switch {
	case f.Drop:
		return dst, nil
	case f.First:
		if d, err = phoneme.NewDocument(options); err != nil {
			return dst, err
		}
	case d == nil:
		return dst, errStreamLost
	}
	for line, err := range d.Feed(f.Text) {
		if err != nil {
			return dst, err
		}
		result, err := s.Converter.ConvertLine(ctx, line)
		if err != nil {
			return dst, err
		}
		dst = closeFrame(s.AppendResult(openFrame(dst, frameAnswer), result, nil), len(dst))
	}
	if f.Last {
		return dst, d.End()
	}
	s.streams[f.Stream] = d
	return dst, nil
}
