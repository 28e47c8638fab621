package api_test

import (
	"log/slog"
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
)

func TestToken(t *testing.T) {
	s := start(t, api.Config{Token: "sesame"})
	for _, header := range []string{"", "sesame", "Basic sesame", "Bearer", "Bearer sesam", "Bearer sesame2"} {
		got := s.get("/info", "Authorization", header)
		wantProblem(t, got, 401, "Authorization")
		if !strings.HasPrefix(got.header.Get("WWW-Authenticate"), "Bearer") {
			t.Errorf("%q: no challenge", header)
		}
	}
	decode[wire.Info](t, s.get("/info", "Authorization", "bearer sesame"))
}

func TestCORS(t *testing.T) {
	const friend, allow = "https://friend.example", "Access-Control-Allow-Origin"
	if got := start(t, api.Config{}).get("/healthz", "Origin", friend).header.Get(allow); got != "" {
		t.Errorf("by default: %s", got)
	}
	if got := start(t, api.Config{CORSOrigins: []string{"*"}}).get("/healthz", "Origin", friend).header.Get(allow); got != "*" {
		t.Errorf("for everyone: %s", got)
	}
	s := start(t, api.Config{CORSOrigins: []string{friend + "/"}, Token: "sesame"})
	preflight := s.do(http.MethodOptions, "/phonemes", "", "Origin", friend, "Access-Control-Request-Method", "POST")
	if preflight.status != 204 || preflight.header.Get(allow) != friend || !strings.Contains(preflight.header.Get("Access-Control-Allow-Headers"), "Authorization") {
		t.Errorf("preflight: %d %v", preflight.status, preflight.header)
	}
	if got := s.get("/info", "Origin", friend); got.header.Get(allow) != friend {
		t.Errorf("a refusal cannot be read: %v", got.header)
	}
	if got := s.get("/healthz", "Origin", "https://stranger.example").header.Get(allow); got != "" {
		t.Errorf("for a stranger: %s", got)
	}
}

func TestBadConfig(t *testing.T) {
	c, err := converter()
	if err != nil {
		t.Fatal(err)
	}
	for want, config := range map[string]api.Config{
		"Converter":      {},
		"negative":       {Converter: c, Limits: wire.Limits{MaxTexts: -1}},
		"16 MiB":         {Converter: c, Limits: wire.Limits{MaxBody: 1 << 30}},
		"friend.example": {Converter: c, CORSOrigins: []string{"friend.example"}},
		"absent.trie":    {Converter: c, Tries: []string{"absent.trie"}},
	} {
		if _, err := api.New(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
}

func TestOnlyLargeBodiesAreCompressed(t *testing.T) {
	s := start(t, api.Config{})
	for _, tc := range []struct{ target, accept, want string }{
		{"/phonemes?text=猫", "gzip", ""},
		{"/phonemes?text=" + strings.Repeat("猫", 500), "br, gzip", "gzip"},
		{"/openapi.json", "gzip", "gzip"},
		{"/openapi.json", "gzip;q=0", ""},
		{"/openapi.json", "identity", ""},
	} {
		if got := s.get(tc.target, "Accept-Encoding", tc.accept).header; got.Get("Content-Encoding") != tc.want || got.Get("Vary") != "Accept-Encoding" {
			t.Errorf("%.20s for %s: %v", tc.target, tc.accept, got)
		}
	}
}

func TestPagesAreCachedByTag(t *testing.T) {
	s := start(t, api.Config{})
	for _, target := range []string{"/", "/assets/page.js", "/docs", "/docs/", "/docs/swagger-ui.css"} {
		first := s.get(target)
		if again := s.get(target, "If-None-Match", first.header.Get("ETag")); first.status != 200 || again.status != 304 {
			t.Errorf("%s: %d, then %d", target, first.status, again.status)
		}
	}
}

func TestDrain(t *testing.T) {
	s := start(t, api.Config{})
	decode[wire.Status](t, s.get("/readyz"))
	s.Drain()
	wantProblem(t, s.get("/readyz"), 503, "", "shutting down")
	decode[wire.Status](t, s.get("/healthz"))
	resp := s.open(http.MethodGet, "/phonemes?text=a", nil)
	defer resp.Body.Close()
	if resp.StatusCode != http.StatusOK || !resp.Close {
		t.Errorf("while draining: %d, closing %v", resp.StatusCode, resp.Close)
	}
	s.Close()
	wantProblem(t, s.get("/phonemes?text=a"), 503, "", "shutting down")
}

func TestLogsAndMetricsHoldNoText(t *testing.T) {
	var log logBuffer
	s := start(t, api.Config{AccessLog: true, Logger: slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: slog.LevelDebug}))})
	s.get("/phonemes?text=SECRET")
	s.get("/phonemes?text=a&format=SECRET")
	s.get("/SECRET")
	s.get("/assets/SECRET")
	s.do("SECRET", "/phonemes", "")
	s.post("/phonemes", `{"text":"a","overrides":{"SECRET":"!"}}`)
	s.post("/phonemes", "a\nSECRET\xff\n", "Content-Type", wire.MediaText)
	metrics := s.get("/metrics").body
	for _, want := range []string{
		`jpserve_http_requests_total{code="200",method="GET",route="/phonemes"} 1`,
		`jpserve_http_requests_total{code="404",method="GET",route="other"} 1`,
		`jpserve_http_request_duration_seconds_count{route="/phonemes"} 4`,
		"jpserve_texts_total 2", "jpserve_bad_lines_total 1", "jpserve_requests_in_progress 0", "go_goroutines",
		"# TYPE jpserve_texts_total counter", "# TYPE jpserve_http_request_duration_seconds histogram", `jpserve_dictionary_reloads_total{result="loaded"} 0`,
	} {
		if !strings.Contains(metrics, want) {
			t.Errorf("the metrics lack %s", want)
		}
	}
	if !strings.Contains(log.String(), "route=/phonemes status=400") || strings.Contains(log.String()+metrics, "SECRET") {
		t.Errorf("log:\n%s\nmetrics:\n%s", log.String(), metrics)
	}
}

