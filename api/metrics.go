package api

import (
	"fmt"
	"net/http"
	"sync"
	"time"

	vm "github.com/VictoriaMetrics/metrics"

	"github.com/jpserve/jpserve/internal/base/version"
)

// metrics is one Server's set. Prometheus's own client would serve as well, but its
// packages take an eighth of the program's start to set themselves up, service or not.
type metrics struct {
	server          *Server
	set             *vm.Set
	texts, badLines *vm.Counter

	mu    sync.RWMutex
	known map[series]instruments // spares each request the writing of its labels
}

// series is the labels of a request.
type series struct {
	route, method string
	status        int
}

type instruments struct {
	count    *vm.Counter
	duration *vm.PrometheusHistogram
}

// durationBuckets are in seconds.
var durationBuckets = []float64{0.0001, 0.0004, 0.0016, 0.0064, 0.0256, 0.1024, 0.4096, 1.6384, 6.5536, 26.2144}

func newMetrics(s *Server) *metrics {
	vm.ExposeMetadata(true) // the type of each metric
	set := vm.NewSet()
	set.NewGauge(fmt.Sprintf("jpserve_build_info{version=%q}", version.String()), func() float64 { return 1 })
	set.NewGauge("jpserve_requests_in_progress", func() float64 { return float64(len(s.slots)) })
	set.NewGauge("jpserve_requests_waiting", func() float64 { return float64(s.queues.short.Waiting() + s.queues.long.Waiting()) })
	set.NewGauge("jpserve_dictionaries_stale", func() float64 { return float64(s.staleDictionaries()) })
	return &metrics{
		server: s, set: set, known: map[series]instruments{},
		texts: set.NewCounter("jpserve_texts_total"), badLines: set.NewCounter("jpserve_bad_lines_total"),
	}
}

func (m *metrics) observe(key series, took time.Duration) {
	m.mu.RLock()
	in, ok := m.known[key]
	m.mu.RUnlock()
	if !ok {
		in = instruments{
			m.set.GetOrCreateCounter(fmt.Sprintf(`jpserve_http_requests_total{code="%d",method=%q,route=%q}`, key.status, key.method, key.route)),
			m.set.GetOrCreatePrometheusHistogramExt(fmt.Sprintf("jpserve_http_request_duration_seconds{route=%q}", key.route), durationBuckets),
		}
		m.mu.Lock()
		m.known[key] = in
		m.mu.Unlock()
	}
	in.count.Inc()
	in.duration.Update(took.Seconds())
}

// serve answers GET /metrics.
//
//	@Summary	Prometheus metrics
//	@ID			metrics
//	@Tags		Operations
//	@Produce	plain,application/problem+json
//	@Success	200	{string}	string			"Prometheus's text format"
//	@Failure	401	{object}	wire.Problem	"The token is missing or wrong"
//	@Security	Bearer
//	@Router		/metrics [get]
func (m *metrics) serve(w http.ResponseWriter, _ *http.Request) {
	loaded, refused := m.server.stack.Counts()
	m.set.GetOrCreateCounter(`jpserve_dictionary_reloads_total{result="loaded"}`).Set(loaded)
	m.set.GetOrCreateCounter(`jpserve_dictionary_reloads_total{result="refused"}`).Set(refused)
	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	m.set.WritePrometheus(w)
	vm.WriteProcessMetrics(w)
}
