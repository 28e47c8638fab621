package api_test

import (
	"net/http"
	"testing"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
)

func TestFurigana(t *testing.T) {
	s := start(t, api.Config{})
	for request, want := range map[string]string{
		`{"text": ""}`: "",
		`{"text": "# 猫\r\n猫と犬", "furigana": "first", "known": "grade1", "format": "labels"}`: "# 猫（ねこ）\r\n猫と犬",
		`{"text": "# 猫", "markup": "markdown", "overrides": {"猫": "みけ"}}`:                    "# <ruby>猫<rt>みけ</rt></ruby>",
		`{"text": "<meta charset=euc-jp><p>猫", "markup": "html"}`:                            "<meta charset=euc-jp><p><ruby>猫<rt>ねこ</rt></ruby>",
	} {
		if got := decode[wire.Annotated](t, s.post("/furigana", request)).Text; got != want {
			t.Errorf("%s: got %q, want %q", request, got, want)
		}
	}
	wantProblem(t, s.post("/furigana?markup=ssml", `{"text": "<speak/>"}`), http.StatusBadRequest, "markup", "no notation")
	wantProblem(t, s.post("/furigana", `{"texts": ["猫"]}`), http.StatusBadRequest, "texts")
	wantProblem(t, s.post("/furigana", `{"text": "PK\u0003\u0004"}`), http.StatusBadRequest, "text", "archive")
	wantProblem(t, s.post("/furigana", "猫", "Content-Type", wire.MediaText), http.StatusUnsupportedMediaType, "Content-Type")
}
