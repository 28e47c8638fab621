package client_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/client"
	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/phoneme"
)

var (
	converter = sync.OnceValues(func() (*phoneme.Converter, error) { return phoneme.New(phoneme.Config{}) })
	kana      = client.Options{Format: "kana"}
	quickly   = client.WithRetry(client.Retry{FirstWait: time.Millisecond})
)

func handler(config api.Config) http.Handler {
	var err error
	if config.Converter, err = converter(); err != nil {
		log.Fatal(err)
	}
	server, err := api.New(config)
	if err != nil {
		log.Fatal(err)
	}
	return server
}

func connect(t *testing.T, h http.Handler, options ...client.Option) *client.Client {
	server := httptest.NewServer(http.StripPrefix("/g2p", h))
	t.Cleanup(server.Close)
	c, err := client.New(server.URL+"/g2p/", options...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// flaky answers the first requests with refuse, and counts all of them.
func flaky(failures int32, refuse http.HandlerFunc) (http.Handler, *atomic.Int32) {
	service, calls := handler(api.Config{}), new(atomic.Int32)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if calls.Add(1) <= failures {
			refuse(w, r)
			return
		}
		service.ServeHTTP(w, r)
	}), calls
}

func busy(retryAfter string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", retryAfter)
		http.Error(w, "<h1>try\nlater</h1>", http.StatusServiceUnavailable)
	}
}

func status(err error) int {
	if p, ok := errors.AsType[*client.Problem](err); ok {
		return p.Status
	}
	return 0
}

// collect returns the phonemes of a stream, with "!" and the error for each failure.
func collect(ctx context.Context, c *client.Client, text io.Reader) string {
	var got []string
	for result, err := range c.Stream(ctx, text, kana) {
		if err != nil {
			result.Phonemes = "!" + err.Error()
		}
		got = append(got, result.Phonemes)
	}
	return strings.Join(got, "|")
}

func TestEveryRoute(t *testing.T) {
	ctx, h := t.Context(), handler(api.Config{Token: "sesame"})
	if _, err := connect(t, h).Info(ctx); status(err) != 401 {
		t.Errorf("without the token: %v", err)
	}
	c := connect(t, h, client.WithToken("sesame"), client.WithHTTPClient(&http.Client{}))
	if err := errors.Join(c.Health(ctx), c.Ready(ctx)); err != nil {
		t.Error(err)
	}
	if info, err := c.Info(ctx); err != nil || info.Limits != api.DefaultLimits() {
		t.Errorf("Info: %+v, %v", info, err)
	}
	if entry, ok, err := c.Longest(ctx, "食べた🍣"); err != nil || !ok || entry.Value != "tabeta" {
		t.Errorf("Longest: %+v, %v, %v", entry, ok, err)
	}
	if entry, ok, err := c.Lookup(ctx, "食べた🍣"); err != nil || ok {
		t.Errorf("Lookup: %+v, %v, %v", entry, ok, err)
	}
	if text, err := c.Metrics(ctx); err != nil || !strings.Contains(string(text), "jpserve_build_info") {
		t.Errorf("Metrics: %.80s, %v", text, err)
	}
	if text, err := c.OpenAPI(ctx); err != nil || !strings.Contains(string(text), `"/phonemes"`) {
		t.Errorf("OpenAPI: %.80s, %v", text, err)
	}
}

func TestPrefixFollowsPages(t *testing.T) {
	var keys []string
	for entry, err := range connect(t, handler(api.Config{})).Prefix(t.Context(), "") {
		if err != nil {
			t.Fatal(err)
		}
		if keys = append(keys, entry.Key); len(keys) == 2500 {
			break
		}
	}
	if !slices.IsSorted(keys) || len(slices.Compact(keys)) != 2500 {
		t.Errorf("got %d keys, not all different or not in order", len(keys))
	}
}

func TestBatchFitsTheServicesLimits(t *testing.T) {
	texts := slices.Repeat([]string{"猫", "", "犬"}, 400)
	for _, limits := range []wire.Limits{{}, {MaxTexts: 70}, {MaxBody: 500}} {
		results, err := connect(t, handler(api.Config{Limits: limits})).Batch(t.Context(), texts, kana)
		if err != nil || len(results) != len(texts) {
			t.Fatalf("%+v: %d results, %v", limits, len(results), err)
		}
		for i, result := range results {
			if want := []string{"ネコ", "", "イヌ"}[i%3]; result.Phonemes != want {
				t.Fatalf("%+v: result %d is %q, want %q", limits, i, result.Phonemes, want)
			}
		}
	}
	c := connect(t, handler(api.Config{Limits: wire.Limits{MaxBody: 500}}))
	if _, err := c.Batch(t.Context(), []string{"a", strings.Repeat("b", 500)}, kana); status(err) != 413 || !strings.Contains(err.Error(), "texts[1:2]") {
		t.Errorf("a text that can never fit: %v", err)
	}
}

