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
	limit   int64  // in bytes, both as sent and decompressed
	flag    string // that sets the limit
}

func (s *Server) describeBody(r *http.Request) (body, error) {
	b := body{charset: textenc.UTF8, limit: s.config.Limits.MaxBody, flag: "--max-body"}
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
		b.limit, b.flag = s.config.Limits.MaxStream, "--max-stream"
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
func (b body) readAll(sent io.Reader, c *claim) ([]byte, error) {
	content, err := b.open(sent)
	if err != nil {
		return nil, bodyProblem(err, b.flag)
	}
	raw, err := io.ReadAll(c.whole(content))
	if err != nil {
		c.release()
		_, _ = io.Copy(io.Discard, content) // a client that is still sending would miss the answer
		return nil, bodyProblem(err, b.flag)
	}
	text, _, err := textenc.Decode(raw, b.charset)
	if err != nil {
		return nil, fieldProblem(http.StatusBadRequest, wire.CodeInvalidText, "body", err.Error())
	}
	return []byte(text), nil
}
