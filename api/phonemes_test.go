package api_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
)

const tabeta = `{"phonemes":"tabeta","unread":[]}` + "\n"

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	w.Close()
	return b.String()
}

func TestWaysToSendOneText(t *testing.T) {
	s := start(t, api.Config{})
	const body = `{"text":"食べた"}`
	for name, got := range map[string]reply{
		"GET":             s.get("/phonemes?text=" + url.QueryEscape("食べた")),
		"GET, unescaped":  s.get("/phonemes?text=食べた&format=&"),
		"JSON":            s.post("/phonemes", body, "Content-Type", "application/json; charset=UTF-8"),
		"no content type": s.post("/phonemes", body),
		"curl -d":         s.post("/phonemes", body, "Content-Type", "application/x-www-form-urlencoded"),
		"BOM":             s.post("/phonemes", "\ufeff"+body),
		"nulls":           s.post("/phonemes", `{"text":"\u98df\u3079\u305f","texts":null,"format":null,"overrides":null}`),
		"gzip":            s.post("/phonemes", gzipped(body), "Content-Encoding", "gzip"),
		"Shift_JIS":       s.post("/phonemes", "{\"text\":\"\x90\x48\x82\xd7\x82\xbd\"}", "Content-Type", "application/json; charset=Shift_JIS"),
		"body over query": s.post("/phonemes?format=kana", `{"text":"食べた","format":"ipa"}`),
	} {
		if got.body != tabeta {
			t.Errorf("%s: %d %s", name, got.status, got.body)
		}
	}
}

func TestBatchAndEmptyInput(t *testing.T) {
	s := start(t, api.Config{})
	for body, want := range map[string]string{
		`{"text":""}`:               `{"phonemes":"","unread":[]}`,
		`{"text":"","detail":true}`: `{"phonemes":"","unread":[],"words":[],"accent_phrases":[]}`,
		`{"texts":[]}`:              `{"results":[]}`,
		`{"texts":["猫","","犬\ud83c\udf63"]}`: `{"results":[{"phonemes":"ネコ","unread":[]},{"phonemes":"","unread":[]},` +
			`{"phonemes":"イヌ🍣","unread":[{"text":"🍣","start":1,"end":2}]}]}`,
	} {
		if got := s.post("/phonemes?format=kana", body).body; got != want+"\n" {
			t.Errorf("%s:\ngot  %swant %s", body, got, want)
		}
	}
}

func TestDetail(t *testing.T) {
	got := decode[wire.Result](t, start(t, api.Config{}).get("/phonemes?detail=true&text="+url.QueryEscape("雨、猫？")))
	if w := got.Words[2]; w.Surface != "猫" || w.Start != 2 || w.End != 3 || w.Phonemes != "neko" || w.Pronunciation != "ネコ" {
		t.Errorf("third word: %+v", w)
	}
	mora := func(text, consonant, vowel string) wire.Mora {
		return wire.Mora{Text: text, Consonant: &consonant, ConsonantLength: new(0.0), Vowel: vowel}
	}
	want := []wire.AccentPhrase{
		{Moras: []wire.Mora{{Text: "ア", Vowel: "a"}, mora("メ", "m", "e")}, Accent: 1, PauseMora: &wire.Mora{Text: "、", Vowel: "pau"}},
		{Moras: []wire.Mora{mora("ネ", "n", "e"), mora("コ", "k", "o")}, Accent: 1, IsInterrogative: true},
	}
	if diff := cmp.Diff(want, got.AccentPhrases); diff != "" {
		t.Error(diff)
	}
}

func TestEveryOptionFitsTheSpec(t *testing.T) {
	s := start(t, api.Config{})
	info := decode[wire.Info](t, s.get("/info"))
	for _, mode := range info.Modes {
		for _, format := range info.Formats {
			body := fmt.Sprintf(`{"text":"少し待って、健太《けんた》さんのPCは3台ですか？🍣","detail":true,"mode":%q,"format":%q}`, mode, format)
			if got := decode[wire.Result](t, s.post("/phonemes", body)); got.Phonemes == "" || len(got.Words) == 0 {
				t.Errorf("%s, %s: %+v", mode, format, got)
			}
		}
	}
}

