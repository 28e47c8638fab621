package api

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/phoneme"
)

// getPhonemes answers GET /phonemes.
//
//	@Summary	Convert one text
//	@ID			getPhonemes
//	@Tags		Conversion
//	@Produce	json,application/problem+json
//	@Param		text	query		string			true	"Japanese text"	extensions(x-example=私は橋を渡った。)
//	@Param		options	query		wire.Options	false	"Options"
//	@Success	200		{object}	wire.Result		"The pronunciation"
//	@Failure	400		{object}	wire.Problem	"A parameter is missing, unknown or wrong"
//	@Failure	401		{object}	wire.Problem	"The token is missing or wrong"
//	@Failure	413		{object}	wire.Problem	"The query is too long"
//	@Failure	503		{object}	wire.Problem	"The service is busy"
//	@Header		503		{integer}	Retry-After		"Seconds to wait"
//	@Security	Bearer
//	@Router		/phonemes [get]
func (s *Server) getPhonemes(w http.ResponseWriter, r *http.Request) error {
	q, err := s.parseQuery(r, textParams)
	if err != nil {
		return err
	}
	text, given := q.lookup("text")
	if !given {
		return invalidField("text", "missing")
	}
	options, err := q.options()
	if err != nil {
		return err
	}
	held := reservation{budget: s.budget}
	defer held.release()
	if err := held.cover(int64(len(r.URL.RawQuery))); err != nil {
		return err
	}
	return s.convert(w, r, wire.Request{Text: &text, Options: options})
}

// postPhonemes answers POST /phonemes.
//
//	@Summary		Convert a text, a batch, or a stream of lines
//	@Description	A JSON body has either `text`, answered by one result, or `texts`, answered by `results`. Its options win over those in the query.
//	@Description
//	@Description	A `text/plain` body is a stream: one line comes back for each line sent, as soon as it is read. Options go in the query, and `charset` is honoured.
//	@Description	With `detail=true` or `Accept: application/x-ndjson`, each line is a JSON result.
//	@Description	A bad line gives an empty line, or `{"error": problem}`, and is counted in the header or trailer `Jpserve-Failed-Lines`.
//	@ID				postPhonemes
//	@Tags			Conversion
//	@Accept			json,plain
//	@Produce		json,plain,application/x-ndjson,application/problem+json
//	@Param			request	body		wire.Request	true	"A JSON request, or lines of text"
//	@Param			options	query		wire.Options	false	"Options"
//	@Success		200		{object}	resultOrBatch	"The pronunciation"
//	@Failure		400		{object}	wire.Problem	"The body is malformed, or a field is missing, unknown or wrong"
//	@Failure		401		{object}	wire.Problem	"The token is missing or wrong"
//	@Failure		408		{object}	wire.Problem	"The body came too slowly"
//	@Failure		413		{object}	wire.Problem	"A limit was passed"
//	@Failure		415		{object}	wire.Problem	"The media type, charset or content coding is not supported"
//	@Failure		503		{object}	wire.Problem	"The service is busy"
//	@Header			503		{integer}	Retry-After		"Seconds to wait"
//	@x-examples		{"request": {"text": "小鳥遊さんは橋を渡った。", "format": "prosody", "overrides": {"小鳥遊": "タカ'ナシ"}}}
//	@Security		Bearer
//	@Router			/phonemes [post]
func (s *Server) postPhonemes(w http.ResponseWriter, r *http.Request) error {
	options, body, err := s.describePost(r)
	if err != nil {
		return err
	}
	if body.lines {
		return s.stream(w, r, body, options)
	}
	held := &reservation{budget: s.budget}
	defer held.release()
	req, err := s.readRequest(w, r, body, options, held)
	if err != nil {
		return err
	}
	return s.convert(w, r, req)
}

// describePost returns the options in the query of a conversion, and what its headers say of the body.
func (s *Server) describePost(r *http.Request) (o wire.Options, b body, err error) {
	q, err := s.parseQuery(r, optionParams)
	if err != nil {
		return o, b, err
	}
	if o, err = q.options(); err != nil {
		return o, b, err
	}
	b, err = describeBody(r, bodyLimit{s.config.Limits.MaxBody, "--max-body"}, bodyLimit{s.config.Limits.MaxStream, "--max-stream"})
	return o, b, err
}

