package api

import (
	"bytes"
	"encoding/json"
	"io"
	"iter"
	"slices"
	"sync"

	"github.com/jpserve/jpserve/phoneme"
)

// pieceSize is about how much of a result is written at once.
const pieceSize = 32 << 10

// resultWriter writes the JSON of a wire.Result in pieces.
type resultWriter struct {
	w       io.Writer
	buf     bytes.Buffer
	encoder *json.Encoder
	err     error
}

var resultWriters = sync.Pool{New: func() any {
	rw := new(resultWriter)
	rw.encoder = json.NewEncoder(&rw.buf)
	rw.encoder.SetEscapeHTML(false)
	return rw
}}

// WriteLine writes r as a [wire.Result], without a line feed, a few words at a time.
func WriteLine(w io.Writer, r phoneme.Lazy) error {
	rw := resultWriters.Get().(*resultWriter)
	rw.w, rw.err = w, nil
	rw.buf.WriteString(`{"phonemes":`)
	writeValue(rw, r.Phonemes)
	writeList(rw, `,"unread":[`, slices.Values(r.Unread), unread)
	if r.Words != nil {
		writeList(rw, `,"words":[`, r.Words, word)
		writeList(rw, `,"accent_phrases":[`, r.AccentPhrases, accentPhrase)
	}
	rw.buf.WriteByte('}')
	rw.flush()
	err := rw.err
	if rw.w = nil; rw.buf.Cap() <= 2*maxPooled {
		resultWriters.Put(rw)
	}
	return err
}

func (rw *resultWriter) flush() {
	if rw.err == nil {
		_, rw.err = rw.w.Write(rw.buf.Bytes())
	}
	rw.buf.Reset()
}

// writeValue adds v, which is of a wire type.
func writeValue[T any](rw *resultWriter, v T) {
	if err := rw.encoder.Encode(v); err != nil {
		panic(err) // every value of the wire types can be encoded
	}
	if rw.buf.Truncate(rw.buf.Len() - 1); rw.buf.Len() >= pieceSize {
		rw.flush()
	}
}

func writeList[In, Out any](rw *resultWriter, opening string, items iter.Seq[In], convert func(*In) Out) {
	rw.buf.WriteString(opening)
	var slot struct { // one allocation serves all items
		in  In
		out Out
	}
	separator := ""
	for slot.in = range items {
		if rw.err != nil {
			break
		}
		rw.buf.WriteString(separator)
		slot.out, separator = convert(&slot.in), ","
		writeValue(rw, &slot.out)
	}
	rw.buf.WriteByte(']')
}
