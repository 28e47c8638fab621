package api_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
)

func TestStream(t *testing.T) {
	s := start(t, api.Config{Limits: wire.Limits{MaxLine: 20}})
	for _, tc := range []struct{ charset, body, want, failed string }{
		{"", "", "", "0"},
		{"", "\ufeff猫\r\n\r\n犬", "ネコ\n\nイヌ\n", "0"},
		{"", "猫\n\xff\n" + strings.Repeat("a", 21) + "\n犬\n", "ネコ\n\n\nイヌ\n", "2"},
		{"; charset=shift_jis", "\x94\x4c\n", "ネコ\n", "0"},
		{"; charset=EUC-JP", "\xc7\xad\n", "ネコ\n", "0"},
		{"", "\xff\xfe\x2b\x73\n\x00", "ネコ\n", "0"},
	} {
		got := s.post("/phonemes?format=kana", tc.body, "Content-Type", "text/plain"+tc.charset)
		if got.body != tc.want || got.mediaType() != wire.MediaText || got.header.Get(wire.HeaderFailedLines) != tc.failed {
			t.Errorf("%q: got %q with %v, want %q with %s failed", tc.body, got.body, got.header, tc.want, tc.failed)
		}
	}
}

func TestStreamOfJSON(t *testing.T) {
	s := start(t, api.Config{})
	got := s.post("/phonemes", "\xff\n食べた\n", "Content-Type", wire.MediaText, "Accept", wire.MediaLines)
	first, second, _ := strings.Cut(got.body, "\n")
	if !strings.HasPrefix(first, `{"error":`) || !strings.Contains(first, `"line":1`) || second != tabeta {
		t.Errorf("got %s", got.body)
	}
	got = s.post("/phonemes?detail=true", "食べた", "Content-Type", wire.MediaText)
	if want := s.get("/phonemes?detail=true&text=食べた"); got.body != want.body || got.mediaType() != wire.MediaLines {
		t.Errorf("got %s %swant %s", got.mediaType(), got.body, want.body)
	}
}

func TestStreamRefusals(t *testing.T) {
	s := start(t, api.Config{Limits: wire.Limits{MaxLine: 20, MaxStream: 100}})
	send := func(target, body string) reply { return s.post(target, body, "Content-Type", wire.MediaText) }
	wantProblem(t, send("/phonemes", strings.Repeat("a\n", 51)), 413, "body", "--max-stream")
	wantProblem(t, send("/phonemes", strings.Repeat("a", 21)), 413, "", "line 1", "--max-line")
	wantProblem(t, send("/phonemes", "a\xff"), 400, "", "line 1", "invalid")
	wantProblem(t, send("/phonemes?format=x", "a"), 400, "format", "ipa")
}

// conversation is a stream that a test feeds line by line.
type conversation struct {
	t       *testing.T
	send    *io.PipeWriter
	resp    *http.Response
	answers *bufio.Reader
}

// converse starts a stream and takes the answer to its first line.
func (s service) converse() conversation {
	s.t.Helper()
	r, w := io.Pipe()
	resp := s.open(http.MethodPost, "/phonemes?format=kana", io.MultiReader(strings.NewReader("猫\n"), r), "Content-Type", wire.MediaText)
	s.t.Cleanup(func() { w.Close(); resp.Body.Close() })
	c := conversation{s.t, w, resp, bufio.NewReader(resp.Body)}
	c.expect("ネコ\n")
	return c
}

func (c conversation) expect(want string) {
	c.t.Helper()
	if got, err := c.answers.ReadString('\n'); got != want {
		c.t.Fatalf("got %q, %v; want %q", got, err, want)
	}
}

// expectBreak checks that the stream ends in an error, after naming the cause.
func (c conversation) expectBreak(cause string) {
	c.t.Helper()
	if rest, err := io.ReadAll(c.answers); err == nil || !strings.Contains(string(rest), cause) {
		c.t.Errorf("the stream ended with %q, %v; want %q and an error", rest, err, cause)
	}
}

func TestStreamAnswersLineByLine(t *testing.T) {
	c := start(t, api.Config{}).converse()
	fmt.Fprint(c.send, "\xff\n")
	c.expect("\n")
	fmt.Fprint(c.send, "犬\n")
	c.expect("イヌ\n")
	c.send.Close()
	c.expect("")
	if trailer := c.resp.Trailer; trailer.Get(wire.HeaderFailedLines) != "1" || !strings.HasPrefix(trailer.Get(wire.HeaderFirstFailure), "line 2") {
		t.Errorf("trailer: %v", trailer)
	}
}

func TestStreamThatOutgrowsItsLimitBreaks(t *testing.T) {
	c := start(t, api.Config{Limits: wire.Limits{MaxStream: 10}}).converse()
	fmt.Fprint(c.send, "犬\n犬\n")
	c.expect("イヌ\n")
	c.expectBreak("--max-stream")
}

func TestStalledStreamBreaks(t *testing.T) {
	start(t, api.Config{StallTimeout: 500 * time.Millisecond}).converse().expectBreak("--timeout")
}

func TestBusyServiceRefusesUntilAClientLeaves(t *testing.T) {
	s := start(t, api.Config{Limits: wire.Limits{MaxConcurrent: 1}})
	c := s.converse()
	wantProblem(t, s.get("/phonemes?text=a"), 503, "", "--max-concurrent")
	wantProblem(t, s.get("/readyz"), 503, "", "--max-concurrent")
	c.resp.Body.Close()
	eventually(t, "the slot is free", func() bool { return s.get("/phonemes?text=a").status == http.StatusOK })
}

// A client like Python's sends all of a body before it reads any of the answer.
func TestStreamForAClientThatReadsOnlyAfterSending(t *testing.T) {
	u, _ := url.Parse(start(t, api.Config{}).url)
	conn, err := net.Dial("tcp", u.Host)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(2 * time.Minute))
	_ = conn.(*net.TCPConn).SetWriteBuffer(64 << 10)

	// Bad lines cost little to answer, and their answers fill the socket's buffers.
	const lines = 60000
	body := io.MultiReader(strings.NewReader(strings.Repeat("\xff"+strings.Repeat("a", 200)+"\n", lines))) // of unknown length
	req, _ := http.NewRequest(http.MethodPost, u.String()+"/phonemes?detail=true", body)
	req.Header.Set("Content-Type", wire.MediaText)
	if err := req.Write(conn); err != nil {
		t.Fatal(err)
	}
	resp, err := http.ReadResponse(bufio.NewReader(conn), req)
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	if answer, err := io.ReadAll(resp.Body); err != nil || strings.Count(string(answer), "\n") != lines {
		t.Errorf("%d lines of %d, then %v", strings.Count(string(answer), "\n"), lines, err)
	}
}