func TestLongTextsTakeTurns(t *testing.T) {
	s := start(t, api.Config{})
	text := strings.Repeat("猫。", 1500)
	var clients sync.WaitGroup
	for range runtime.GOMAXPROCS(0) + 2 {
		clients.Go(func() {
			single, streamed := s.post("/phonemes", `{"text":"`+text+`"}`), s.post("/phonemes", text, "Content-Type", wire.MediaText)
			if strings.Count(single.body+streamed.body, "neko") != 3000 {
				t.Errorf("got %.80s and %.80s", single.body, streamed.body)
			}
		})
	}
	clients.Wait()
}

func TestOverridesLastOneRequest(t *testing.T) {
	s := start(t, api.Config{})
	got := decode[wire.Result](t, s.post("/phonemes", `{"text":"猫","format":"kana","overrides":{"猫":"タ'マ"}}`))
	if after := s.kana("猫"); got.Phonemes != "タマ" || after != "ネコ" {
		t.Errorf("got %q, then %q", got.Phonemes, after)
	}
}

func TestRubyKeepsMarkupAsText(t *testing.T) {
	body := `{"format":"ruby","text":"<script>猫</script>｜<img>《いぬ》","overrides":{"<script>":"タグ"}}`
	got := decode[wire.Result](t, start(t, api.Config{}).post("/phonemes", body)).Phonemes
	bare := strings.NewReplacer("<ruby>", "", "</ruby>", "", "<rt>", "", "</rt>", "").Replace(got)
	if strings.ContainsAny(bare, "<>") || !strings.Contains(bare, "&lt;script&gt;") {
		t.Errorf("got %s", got)
	}
}

func TestBadQueries(t *testing.T) {
	s := start(t, api.Config{Limits: wire.Limits{MaxBody: 100}})
	for _, tc := range []struct {
		target      string
		status      int
		field, word string
	}{
		{"/phonemes", 400, "text", "missing"},
		{"/phonemes?text=a&text=b", 400, "text", "more than once"},
		{"/phonemes?text=a%FF", 400, "text", "UTF-8 at byte 1"},
		{"/phonemes?text=100%", 400, "text", "%25"},
		{"/phonemes?text=a&fromat=ipa", 400, "fromat", "format"},
		{"/phonemes?text=a&format=cyrillic", 400, "format", "hiragana"},
		{"/phonemes?text=a&mode=fast", 400, "mode", "longest"},
		{"/phonemes?text=a&hints=yes", 400, "hints", "auto"},
		{"/phonemes?text=a&emoji=yes", 400, "emoji", "name"},
		{"/phonemes?text=a&detail=maybe", 400, "detail", "true"},
		{"/phonemes?text=" + strings.Repeat("a", 100), 413, "query", "--max-body"},
		{"/lookup", 400, "key", "missing"},
		{"/lookup?key=a&match=fuzzy", 400, "match", "prefix"},
		{"/lookup?key=a&limit=0", 400, "limit", "1000"},
		{"/nothing", 404, "", "/docs"},
		{"/assets/nothing.js", 404, "", "/docs"},
		{"/docs/swagger-ui.js.map", 404, "", "/docs"},
	} {
		wantProblem(t, s.get(tc.target), tc.status, tc.field, tc.word)
	}
}