func TestLookup(t *testing.T) {
	lower := writeFile(t, "lower.json", `{"@a": "ア", "@ab": "イ", "@c": "ウ", "@d": "エ"}`)
	upper := writeFile(t, "upper.json", `{"@ab": "カ", "@b": "", "@c": ""}`)
	s := start(t, api.Config{Tries: []string{lower, upper}})
	entry := func(key, value, dictionary string) wire.Entry {
		return wire.Entry{Key: key, Value: value, Dictionary: dictionary}
	}
	a, ab, b, c, d := entry("@a", "ア", lower), entry("@ab", "カ", upper), entry("@b", "", upper), entry("@c", "ウ", lower), entry("@d", "エ", lower)
	for query, want := range map[string]wire.Entries{
		"key=@ab":                              {Entries: []wire.Entry{ab}},
		"key=@abc":                             {Entries: []wire.Entry{}},
		"key=@abc&match=longest":               {Entries: []wire.Entry{ab}},
		"key=食べた":                              {Entries: []wire.Entry{entry("食べた", "tabeta", "builtin")}},
		"key=@a&match=prefix&limit=2":          {Entries: []wire.Entry{a, ab}},
		"key=@&match=prefix&limit=2&after=@a":  {Entries: []wire.Entry{ab, b}, Next: "@b"},
		"key=@&match=prefix&limit=2&after=@b":  {Entries: []wire.Entry{c, d}},
		"key=@&match=prefix&limit=2&after=zzz": {Entries: []wire.Entry{}},
	} {
		if diff := cmp.Diff(want, decode[wire.Entries](t, s.get("/lookup?"+query))); diff != "" {
			t.Errorf("%s: %s", query, diff)
		}
	}
}

func TestDictionaryFollowsItsFile(t *testing.T) {
	var log logBuffer
	path := writeFile(t, "pets.json", `{"猫": "タマ"}`)
	s := start(t, api.Config{Tries: []string{path}, Watch: 10 * time.Millisecond, Logger: slog.New(slog.NewTextHandler(&log, nil))})
	state := func() wire.Dictionary { return decode[wire.Info](t, s.get("/info")).Dictionaries[1] }

	writeFile(t, path, `{"猫": "ミ`)
	eventually(t, "the log tells of the bad file", func() bool { return strings.Contains(log.String(), "refused") })
	eventually(t, "/info tells of it", func() bool { return strings.Contains(state().Error, "pets.json") })
	if got := s.kana("猫"); got != "タマ" || !strings.Contains(s.get("/metrics").body, "jpserve_dictionaries_stale 1") {
		t.Errorf("with a bad file: %s, and %+v", got, state())
	}

	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	s.Reload()
	writeFile(t, path, `{"猫": "ミケ", "犬": "ポチ"}`)
	eventually(t, "the new file is in service", func() bool { return s.kana("猫") == "ミケ" })
	if got := state(); got.Error != "" || got.Entries != 2 || got.Reloads != 1 {
		t.Errorf("afterwards: %+v", got)
	}
	if got := decode[wire.Entries](t, s.get("/lookup?key="+url.QueryEscape("犬"))); got.Entries[0].Value != "ポチ" {
		t.Errorf("lookup: %+v", got)
	}
}
