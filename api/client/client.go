// Package client calls a jpserve service. It depends on the standard library
// alone: importing it brings in neither the segmenter nor the lexicon.
//
// When the service refuses a request, the error is a [*Problem].
package client

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/jpserve/jpserve/api/wire"
)

// The wire types that most callers need.
type (
	// Options says how text is read.
	Options = wire.Options
	// Result is the pronunciation of one text.
	Result = wire.Result
	// Chunk is a part of a Result that a voice can take by itself.
	Chunk = wire.Chunk
	// Problem is a refusal by the service, or by a proxy before it.
	Problem = wire.Problem
)

// Client calls one service. It is safe for concurrent use.
type Client struct {
	base  *url.URL
	http  *http.Client
	token string
	retry Retry
}

// Option configures a Client.
type Option func(*Client)

// WithHTTPClient sends requests through h in place of [http.DefaultClient].
func WithHTTPClient(h *http.Client) Option { return func(c *Client) { c.http = h } }

// WithToken sends a bearer token with every request.
func WithToken(token string) Option { return func(c *Client) { c.token = token } }

// WithRetry changes how failed calls are repeated.
func WithRetry(r Retry) Option { return func(c *Client) { c.retry = r } }

// New returns a client of the service at baseURL, which may have a path prefix.
func New(baseURL string, options ...Option) (*Client, error) {
	base, err := url.Parse(baseURL)
	if err != nil || base.Host == "" || (base.Scheme != "http" && base.Scheme != "https") {
		return nil, fmt.Errorf("client: %q is not a URL such as http://localhost:8080", baseURL)
	}
	c := &Client{base: base, http: http.DefaultClient}
	for _, option := range options {
		option(c)
	}
	c.retry.Attempts = cmp.Or(c.retry.Attempts, 4)
	c.retry.FirstWait = cmp.Or(c.retry.FirstWait, 100*time.Millisecond)
	c.retry.MaxWait = cmp.Or(c.retry.MaxWait, 10*time.Second)
	return c, nil
}

func (c *Client) request(ctx context.Context, method, route string, query url.Values, body io.Reader) (*http.Request, error) {
	u := c.base.JoinPath(route)
	u.RawQuery = query.Encode()
	req, err := http.NewRequestWithContext(ctx, method, u.String(), body)
	if err == nil && c.token != "" {
		req.Header.Set("Authorization", "Bearer "+c.token)
	}
	return req, err
}

// send makes one attempt. It returns the response only if that is a success.
func (c *Client) send(req *http.Request) (*http.Response, error) {
	resp, err := c.http.Do(req)
	if err != nil {
		return nil, &transientError{error: err}
	}
	if resp.StatusCode == http.StatusOK || resp.StatusCode == http.StatusNoContent {
		return resp, nil
	}
	defer resp.Body.Close()
	problem := readProblem(resp)
	switch resp.StatusCode {
	case http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return nil, &transientError{problem, retryAfter(resp.Header.Get("Retry-After"), time.Now())}
	}
	return nil, problem
}

// readProblem reads an error response, which from a proxy may be any text.
func readProblem(resp *http.Response) *Problem {
	body, _ := io.ReadAll(io.LimitReader(resp.Body, 64<<10))
	var p Problem
	if json.Unmarshal(body, &p) != nil || p.Detail == "" {
		text := strings.ToValidUTF8(string(body[:min(len(body), 200)]), "")
		p = Problem{Type: "about:blank", Detail: strings.Join(strings.Fields(text), " ")}
	}
	p.Status, p.Title = resp.StatusCode, cmp.Or(p.Title, http.StatusText(resp.StatusCode))
	return &p
}

// call is a request whose body, if any, is JSON.
type call struct {
	method string // by default POST if there is a body, and otherwise GET
	route  string
	query  url.Values
	body   []byte
	once   bool // not to be repeated
}

// fetch makes a call, with retries, and returns the body of the answer.
func (c *Client) fetch(ctx context.Context, k call) (answer []byte, err error) {
	retry, method := c.retry, http.MethodGet
	if k.once {
		retry.Attempts = 1
	}
	if k.body != nil {
		method = http.MethodPost
	}
	err = retry.do(ctx, func() error {
		req, err := c.request(ctx, cmp.Or(k.method, method), k.route, k.query, bytes.NewReader(k.body))
		if err != nil {
			return err
		}
		if k.body != nil {
			req.Header.Set("Content-Type", wire.MediaJSON)
		}
		resp, err := c.send(req)
		if err != nil {
			return err
		}
		defer resp.Body.Close()
		if answer, err = io.ReadAll(resp.Body); err != nil {
			return &transientError{error: fmt.Errorf("client: reading the answer of /%s: %w", k.route, err)}
		}
		return nil
	})
	return answer, err
}

// fetchJSON makes a call and decodes its answer.
func fetchJSON[T any](ctx context.Context, c *Client, k call) (T, error) {
	var v T
	answer, err := c.fetch(ctx, k)
	if err != nil {
		return v, err
	}
	if err := json.Unmarshal(answer, &v); err != nil {
		return v, fmt.Errorf("client: the answer of /%s is not the expected JSON: %w", k.route, err)
	}
	return v, nil
}
