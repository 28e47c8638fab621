package api

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"

	"github.com/go-chi/chi/v5"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/serve/wordstore"
	"github.com/jpserve/jpserve/internal/speech/voicevox"
	"github.com/jpserve/jpserve/jpnt"
)

var (
	wordParams   = []string{"surface", "pronunciation", "accent_type", "word_type", "priority"}
	importParams = []string{"override"}
)

// openUserDict makes Config.UserDict the top layer.
func (s *Server) openUserDict() (err error) {
	path := s.config.UserDict
	ctx, cancel := context.WithTimeout(context.Background(), s.config.StallTimeout)
	defer cancel()
	s.words, err = wordstore.Open(ctx, path, func(trie *jpnt.Trie, err error) { s.stack.SetWritable(path, trie, err) })
	if err != nil {
		return fmt.Errorf("the user dictionary (--user-dict): %w", err)
	}
	return nil
}

func (s *Server) refreshWords() {
	if s.words != nil {
		s.words.Refresh()
	}
}

// handleWords is handle for the routes of the user dictionary, which are VOICEVOX's.
func (s *Server) handleWords(h func(http.ResponseWriter, *http.Request) error) http.HandlerFunc {
	return s.handle(func(w http.ResponseWriter, r *http.Request) error {
		if s.words == nil {
			return newProblem(http.StatusNotFound, wire.CodeNotFound, "the service has no user dictionary; start it with --user-dict FILE")
		}
		if err := checkSameOrigin(r, s.config.Token != ""); err != nil {
			return err
		}
		ctx, cancel := context.WithTimeout(r.Context(), s.config.StallTimeout)
		defer cancel()
		if err := h(w, r.WithContext(ctx)); err != nil {
			return s.wordProblem(err)
		}
		return nil
	})
}

// wordProblem gives a mistake of the client's the status 422, as VOICEVOX does.
func (s *Server) wordProblem(err error) error {
	if e, ok := errors.AsType[*wordstore.FileError](err); ok {
		s.config.Logger.Error("user dictionary not changed", "error", e)
		return newProblem(http.StatusInternalServerError, wire.CodeNotSaved, "nothing was changed: "+e.Error())
	}
	if e, ok := errors.AsType[*wordstore.WordError](err); ok {
		p := newProblem(http.StatusBadRequest, wire.CodeInvalidField, e.Error())
		p.Field, err = e.Field, p
	} else if errors.Is(err, wordstore.ErrUnknownID) {
		err = invalidField("word_uuid", err.Error())
	} else if errors.Is(err, wordstore.ErrFull) {
		err = overLimit("user_dict", wordstore.MaxSize, "bytes", "more words can go in a --trie file")
	}
	if p, ok := errors.AsType[*wire.Problem](err); ok && p.Status == http.StatusBadRequest {
		p.Status, p.Title = http.StatusUnprocessableEntity, http.StatusText(http.StatusUnprocessableEntity)
	}
	return err
}

// listWords answers GET /user_dict.
//
//	@Summary	List the words, as an export
//	@ID			listWords
//	@Tags		User dictionary
//	@Produce	json,application/problem+json
//	@Success	200	{object}	wire.UserDict	"Each word by its UUID"
//	@Failure	401	{object}	wire.Problem	"The token is missing or wrong"
//	@Failure	404	{object}	wire.Problem	"The service has no user dictionary"
//	@Security	Bearer
//	@Router		/user_dict [get]
func (s *Server) listWords(w http.ResponseWriter, _ *http.Request) error {
	writeBody(w, http.StatusOK, typeJSON, s.words.Export())
	return nil
}

// addWord answers POST /user_dict_word.
//
//	@Summary	Add a word
//	@ID			addWord
//	@Tags		User dictionary
//	@Produce	json,application/problem+json
//	@Param		word	query		wire.NewWord	true	"The word"
//	@Success	200		{string}	string			"Its UUID. The word is on disk and in effect"
//	@Failure	422		{object}	wire.Problem	"The word cannot be used"
//	@Failure	default	{object}	wire.Problem	"The request is not allowed, or the file cannot be written"
//	@Security	Bearer
//	@Router		/user_dict_word [post]
func (s *Server) addWord(w http.ResponseWriter, r *http.Request) error {
	word, err := s.parseWord(r)
	if err != nil {
		return err
	}
	id, err := s.words.Add(r.Context(), word)
	if err == nil {
		writeJSON(w, id)
	}
	return err
}

