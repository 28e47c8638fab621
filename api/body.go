package api

import (
	"io"
	"mime"
	"net/http"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/text/textenc"
)

// body is what a request's headers say of its body.
type body struct {
	lines   bool // text/plain, not JSON
	gzipped bool
	charset textenc.Encoding
	bodyLimit
}

type bodyLimit struct {
	limit int64  // in bytes, both as sent and decompressed
	flag  string // that sets it
}

// describeBody reads the headers of a request whose body has a limit if it is JSON, and one if it is lines.
func describeBody(r *http.Request, ofJSON, ofLines bodyLimit) (body, error) {
	b := body{charset: textenc.UTF8, bodyLimit: ofJSON}
	if header := r.Header.Get("Content-Type"); header != "" {
		mediaType, params, err := mime.ParseMediaType(header)
		// curl -d calls whatever it sends a form.
		isJSON := mediaType == wire.MediaJSON || mediaType == "application/x-www-form-urlencoded"
		b.lines = mediaType == wire.MediaText
		if err != nil || !isJSON && !b.lines {
			return b, unsupported("Content-Type", quote(header), wire.MediaJSON, wire.MediaText)
		}
		if label := params["charset"]; label != "" {
			if b.charset, err = textenc.Parse(label); err != nil {
				return b, unsupported("Content-Type", "the charset "+quote(label), textenc.Names()...)
			}
		}
	}
	switch coding := strings.ToLower(r.Header.Get("Content-Encoding")); coding {
	case "", "identity":
	case "gzip", "x-gzip":
		b.gzipped = true
	default:
		return b, unsupported("Content-Encoding", quote(coding), "gzip", "identity")
	}
	if b.lines {
		b.bodyLimit = ofLines
	}
	if r.ContentLength > b.limit {
		return b, overLimit("body", b.limit, "bytes", b.flag)
	}
	return b, nil
}

// open returns the content of the body that sent carries, within the limit.
func (b body) open(sent io.Reader) (io.Reader, error) {
	content := http.MaxBytesReader(nil, io.NopCloser(sent), b.limit)
	if !b.gzipped {
		return content, nil
	}
	inflated, err := gzip.NewReader(content)
	if err != nil {
		return nil, err
	}
	return http.MaxBytesReader(nil, inflated, b.limit), nil
}

// readAll returns the whole content, in UTF-8 and without a byte-order mark.
func (b body) readAll(w http.ResponseWriter, r *http.Request, held *reservation) (_ []byte, err error) {
	defer func() {
		if err != nil {
			w.Header().Set("Connection", "close")
		}
	}()
	content, err := b.open(r.Body)
	if err != nil {
		return nil, bodyProblem(err, b.flag)
	}
	raw, err := io.ReadAll(held.whole(content))
	if err != nil {
		held.release()
		_, _ = io.Copy(io.Discard, content) // a client that is still sending would miss the answer
		return nil, bodyProblem(err, b.flag)
	}
	text, _, err := textenc.Decode(raw, b.charset)
	if err != nil {
		return nil, fieldProblem(http.StatusBadRequest, wire.CodeInvalidText, "body", err.Error())
	}
	return []byte(text), nil
}
