// Package coprocess answers the Python package over a pair of pipes. The two ship
// together, so the protocol is private and may change.
//
// A request is what is wanted, the options in JSON or nothing, and the arguments. They have
// 0xFF between them and 0xFE at their end, which UTF-8 never has.
//
// A reply is a run of frames, each a byte for its kind, a length in eight bytes, little-endian,
// and that many bytes. A + holds the next answer. The last is an empty . or else a - with the
// message of a failure, which voids the answers. The first reply comes unasked, and says whether
// the dictionaries could be opened.
package coprocess

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/jpserve/jpserve/internal/option"
	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/phoneme"
)

const betweenFields, endOfRequest = "\xff", 0xFE

// answerKind says what is wanted for each argument, which is a text unless it says otherwise.
type answerKind string

const (
	wantPhonemes answerKind = "phonemes" // as plain text
	wantResult   answerKind = "result"   // the JSON of a detailed result
	wantChunks   answerKind = "chunks"   // the JSON of a result without detail
	wantStream   answerKind = "stream"   // the JSON of a result for each sentence that a fragment, in JSON, ends
	wantFeatures answerKind = "features" // a JSON list of render.Feature
	wantLabels   answerKind = "labels"   // for a JSON list of render.Feature
)

// options are those of package phoneme, with the overrides and known words as they are sent.
type options struct {
	phoneme.Options
	Overrides  map[string]string
	KnownWords []string `json:"known_words"`
}

// UnmarshalJSON takes an option of several words by its name, such as max_length.
func (o *options) UnmarshalJSON(data []byte) error {
	var sent map[string]json.RawMessage
	if err := json.Unmarshal(data, &sent); err != nil {
		return err
	}
	for _, c := range option.All {
		if value, ok := sent[c.Name()]; ok {
			delete(sent, c.Name())
			sent[c.Field] = value
		}
	}
	data, _ = json.Marshal(sent) // it was just decoded
	type fields options
	return decode(string(data), (*fields)(o))
}

func decode[T any](data string, into *T) error {
	decoder := json.NewDecoder(strings.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return inCallersTerms(err)
	}
	return nil
}

// Server answers requests.
type Server struct {
	Converter *phoneme.Converter
	// AppendResult appends the JSON of a detailed result.
	AppendResult func(dst []byte, r phoneme.Result, err error) []byte
}

// session is a Server with the texts that are still arriving.
type session struct {
	Server
	out     io.Writer
	streams map[uint64]*phoneme.Document
	// The options of the last request, as sent and as compiled. A caller mostly repeats them.
	sent     string
	compiled phoneme.Options
}

// Refuse writes the first reply of a server that could not start.
func Refuse(w io.Writer, cause error) error {
	_, err := w.Write(appendEnd(nil, cause))
	return err
}

// Serve answers each request of r until it ends.
func (s Server) Serve(ctx context.Context, w io.Writer, r io.Reader) error {
	const keep = 1 << 20 // of a reply's memory, for the next
	in := bufio.NewReaderSize(watched(r), 64<<10)
	state := session{Server: s, out: w, streams: map[uint64]*phoneme.Document{}}
	for reply := appendEnd(nil, nil); ; {
		if _, err := w.Write(reply); err != nil {
			return err
		}
		if cap(reply) > keep {
			reply = nil
		}
		request, err := in.ReadString(endOfRequest)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		reply = appendEnd(state.answer(ctx, reply[:0], request[:len(request)-1]))
	}
}

// answer adds the frames of the answers to dst, but for those that it has written already.
func (s *session) answer(ctx context.Context, dst []byte, request string) ([]byte, error) {
	fields := strings.Split(request, betweenFields)
	if len(fields) < 2 {
		return dst, errors.New("the request has no options")
	}
	want, arguments := answerKind(fields[0]), fields[2:]
	options, err := s.compile(fields[1])
	switch {
	case err != nil:
		return dst, err
	case len(arguments) != 1:
		return dst, s.convertAll(ctx, want, arguments, options)
	case want == wantStream:
		return s.feed(ctx, dst, arguments[0], options)
	}
	return s.appendAnswer(ctx, dst, want, arguments[0], options)
}

// compile returns the options of a request, which may have none.
func (s *session) compile(sent string) (_ phoneme.Options, err error) {
	if sent == s.sent {
		return s.compiled, nil
	}
	var o options
	if sent != "" {
		if err := decode(sent, &o); err != nil {
			return phoneme.Options{}, err
		}
	}
	if err = o.Validate(); err == nil && len(o.Overrides) > 0 {
		o.Options.Overrides, err = phoneme.NewOverrides(o.Overrides)
	}
	if err != nil {
		return phoneme.Options{}, err
	}
	if len(o.KnownWords) > 0 {
		o.Options.KnownWords = phoneme.NewKnownWords(o.KnownWords)
	}
	s.sent, s.compiled = strings.Clone(sent), o.Options
	return s.compiled, nil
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
	case reflect.Slice:
		want = "list"
	}
	field := option.Option{Field: wrong.Field[strings.LastIndexByte(wrong.Field, '.')+1:]}
	return fmt.Errorf("%s must be of type %s, not %s", field.Name(), want, wrong.Value)
}

// appendAnswer adds the frame that answers one argument.
func (s Server) appendAnswer(ctx context.Context, dst []byte, want answerKind, argument string, options phoneme.Options) ([]byte, error) {
	out, err := s.convert(ctx, openFrame(dst, frameAnswer), want, argument, options)
	if err != nil {
		return dst, err
	}
	return closeFrame(out, len(dst)), nil
}

func (s Server) convert(ctx context.Context, dst []byte, want answerKind, text string, options phoneme.Options) ([]byte, error) {
	switch want {
	case wantPhonemes:
		return s.Converter.Append(ctx, dst, text, options)
	case wantResult, wantChunks:
		options.Detail = want == wantResult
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
	case wantLabels:
		var features []render.Feature
		if err := decode(text, &features); err != nil {
			return dst, err
		}
		return render.AppendLabels(dst, features)
	default:
		return dst, fmt.Errorf("unknown request %q", want)
	}
}