// updateWord answers PUT /user_dict_word/{word_uuid}.
//
//	@Summary	Replace a word
//	@ID			updateWord
//	@Tags		User dictionary
//	@Produce	application/problem+json
//	@Param		word_uuid	path	string			true	"Its UUID"
//	@Param		word		query	wire.NewWord	true	"The word"
//	@Success	204			"The change is on disk and in effect"
//	@Failure	422			{object}	wire.Problem	"The word cannot be used, or the UUID is unknown"
//	@Failure	default		{object}	wire.Problem	"The request is not allowed, or the file cannot be written"
//	@Security	Bearer
//	@Router		/user_dict_word/{word_uuid} [put]
func (s *Server) updateWord(w http.ResponseWriter, r *http.Request) error {
	word, err := s.parseWord(r)
	if err != nil {
		return err
	}
	return noContent(w, s.words.Update(r.Context(), chi.URLParam(r, "word_uuid"), word))
}

// deleteWord answers DELETE /user_dict_word/{word_uuid}.
//
//	@Summary	Remove a word
//	@ID			deleteWord
//	@Tags		User dictionary
//	@Produce	application/problem+json
//	@Param		word_uuid	path	string	true	"Its UUID"
//	@Success	204			"The change is on disk and in effect"
//	@Failure	422			{object}	wire.Problem	"The UUID is unknown"
//	@Failure	default		{object}	wire.Problem	"The request is not allowed, or the file cannot be written"
//	@Security	Bearer
//	@Router		/user_dict_word/{word_uuid} [delete]
func (s *Server) deleteWord(w http.ResponseWriter, r *http.Request) error {
	return noContent(w, s.words.Delete(r.Context(), chi.URLParam(r, "word_uuid")))
}

// importWords answers POST /import_user_dict.
//
//	@Summary	Add the words of an export
//	@ID			importWords
//	@Tags		User dictionary
//	@Accept		json
//	@Produce	application/problem+json
//	@Param		override	query	bool			true	"Whether an imported word replaces one with the same UUID"
//	@Param		words		body	wire.UserDict	true	"Each word by its UUID"
//	@Success	204			"All are on disk and in effect"
//	@Failure	422			{object}	wire.Problem	"A word cannot be used, and none was added"
//	@Failure	default		{object}	wire.Problem	"The request is not allowed, or the file cannot be written"
//	@Security	Bearer
//	@Router		/import_user_dict [post]
func (s *Server) importWords(w http.ResponseWriter, r *http.Request) error {
	q, err := s.parseQuery(r, importParams)
	if err != nil {
		return err
	}
	override, err := strconv.ParseBool(q.get("override"))
	if err != nil {
		return accepting(invalidField("override", "missing, or not a boolean"), []string{"true", "false"})
	}
	limit := bodyLimit{wordstore.MaxSize, "the size of a full dictionary"}
	body, err := describeBody(r, limit, limit)
	if err != nil {
		return err
	}
	held := &reservation{budget: s.budget}
	defer held.release()
	export, err := body.readAll(w, r, held)
	if err != nil {
		return err
	}
	return noContent(w, s.words.Import(r.Context(), export, override))
}

func noContent(w http.ResponseWriter, err error) error {
	if err == nil {
		w.WriteHeader(http.StatusNoContent)
	}
	return err
}

// parseWord reads a wire.NewWord from the query.
func (s *Server) parseWord(r *http.Request) (wordstore.Word, error) {
	q, err := s.parseQuery(r, wordParams)
	if err != nil {
		return wordstore.Word{}, err
	}
	if r.URL.RawQuery == "" {
		return wordstore.Word{}, invalidField("surface", "missing; a word's fields go in the query, and the body is not read")
	}
	accent, err := strconv.Atoi(q.get("accent_type"))
	if err != nil {
		return wordstore.Word{}, invalidField("accent_type", "missing, or not a whole number")
	}
	priority, err := strconv.Atoi(cmp.Or(q.get("priority"), strconv.Itoa(voicevox.DefaultPriority)))
	if err != nil {
		return wordstore.Word{}, invalidField("priority", "not a whole number")
	}
	return wordstore.NewWord(q.get("surface"), q.get("pronunciation"), accent, q.get("word_type"), priority)
}
