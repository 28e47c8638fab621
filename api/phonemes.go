package api

import (
	"context"
	"errors"
	"net/http"
	"strconv"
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
	q, err := s.parseQuery(r, optionParams)
	if err != nil {
		return err
	}
	options, err := q.options()
	if err != nil {
		return err
	}
	body, err := s.describeBody(r)
	if err != nil {
		return err
	}
	if body.lines {
		return s.stream(w, r, body, options)
	}
	// The body is read before a slot is taken, so that slow senders hold none.
	raw, err := body.readAll(r.Body)
	if err != nil {
		w.Header().Set("Connection", "close")
		return err
	}
	req, err := decodeRequest(raw, options, s.config.Limits)
	if err != nil {
		return err
	}
	return s.convert(w, r, req)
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
	view, err := s.admit(ctx)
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
	body := newJSONBody()
	defer body.free()
	err = s.inTurn(ctx, size, func() error {
		results, err := convertAll(ctx, view.Converter, texts, options)
		switch {
		case err != nil:
		case req.Text != nil:
			encode(body, &results[0])
		default:
			encode(body, wire.Batch{Results: results})
		}
		return err
	})
	if err != nil {
		return err
	}
	s.metrics.texts.Add(len(texts))

	if r.Method == http.MethodPost || time.Since(start) > slowWork {
		_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(s.config.StallTimeout))
	}
	body.send(w)
	return nil
}

func convertAll(ctx context.Context, c *phoneme.Converter, texts []string, options phoneme.Options) ([]wire.Result, error) {
	results := make([]wire.Result, len(texts))
	for i, text := range texts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		result, err := c.Convert(ctx, text, options)
		if e, ok := errors.AsType[*phoneme.MarkupError](err); ok && len(texts) > 1 {
			return nil, markupProblem("texts["+strconv.Itoa(i)+"]", e)
		}
		if err != nil {
			return nil, err
		}
		results[i] = wireResult(result, options.Detail)
	}
	return results, nil
}