func TestRefusesWhatCannotBeSent(t *testing.T) {
	c := connect(t, http.NotFoundHandler())
	_, badURL := client.New("localhost:8080")
	_, badText := c.Phonemes(t.Context(), "\xff", kana)
	_, badBatch := c.Batch(t.Context(), []string{"a", "\xff"}, kana)
	for want, err := range map[string]error{"http://": badURL, "UTF-8": badText, "texts[1]": badBatch} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
}

func TestRetries(t *testing.T) {
	hangUp := func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
	for name, tc := range map[string]struct {
		failures  int32
		refuse    http.HandlerFunc
		calls     int32
		status    int
		leastWait time.Duration
	}{
		"recovers":             {3, busy(""), 4, 0, 0},
		"after a hang-up":      {1, hangUp, 2, 0, 0},
		"gives up":             {9, busy("nonsense"), 4, 503, 0},
		"honours Retry-After":  {1, busy("1"), 2, 0, time.Second},
		"will not wait long":   {1, busy("99999999999"), 1, 503, 0},
		"nor until a far date": {1, busy(time.Now().Add(time.Hour).UTC().Format(http.TimeFormat)), 1, 503, 0},
		"not for a 404":        {1, http.NotFound, 1, 404, 0},
	} {
		h, calls := flaky(tc.failures, tc.refuse)
		start := time.Now()
		result, err := connect(t, h, quickly).Phonemes(t.Context(), "猫", kana)
		if calls.Load() != tc.calls || status(err) != tc.status || (tc.status == 0) != (result.Phonemes == "ネコ") || time.Since(start) < tc.leastWait {
			t.Errorf("%s: %d calls in %v: %+v, %v", name, calls.Load(), time.Since(start), result, err)
		}
	}
}

func TestCancellingEndsTheWait(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	h, _ := flaky(9, func(w http.ResponseWriter, r *http.Request) {
		busy("9")(w, r)
		time.AfterFunc(50*time.Millisecond, cancel)
	})
	if _, err := connect(t, h).Info(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestStreamIsRepeatedOnlyIfNothingIsLost(t *testing.T) {
	const text = "猫\n犬\n"
	readFirst := func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		busy("0")(w, r)
	}
	for name, tc := range map[string]struct {
		refuse http.HandlerFunc
		text   io.Reader
		want   string
	}{
		"unread":          {busy("0"), io.MultiReader(strings.NewReader(text)), "ネコ|イヌ"},
		"read, but seeks": {readFirst, strings.NewReader(text), "ネコ|イヌ"},
		"read and gone":   {readFirst, io.MultiReader(strings.NewReader(text)), "!503 Service Unavailable: <h1>try later</h1>"},
	} {
		h, _ := flaky(1, tc.refuse)
		if got := collect(t.Context(), connect(t, h, quickly), tc.text); got != tc.want {
			t.Errorf("%s: got %s, want %s", name, got, tc.want)
		}
	}
}

func TestStreamInStepUntilItBreaks(t *testing.T) {
	c := connect(t, handler(api.Config{Limits: wire.Limits{MaxStream: 10}}))
	r, w := io.Pipe()
	defer w.Close()
	go fmt.Fprintln(w, "猫")
	var got []string
	for result, err := range c.Stream(t.Context(), r, kana) {
		if got = append(got, fmt.Sprint(result.Phonemes, status(err))); err == nil {
			fmt.Fprintln(w, "犬")
		}
	}
	if want := []string{"ネコ0", "イヌ0", "413"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCancellingEndsAStreamWhoseTextIsSilent(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if got := collect(ctx, connect(t, handler(api.Config{})), r); !strings.Contains(got, "deadline exceeded") {
		t.Errorf("got %s", got)
	}
}

func TestImportsOnlyTheStandardLibrary(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "-f", "{{if not .Standard}}{{.Name}}{{end}}", ".").Output()
	if got := strings.Fields(string(out)); err != nil || !slices.Equal(got, []string{"wire", "client"}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestFurigana(t *testing.T) {
	if got, err := connect(t, handler(api.Config{})).Furigana(t.Context(), "猫だ", client.Options{}); got != "猫（ねこ）だ" {
		t.Errorf("got %q, %v", got, err)
	}
}
