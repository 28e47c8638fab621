package api_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
)

func TestMarkupInAStream(t *testing.T) {
	s := start(t, api.Config{})
	const target, text = "/phonemes?format=kana&markup=html", "<p>犬<!--\n猿\n--><b>猫</b>\n"
	if r := s.do("POST", target, text, "Content-Type", "text/plain"); r.body != "イヌ\n\nネコ\n" {
		t.Errorf("got %q", r.body)
	}
	if r := s.do("POST", target+"&detail=true", text, "Content-Type", "text/plain"); !strings.Contains(r.body, `{"surface":"猫","start":6,"end":7,`) {
		t.Errorf("got %s", r.body)
	}
}

func TestBrokenSSML(t *testing.T) {
	s := start(t, api.Config{})
	const target = "/phonemes?markup=ssml"
	wantProblem(t, s.do("POST", target, `{"text": "犬\n<p>"}`), http.StatusBadRequest, "text", "line 2, column 1")
	wantProblem(t, s.do("POST", target, `{"texts": ["犬", "猫&"]}`), http.StatusBadRequest, "texts[1]", "line 1, column 2")
	wantProblem(t, s.do("POST", target, "<speak>犬", "Content-Type", "text/plain"), http.StatusBadRequest, "", "<speak> is not closed")
	if r := s.do("POST", target, "犬\n</p>\n猫", "Content-Type", "text/plain"); r.header.Get(wire.HeaderFirstFailure) != "line 2, column 1: </p> closes nothing" {
		t.Errorf("got %q, %v", r.body, r.header)
	}
}