// readRequest reads a JSON body. That is done before a slot is taken, so that slow senders hold none.
func (s *Server) readRequest(w http.ResponseWriter, r *http.Request, b body, defaults wire.Options, held *reservation) (wire.Request, error) {
	raw, err := b.readAll(w, r, held)
	if err != nil {
		return wire.Request{}, err
	}
	return decodeRequest(raw, defaults, s.config.Limits)
}

// resultOrBatch describes to the spec, which in OpenAPI 2.0 has no unions, an
// answer that is either a wire.Result or a wire.Batch.
//
//nolint:unused // swag reads it
type resultOrBatch struct {
	// For text: the text in the format asked for.
	Phonemes string `json:"phonemes" example:"tabeta"`
	// For text: what could not be read.
	Unread []wire.Unread `json:"unread"`
	// For text, with detail.
	Words []wire.Word `json:"words"`
	// For text, with detail.
	AccentPhrases []wire.AccentPhrase `json:"accent_phrases"`
	// For text, with split or max_length.
	Chunks []wire.Chunk `json:"chunks"`
	// For texts: a result for each, in order.
	Results []wire.Result `json:"results"`
} //	@name	ResultOrBatch

// slowWork is the time after which a conversion has used enough of the
// connection's write deadline to be given a new one.
const slowWork = 100 * time.Millisecond

// convert answers a request for one text or a batch.
func (s *Server) convert(w http.ResponseWriter, r *http.Request, req wire.Request) error {
	options, err := compile(req.Options)
	if err != nil {
		return err
	}
	ctx, start := r.Context(), time.Now()
	view, err := s.admitFor(ctx, options.Mode)
	if err != nil {
		return err
	}
	defer s.leave(view)

	texts, size := req.Texts, 0
	if req.Text != nil {
		texts = []string{*req.Text}
	}
	for _, text := range texts {
		size += len(text)
	}
	out := newAnswer(w, s.config.StallTimeout)
	err = s.inTurn(ctx, size, options, func() error {
		if req.Text == nil {
			return writeBatch(ctx, out, view.Converter, texts, options)
		}
		return view.Converter.Visit(ctx, *req.Text, options, func(r phoneme.Lazy) error { return WriteLine(out, r) })
	})
	if err == nil {
		s.metrics.texts.Add(len(texts))
		_, err = out.Write([]byte{'\n'})
	}
	if r.Method == http.MethodPost || time.Since(start) > slowWork {
		out.extendDeadline()
	}
	return out.finish(err)
}

// checkMarkup parses text without converting it.
func checkMarkup(text string, options phoneme.Options) error {
	document, err := phoneme.NewDocument(options)
	if err != nil {
		return err
	}
	for line := range strings.SplitSeq(text, "\n") {
		if _, err := document.Next(line); err != nil {
			return err
		}
	}
	return document.End()
}

// writeBatch writes a wire.Batch.
func writeBatch(ctx context.Context, w io.Writer, c *phoneme.Converter, texts []string, options phoneme.Options) error {
	if options.Markup == phoneme.MarkupSSML && len(texts) > 1 {
		// A fault must be found before the status is sent.
		for i, text := range texts {
			err := checkMarkup(text, options)
			if e, ok := errors.AsType[*phoneme.MarkupError](err); ok {
				return markupProblem("texts["+strconv.Itoa(i)+"]", e)
			}
		}
	}
	_, err := io.WriteString(w, `{"results":[`)
	for i := 0; i < len(texts) && err == nil; i++ {
		if i > 0 {
			_, err = io.WriteString(w, ",")
		}
		err = cmp.Or(err, ctx.Err(), c.Visit(ctx, texts[i], options, func(r phoneme.Lazy) error { return WriteLine(w, r) }))
	}
	if err == nil {
		_, err = io.WriteString(w, "]}")
	}
	return err
}
