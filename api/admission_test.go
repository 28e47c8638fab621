package api_test

import (
	"context"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
)

// prose returns a line of about so many kilobytes.
func prose(kilobytes int) string { return strings.Repeat("橋を渡る。", kilobytes*1000/15) }

func TestShortTextsPassLongOnes(t *testing.T) {
	s := start(t, api.Config{MaxWait: 200 * time.Millisecond})
	release := s.OccupyLong()
	refused := s.post("/phonemes", `{"text":"`+prose(40)+`"}`)
	wantProblem(t, refused, http.StatusServiceUnavailable, "", "200ms", "--max-wait")
	wantProblem(t, s.post("/phonemes", "犬\n"+prose(40), "Content-Type", wire.MediaText), http.StatusServiceUnavailable, "", "--max-wait")
	decode[wire.Result](t, s.post("/phonemes", `{"text":"`+prose(10)+`"}`))
	decode[wire.Status](t, s.get("/readyz"))
	release()
	decode[wire.Result](t, s.post("/phonemes", `{"text":"`+prose(40)+`"}`))
}

func TestNotReadyWhileShortTextsAreRefused(t *testing.T) {
	s := start(t, api.Config{MaxWait: 200 * time.Millisecond})
	release := s.OccupyShort()
	wantProblem(t, s.post("/phonemes", `{"text":"`+prose(10)+`"}`), http.StatusServiceUnavailable, "", "--max-wait")
	wantProblem(t, s.get("/readyz"), http.StatusServiceUnavailable, "", "busy")
	decode[wire.Status](t, s.get("/healthz"))
	release()
	decode[wire.Status](t, s.get("/readyz"))
}

func TestAClientThatLeavesGivesUpItsPlace(t *testing.T) {
	s := start(t, api.Config{MaxWait: time.Hour})
	defer s.OccupyLong()()
	for mediaType, body := range map[string]string{wire.MediaJSON: `{"text":"` + prose(40) + `"}`, wire.MediaText: prose(40)} {
		ctx, leave := context.WithCancel(t.Context())
		req, _ := http.NewRequestWithContext(ctx, http.MethodPost, s.url+"/phonemes", strings.NewReader(body))
		req.Header.Set("Content-Type", mediaType)
		go func() {
			if resp, err := http.DefaultClient.Do(req); err == nil {
				resp.Body.Close()
			}
		}()
		eventually(t, "the request waits", func() bool { return strings.Contains(s.get("/metrics").body, "jpserve_requests_waiting 1") })
		leave()
		eventually(t, "it has ended", func() bool { return strings.Contains(s.get("/metrics").body, "jpserve_requests_in_progress 0") })
	}
}
