package api_test

import (
	"encoding/json"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"runtime"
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

// heapWatcher is a client that notes the memory in use at each megabyte of an answer. It keeps the
// least, which is free of the garbage that was made while it was looking.
type heapWatcher struct {
	http.ResponseWriter
	size int
	heap uint64
}

func (w *heapWatcher) Write(p []byte) (int, error) {
	if w.size>>20 != (w.size+len(p))>>20 {
		w.heap = min(w.heap, liveHeap())
	}
	w.size += len(p)
	return len(p), nil
}

func liveHeap() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

func TestLabelsAreNeverWholeInMemory(t *testing.T) {
	const line = "2025年に777人が99%を得た。"
	s, text := start(t, api.Config{}), strings.Repeat(line, 900)
	s.post("/phonemes?format=labels", `{"text":"`+line+`"}`) // which loads the tables
	for name, c := range map[string]struct{ mediaType, body string }{
		"a text":      {wire.MediaJSON, `{"text":"` + text + `"}`},
		"a long line": {wire.MediaText, text},
		"many lines":  {wire.MediaText, strings.Repeat(line+"\n", 900)},
	} {
		r := httptest.NewRequest(http.MethodPost, "/phonemes?format=labels", strings.NewReader(c.body))
		r.Header.Set("Content-Type", c.mediaType)
		before, w := liveHeap(), &heapWatcher{ResponseWriter: httptest.NewRecorder(), heap: math.MaxUint64}
		s.ServeHTTP(w, r)
		if w.size < 6<<20 || w.heap > before+uint64(w.size)/2 {
			t.Errorf("%s: the heap went from %d to %d bytes for an answer of %d", name, before, w.heap, w.size)
		}
	}
}

func TestLongLabelsComeWhole(t *testing.T) {
	s, text := start(t, api.Config{}), strings.Repeat("私は橋を渡った？", 100)
	labels := decode[wire.Result](t, s.post("/phonemes?format=labels", `{"text":"`+text+`"}`)).Phonemes
	phones := decode[wire.Result](t, s.post("/phonemes?format=phones", `{"text":"`+text+`"}`)).Phonemes
	var named []string
	for label := range strings.SplitSeq(labels, " ") {
		_, rest, _ := strings.Cut(label, "-")
		phone, _, _ := strings.Cut(rest, "+")
		named = append(named, phone)
	}
	if got := strings.Join(named, " "); got != "sil "+phones+" sil" {
		t.Errorf("the labels are those of %s", got)
	}
	if got := s.post("/phonemes?format=labels", "\n"+text+"\n\n", "Content-Type", wire.MediaText).body; got != "\n"+labels+"\n\n" {
		t.Errorf("a stream gave another answer, of %d bytes", len(got))
	}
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
