package api

import (
	"net/http"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzhttp"

	"github.com/jpserve/jpserve/api/wire"
)

// Header values that every response shares. They are never changed in place.
var (
	typeJSON = []string{wire.MediaJSON}
	noSniff  = []string{"nosniff"}
)

// writeJSON answers 200 with v, which is of a wire type.
func writeJSON[T any](w http.ResponseWriter, v T) {
	writeBody(w, http.StatusOK, typeJSON, append(appendJSON(nil, v), '\n'))
}

func writeBody(w http.ResponseWriter, status int, contentType []string, body []byte) {
	h := w.Header()
	h["Content-Type"] = contentType
	if len(body) >= minCompressed { // net/http measures small bodies itself
		h.Set("Content-Length", strconv.Itoa(len(body)))
	}
	w.WriteHeader(status)
	_, _ = w.Write(body) // it fails only if the client has gone
}

// minCompressed is the size below which a body fits one packet as it is.
const minCompressed = 1024

// compress gzips the larger responses, for clients that accept it.
func compress(next http.Handler) http.Handler {
	wrap, err := gzhttp.NewWrapper(gzhttp.MinSize(minCompressed), gzhttp.EnableZstd(false), gzhttp.CompressionLevel(2))
	if err != nil {
		panic(err) // the options are constants
	}
	compressed, vary := wrap(next), []string{"Accept-Encoding"}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if accepts := r.Header["Accept-Encoding"]; len(accepts) > 0 && strings.Contains(accepts[0], "gzip") {
			compressed(w, r)
			return
		}
		w.Header()["Vary"] = vary
		next.ServeHTTP(w, r)
	})
}
