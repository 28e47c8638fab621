package api

import (
	"bytes"
	"encoding/json"
	"io"
	"iter"
	"slices"
	"sync"
	"unicode/utf8"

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
	rw.writeString(`{"phonemes":"`, r.Phonemes)
	writeList(rw, `,"unread":[`, slices.Values(r.Unread), unread)
	if r.Words != nil {
		writeList(rw, `,"words":[`, r.Words, word)
		writeList(rw, `,"accent_phrases":[`, r.AccentPhrases, accentPhrase)
	}
	if r.Chunks != nil {
		writeList(rw, `,"chunks":[`, r.Chunks, chunk)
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

func (rw *resultWriter) flushIfFull() {
	if rw.buf.Len() >= pieceSize {
		rw.flush()
	}
}

// addValue adds v, which is of a wire type, and returns its JSON.
func addValue[T any](rw *resultWriter, v T) []byte {
	start := rw.buf.Len()
	if err := rw.encoder.Encode(v); err != nil {
		panic(err) // every value of the wire types can be encoded
	}
	rw.buf.Truncate(rw.buf.Len() - len("\n"))
	return rw.buf.Bytes()[start:]
}

func (rw *resultWriter) writeString(opening string, pieces iter.Seq[string]) {
	rw.buf.WriteString(opening)
	for piece := range pieces {
		for piece != "" && rw.err == nil {
			n := min(len(piece), pieceSize)
			for n < len(piece) && !utf8.RuneStart(piece[n]) {
				n++
			}
			quoted := addValue(rw, piece[:n])
			copy(quoted, quoted[1:])
			rw.buf.Truncate(rw.buf.Len() - len(`""`))
			rw.flushIfFull()
			piece = piece[n:]
		}
		if rw.err != nil {
			break
		}
	}
	rw.buf.WriteByte('"')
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
		addValue(rw, &slot.out)
		rw.flushIfFull()
	}
	rw.buf.WriteByte(']')
}
