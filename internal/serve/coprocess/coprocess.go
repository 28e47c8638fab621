// Package coprocess answers the Python package over a pair of pipes. The two ship
// together, so the protocol is private and may change.
//
// A request is a line of JSON. A reply is a byte that is + for success or - for failure,
// a length in eight bytes, little-endian, and that many bytes: the message of the
// failure, or an answer for each text, ended by 0xFF, which UTF-8 never has. The first
// reply comes unasked, and says whether the dictionaries could be opened.
package coprocess

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/phoneme"
)

const endOfAnswer = 0xFF

// answerKind says what is wanted for each text.
type answerKind string

const (
	wantPhonemes answerKind = "phonemes" // as plain text
	wantResult   answerKind = "result"   // the JSON of a detailed result
	wantFeatures answerKind = "features" // a JSON list of render.Feature
	wantLabels   answerKind = "labels"   // one answer, for the request's Features
)

type request struct {
	Want     answerKind
	Texts    []string
	Options  options
	Features []render.Feature
}

// options are those of package phoneme, with the overrides as they are sent.
type options struct {
	phoneme.Options
	Overrides map[string]string
}

// Server answers requests.
type Server struct {
	Converter *phoneme.Converter
	// AppendResult appends the JSON of a detailed result.
	AppendResult func(dst []byte, r phoneme.Result, err error) []byte
}

// Refuse writes the first reply of a server that could not start.
func Refuse(w io.Writer, cause error) error { return reply(w, newReply(nil), cause) }

// Serve answers each request of r until it ends.
func (s Server) Serve(ctx context.Context, w io.Writer, r io.Reader) error {
	const keep = 1 << 20 // of a reply's memory, for the next
	in, out := bufio.NewReaderSize(r, 64<<10), newReply(nil)
	var failure error
	for {
		if err := reply(w, out, failure); err != nil {
			return err
		}
		if cap(out) > keep {
			out = nil
		}
		line, err := in.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		out, failure = s.answer(ctx, newReply(out), line)
	}
}

const headerSize = 1 + 8

// newReply returns room for a header, in the memory of buf.
func newReply(buf []byte) []byte { return append(buf[:0], make([]byte, headerSize)...) }

func reply(w io.Writer, out []byte, failure error) error {
	status := byte('+')
	if failure != nil {
		status, out = '-', append(newReply(out), failure.Error()...)
	}
	out[0] = status
	binary.LittleEndian.PutUint64(out[1:], uint64(len(out)-headerSize))
	_, err := w.Write(out)
	return err
}

func (s Server) answer(ctx context.Context, dst, line []byte) (_ []byte, err error) {
	var req request
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&req); err != nil {
		return dst, inCallersTerms(err)
	}
	if err = req.Options.Validate(); err != nil {
		return dst, err
	}
	if len(req.Options.Overrides) > 0 {
		if req.Options.Options.Overrides, err = phoneme.NewOverrides(req.Options.Overrides); err != nil {
			return dst, err
		}
	}
	switch {
	case req.Want == wantLabels:
		dst, err = render.AppendLabels(dst, req.Features)
		return append(dst, endOfAnswer), err
	case len(req.Texts) == 1:
		dst, err = s.convert(ctx, dst, &req, req.Texts[0])
		return append(dst, endOfAnswer), err
	}
	return s.convertAll(ctx, dst, &req)
}

// inCallersTerms rewords an error of the decoder for a caller who wrote Python, and neither JSON nor Go.
func inCallersTerms(err error) error {
	if name, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		return fmt.Errorf("unknown option %s", name)
	}
	wrong, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return err
	}
	want := wrong.Type.Kind().String()
	switch wrong.Type.Kind() {
	case reflect.String:
		want = "str"
	case reflect.Map:
		want = "dict"
	}
	return fmt.Errorf("%s must be of type %s, not %s", strings.ToLower(wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:]), want, wrong.Value)
}

// convertAll shares the texts among the cores.
func (s Server) convertAll(ctx context.Context, dst []byte, req *request) ([]byte, error) {
	answers, failures := make([][]byte, len(req.Texts)), make([]error, len(req.Texts))
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(answers)) {
		workers.Go(func() {
			for i := taken.Add(1) - 1; i < int64(len(answers)); i = taken.Add(1) - 1 {
				answers[i], failures[i] = s.convert(ctx, nil, req, req.Texts[i])
			}
		})
	}
	workers.Wait()
	size := 0
	for i, err := range failures {
		if err != nil {
			return dst, fmt.Errorf("texts[%d]: %w", i, err)
		}
		size += len(answers[i]) + 1
	}
	dst = slices.Grow(dst, size)
	for _, answer := range answers {
		dst = append(append(dst, answer...), endOfAnswer)
	}
	return dst, nil
}

func (s Server) convert(ctx context.Context, dst []byte, req *request, text string) ([]byte, error) {
	options := req.Options.Options
	switch req.Want {
	case wantPhonemes:
		return s.Converter.Append(ctx, dst, text, options)
	case wantResult:
		options.Detail = true
		result, err := s.Converter.Convert(ctx, text, options)
		return s.AppendResult(dst, result, nil), err
	case wantFeatures:
		var features []render.Feature
		options.Format = phoneme.FormatPhones
		if _, err := s.Converter.Append(render.WantFeatures(ctx, &features), nil, text, options); err != nil {
			return dst, err
		}
		encoded, err := json.Marshal(features)
		return append(dst, encoded...), err
	default:
		return dst, fmt.Errorf("unknown request %q", req.Want)
	}
}
