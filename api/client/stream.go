package client

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"net/http"
	"net/url"
	"strings"

	"github.com/jpserve/jpserve/api/wire"
)

// Stream sends the UTF-8 lines of text as they can be read, and yields a result
// for each as it arrives, in constant memory. A stream takes no overrides.
// If o.Split is "sentence" there is a result for each sentence, and text need have no
// line feeds: write a language model's fragments to an [io.Pipe].
//
// A bad line yields a [*Problem] whose Line is set, and the stream goes on. Any
// other error is the last thing yielded.
//
// A refused stream is repeated only if text can be sent again: it is an
// [io.Seeker], or none of it has been read. Once results arrive, it never is.
func (c *Client) Stream(ctx context.Context, text io.Reader, o Options) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		answers, err := c.openStream(ctx, text, o)
		if err != nil {
			yield(Result{}, err)
			return
		}
		defer answers.Close()
		for lines := bufio.NewReader(answers); ; {
			line, err := lines.ReadBytes('\n')
			if err != nil {
				if len(line) > 0 || !errors.Is(err, io.EOF) {
					yield(Result{}, interruption(line, err))
				}
				return
			}
			var answer struct {
				Result
				wire.FailedLine
			}
			if err := json.Unmarshal(line, &answer); err != nil {
				yield(Result{}, fmt.Errorf("client: a line of the stream is not the expected JSON: %w", err))
				return
			}
			if answer.Error != nil {
				err = answer.Error
			}
			if !yield(answer.Result, err) {
				return
			}
		}
	}
}

// interruption explains a stream that broke off. The service's last words, if
// it had any, are a problem without a line end.
func interruption(last []byte, err error) error {
	var failed wire.FailedLine
	if json.Unmarshal(last, &failed) == nil && failed.Error != nil {
		return failed.Error
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return fmt.Errorf("client: the stream broke off: %w", err)
}

// asQuery returns the options that are set, under their names in JSON.
func asQuery(o Options) (url.Values, error) {
	var fields map[string]json.RawMessage
	encoded, err := json.Marshal(o)
	if err == nil {
		err = json.Unmarshal(encoded, &fields)
	}
	query := url.Values{}
	for name, raw := range fields {
		value := string(raw) // a number or a boolean stays as it is
		_ = json.Unmarshal(raw, &value)
		query.Set(name, value)
	}
	if len(o.KnownWords) > 0 {
		query.Set("known_words", strings.Join(o.KnownWords, ","))
	}
	return query, err
}

func (c *Client) openStream(ctx context.Context, text io.Reader, o Options) (answers io.ReadCloser, err error) {
	if len(o.Overrides) > 0 {
		return nil, errors.New("client: a stream takes no overrides; use Batch")
	}
	query, err := asQuery(o)
	if err != nil {
		return nil, err
	}
	start, size := extent(text)
	if size < 0 {
		text = &interruptible{ctx: ctx, text: text}
	}
	err = c.retry.do(ctx, func() error {
		body := &loan{text: text}
		req, err := c.request(ctx, http.MethodPost, "phonemes", query, body)
		if err != nil {
			return err
		}
		req.ContentLength = size
		req.Header.Set("Content-Type", wire.MediaText+"; charset=utf-8")
		req.Header.Set("Accept", wire.MediaLines)
		req.Header.Set("Expect", "100-continue") // a busy service refuses before any text is spent
		resp, err := c.send(req)                 //nolint:bodyclose // the caller closes it
		if err == nil {
			answers = resp.Body
			return nil
		}
		if transient, ok := errors.AsType[*transientError](err); ok && !body.takeBack(start, size) {
			return transient.error
		}
		return err
	})
	return answers, err
}
