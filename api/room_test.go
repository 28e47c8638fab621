package api_test

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
)

func TestLongAnswersComeWhole(t *testing.T) {
	s, text := start(t, api.Config{}), strings.Repeat("私は橋を渡った。🍣", 700)
	one := s.post("/phonemes?detail=true", `{"text":"`+text+`"}`)
	var surfaces strings.Builder
	for _, w := range decode[wire.Result](t, one).Words {
		surfaces.WriteString(w.Surface)
	}
	if surfaces.String() != text {
		t.Error("the words do not cover the text")
	}
	short := s.post("/phonemes?detail=true", `{"text":"橋"}`).body
	if got := s.post("/phonemes?detail=true", "橋\n"+text+"\n橋\n", "Content-Type", wire.MediaText).body; got != short+one.body+short {
		t.Errorf("a stream gave another answer, of %d bytes", len(got))
	}
	var compact strings.Builder
	encoder := json.NewEncoder(&compact)
	if err := encoder.Encode(decode[wire.Result](t, one)); err != nil || compact.String() != one.body {
		t.Errorf("the answer is not the JSON of a wire.Result: %v", err)
	}
	late := s.post("/phonemes?detail=true&markup=ssml", `{"texts":["<speak>`+text+`</speak>","<speak><p></speak>"]}`)
	wantProblem(t, late, http.StatusBadRequest, "texts[1]")
}

func TestLargeBodiesAreToldToRetry(t *testing.T) {
	s, large := start(t, api.Config{}), `{"text":"あ"`+strings.Repeat(" ", 1<<20-20)
	var senders []*io.PipeWriter
	done := make(chan struct{})
	for range 24 {
		body, sender := io.Pipe()
		go func() {
			s.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, "/phonemes", body))
			done <- struct{}{}
		}()
		for _, part := range []string{large, " "} { // the second is read once the first has been counted
			if _, err := io.WriteString(sender, part); err != nil {
				t.Fatal(err)
			}
		}
		senders = append(senders, sender)
	}
	refused := s.post("/phonemes", large+"}")
	if wantProblem(t, refused, http.StatusServiceUnavailable, "", "long texts"); refused.header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	wantProblem(t, s.post("/phonemes", large[:500<<10], "Content-Type", wire.MediaText), http.StatusServiceUnavailable, "", "long texts")
	if got := s.kana("橋"); got != "ハシ" {
		t.Errorf("a small request got %q", got)
	}
	for _, sender := range senders {
		sender.Close()
		<-done
	}
	decode[wire.Result](t, s.post("/phonemes", large+"}"))
}
