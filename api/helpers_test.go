package api_test

import (
	"bytes"
	"encoding/json"
	"io"
	"mime"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/phoneme"
)

var converter = sync.OnceValues(func() (*phoneme.Converter, error) {
	c, err := phoneme.New(phoneme.Config{})
	if err == nil {
		c.Builtin() // so that no test waits for it to be compiled
	}
	return c, err
})

// service is a Server on a loopback port.
type service struct {
	*api.Server
	t   *testing.T
	url string
}

func newServer(t testing.TB, config api.Config) *api.Server {
	t.Helper()
	var err error
	if config.Converter, err = converter(); err != nil {
		t.Fatal(err)
	}
	server, err := api.New(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	return server
}

// start serves under a path prefix, so that every test shows that one works.
func start(t *testing.T, config api.Config) service {
	t.Helper()
	server := newServer(t, config)
	listener := httptest.NewServer(http.StripPrefix(prefix, server))
	t.Cleanup(listener.Close)
	return service{server, t, listener.URL + prefix}
}

const prefix = "/tools/g2p"

// reply is a response that has been read to its end.
type reply struct {
	status          int
	header, trailer http.Header
	body            string
}

// open sends a request, with headers as pairs of name and value.
func (s service) open(method, target string, body io.Reader, headers ...string) *http.Response {
	s.t.Helper()
	req, err := http.NewRequestWithContext(s.t.Context(), method, s.url+target, body)
	if err != nil {
		s.t.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		req.Header.Set(headers[i], headers[i+1])
	}
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		s.t.Fatal(err)
	}
	return resp
}

// do sends a request and checks the response against the spec.
func (s service) do(method, target, body string, headers ...string) reply {
	s.t.Helper()
	resp := s.open(method, target, strings.NewReader(body), headers...)
	defer resp.Body.Close()
	content, err := io.ReadAll(resp.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	r := reply{resp.StatusCode, resp.Header, resp.Trailer, string(content)}
	route, _, _ := strings.Cut(target, "?")
	checkAgainstSpec(s.t, method, route, r)
	return r
}

func (s service) get(target string, headers ...string) reply {
	s.t.Helper()
	return s.do(http.MethodGet, target, "", headers...)
}

func (s service) post(target, body string, headers ...string) reply {
	s.t.Helper()
	return s.do(http.MethodPost, target, body, headers...)
}

// kana returns the reading of text.
func (s service) kana(text string) string {
	s.t.Helper()
	return decode[wire.Result](s.t, s.get("/phonemes?format=kana&text="+url.QueryEscape(text))).Phonemes
}

func (r reply) mediaType() string {
	mediaType, _, _ := mime.ParseMediaType(r.header.Get("Content-Type"))
	return mediaType
}

// decode returns the body of a success, which must have just the fields of T.
func decode[T any](t *testing.T, r reply) (v T) {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(r.body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&v); err != nil || r.status != http.StatusOK {
		t.Fatalf("status %d, body %.300s: %v", r.status, r.body, err)
	}
	return v
}

// wantProblem checks that r is a problem whose detail mentions each of words.
func wantProblem(t *testing.T, r reply, status int, field string, words ...string) {
	t.Helper()
	var p wire.Problem
	err := json.Unmarshal([]byte(r.body), &p)
	ok := err == nil && r.status == status && p.Status == status && p.Field == field && r.mediaType() == wire.MediaProblem
	for _, word := range words {
		ok = ok && strings.Contains(p.Detail, word)
	}
	if !ok {
		t.Errorf("got %d %s %.400s\nwant a %d problem with field %q that mentions %q", r.status, r.mediaType(), r.body, status, field, words)
	}
}

func writeFile(t *testing.T, path, content string) string {
	t.Helper()
	if !filepath.IsAbs(path) {
		path = filepath.Join(t.TempDir(), path)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// eventually waits for a condition, for far longer than it should take.
func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// logBuffer collects a log that goroutines write.
type logBuffer struct {
	mu  sync.Mutex
	buf bytes.Buffer
}

func (l *logBuffer) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.buf.Write(p)
}

func (l *logBuffer) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.buf.String()
}