var badBodies = []struct {
	body        string
	status      int
	field, word string
}{
	{``, 400, "", "empty"},
	{`{"text":"a"`, 400, "", "byte 11"},
	{`{"text":"a"} {}`, 400, "", "malformed"},
	{`text=a`, 400, "", "JSON object"},
	{`["a"]`, 400, "", "an array"},
	{`null`, 400, "", "null"},
	{`{}`, 400, "text", "missing"},
	{`{"text":"a","texts":[]}`, 400, "texts", "not both"},
	{`{"text":1}`, 400, "text", "a string, not a number"},
	{`{"Text":"a"}`, 400, "Text", "unknown field"},
	{`{"texts":"a"}`, 400, "texts", "an array"},
	{`{"texts":["a", null]}`, 400, "texts[1]", "not null"},
	{`{"text":"a","detail":"true"}`, 400, "detail", "a boolean"},
	{`{"text":"a","format":"xml"}`, 400, "format", "ipa"},
	{"{\"text\":\"\xff\"}", 400, "body", "invalid"},
	{`{"text":"\\\ud83c!"}`, 400, "text", `\ud83c`},
	{`{"text":"a","overrides":{"猫":1}}`, 400, `overrides["猫"]`, "a string"},
	{`{"text":"a","overrides":{"猫":"<script>"}}`, 400, "overrides", "猫"},
	{`{"texts":["a","b","c"]}`, 413, "texts", "2 texts (--max-texts)"},
	{`{"text":"a","overrides":{"a":"ア","b":"イ"}}`, 413, "overrides", "--max-overrides"},
	{`{"text":"` + strings.Repeat("a", 200) + `"}`, 413, "body", "200 bytes (--max-body)"},
}

func TestBadBodies(t *testing.T) {
	s := start(t, api.Config{Limits: wire.Limits{MaxBody: 200, MaxTexts: 2, MaxOverrides: 1}})
	for _, tc := range badBodies {
		wantProblem(t, s.post("/phonemes", tc.body), tc.status, tc.field, tc.word)
	}
	wantProblem(t, s.post("/phonemes", "<a/>", "Content-Type", "application/xml"), 415, "Content-Type", "text/plain")
	wantProblem(t, s.post("/phonemes", "a", "Content-Type", "text/plain; charset=koi8-r"), 415, "Content-Type", "shift_jis")
	wantProblem(t, s.post("/phonemes", "a", "Content-Encoding", "br"), 415, "Content-Encoding", "gzip")
	wantProblem(t, s.post("/phonemes", "this is not compressed", "Content-Encoding", "gzip"), 400, "", "gzip")
	wantProblem(t, s.post("/phonemes", gzipped(strings.Repeat(" ", 10000)), "Content-Encoding", "gzip"), 413, "body", "--max-body")

	got := s.do(http.MethodDelete, "/phonemes", "")
	wantProblem(t, got, 405, "", "DELETE")
	if allow := got.header.Get("Allow"); allow != "GET, HEAD, POST" {
		t.Errorf("Allow: %s", allow)
	}
}

// FuzzRequest checks that no query or body is the service's fault.
func FuzzRequest(f *testing.F) {
	for _, tc := range badBodies {
		f.Add("", tc.body, false)
	}
	f.Add("format=kana&detail=1", "猫\n\xff\n", true)
	f.Add("%66ormat=%&;", `{"texts":["\ud83c\udf63"],"overrides":{"a":"ア'"}}`, false)
	server := newServer(f, api.Config{})
	f.Fuzz(func(t *testing.T, query, body string, lines bool) {
		r, w := httptest.NewRequest(http.MethodPost, "/phonemes", strings.NewReader(body)), httptest.NewRecorder()
		r.URL.RawQuery = query
		if lines {
			r.Header.Set("Content-Type", wire.MediaText)
		}
		server.ServeHTTP(w, r)
		if w.Code >= 500 {
			t.Errorf("%d %s", w.Code, w.Body)
		}
	})
}

func TestWorkStopsWhenTheClientLeaves(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	w := httptest.NewRecorder()
	newServer(t, api.Config{}).ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodPost, "/phonemes", strings.NewReader(`{"texts":["猫"]}`)))
	if w.Code != 499 {
		t.Errorf("got %d %s", w.Code, w.Body)
	}
}

func BenchmarkGet(b *testing.B) {
	server := newServer(b, api.Config{})
	for name, target := range map[string]string{
		"healthz":  "/healthz",
		"empty":    "/phonemes?text=",
		"sentence": "/phonemes?text=" + url.QueryEscape("今日は天気が良いので、公園まで散歩に行きました。"),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			r, w := httptest.NewRequest(http.MethodGet, target, nil), httptest.NewRecorder()
			for b.Loop() {
				w.Body.Reset()
				server.ServeHTTP(w, r)
			}
		})
	}
}
