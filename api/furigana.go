package api

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/serve/book"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// furigana answers POST /furigana.
//
//	@Summary		Give a document back with furigana
//	@Description	Adds furigana to `text` in the notation of its `markup`, and changes nothing else. Options that shape phonemes have no effect.
//	@ID				furigana
//	@Tags			Conversion
//	@Accept			json
//	@Produce		json,application/problem+json
//	@Param			request	body		wire.Request	true	"A request with one text"
//	@Success		200		{object}	wire.Annotated	"The document"
//	@Failure		default	{object}	wire.Problem	"As for POST /phonemes"
//	@Security		Bearer
//	@Router			/furigana [post]
func (s *Server) furigana(w http.ResponseWriter, r *http.Request) error {
	defaults, body, err := s.describePost(r)
	if err != nil {
		return err
	}
	if body.lines {
		return unsupported("Content-Type", wire.MediaText, wire.MediaJSON)
	}
	held := &reservation{budget: s.budget}
	defer held.release()
	req, err := s.readRequest(w, r, body, defaults, held)
	if err != nil {
		return err
	}
	if req.Text == nil {
		return invalidField("texts", "send one text")
	}
	options, err := compile(req.Options)
	if err != nil {
		return err
	}
	if options.Markup == phoneme.MarkupSSML {
		return invalidField("markup", "SSML has no notation for furigana")
	}
	document, err := book.Read("", strings.NewReader(*req.Text), book.Options{Markup: cmp.Or(options.Markup, phoneme.MarkupPlain), Encoding: textenc.UTF8})
	if err != nil {
		return fieldProblem(http.StatusBadRequest, wire.CodeInvalidText, "text", "this is an archive or another file that is no text; jpserve furigana takes an EPUB")
	}
	view, err := s.admit(r.Context())
	if err != nil {
		return err
	}
	defer s.leave(view)

	annotator := book.Annotator{Converter: view.Converter, Options: phoneme.Options{
		Hints: options.Hints, URLs: options.URLs, Overrides: options.Overrides,
		Known: options.Known, KnownWords: options.KnownWords, Furigana: options.Furigana,
	}}
	var annotated strings.Builder
	if err := s.inTurn(r.Context(), len(*req.Text), annotator.Options, func() error { return annotator.Write(r.Context(), &annotated, document) }); err != nil {
		return err
	}
	s.metrics.texts.Inc()
	writeJSON(w, wire.Annotated{Text: annotated.String()})
	return nil
}
