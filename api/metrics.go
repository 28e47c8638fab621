package api

import (
	"net/http"
	"strconv"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/jpserve/jpserve/internal/version"
)

// metrics is one Server's registry.
type metrics struct {
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
	texts     prometheus.Counter
	badLines  prometheus.Counter
	handler   func() http.Handler

	mu    sync.RWMutex
	known map[series]instruments // spares each request the hashing of its labels
}

// series is the labels of a request.
type series struct {
	route, method string
	status        int
}

type instruments struct {
	count    prometheus.Counter
	duration prometheus.Observer
}

func opts(name, help string) prometheus.Opts {
	return prometheus.Opts{Namespace: "jpserve", Name: name, Help: help}
}

func newMetrics(s *Server) *metrics {
	m := &metrics{
		requests: prometheus.NewCounterVec(prometheus.CounterOpts(opts("http_requests_total", "Requests answered.")),
			[]string{"route", "method", "code"}),
		durations: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "jpserve_http_request_duration_seconds", Help: "Time taken to answer.",
			Buckets: prometheus.ExponentialBuckets(0.0001, 4, 10),
		}, []string{"route"}),
		texts:    prometheus.NewCounter(prometheus.CounterOpts(opts("texts_total", "Texts and lines converted."))),
		badLines: prometheus.NewCounter(prometheus.CounterOpts(opts("bad_lines_total", "Lines of streams that could not be converted."))),
		known:    map[series]instruments{},
	}
	// Registering takes a millisecond that starting up can do without.
	m.handler = sync.OnceValue(func() http.Handler {
		registry := prometheus.NewRegistry()
		registry.MustRegister(m.requests, m.durations, m.texts, m.badLines)
		registry.MustRegister(stateCollectors(s)...)
		return promhttp.HandlerFor(registry, promhttp.HandlerOpts{DisableCompression: true})
	})
	return m
}

// stateCollectors returns the metrics that are read off the server when scraped.
func stateCollectors(s *Server) []prometheus.Collector {
	gauge := func(o prometheus.Opts, read func() int) prometheus.Collector {
		return prometheus.NewGaugeFunc(prometheus.GaugeOpts(o), func() float64 { return float64(read()) })
	}
	reloads := func(result string, read func() uint64) prometheus.Collector {
		o := opts("dictionary_reloads_total", "New versions of dictionaries, by what became of them.")
		o.ConstLabels = prometheus.Labels{"result": result}
		return prometheus.NewCounterFunc(prometheus.CounterOpts(o), func() float64 { return float64(read()) })
	}
	build := opts("build_info", "Always 1.")
	build.ConstLabels = prometheus.Labels{"version": version.String()}
	return []prometheus.Collector{
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		gauge(build, func() int { return 1 }),
		gauge(opts("requests_in_progress", "Requests being worked on."), func() int { return len(s.slots) }),
		gauge(opts("dictionaries_stale", "Dictionaries whose file, as it now stands, is not in service."), s.staleDictionaries),
		reloads("loaded", func() uint64 { loaded, _ := s.stack.Counts(); return loaded }),
		reloads("refused", func() uint64 { _, refused := s.stack.Counts(); return refused }),
	}
}

func (m *metrics) observe(key series, took time.Duration) {
	m.mu.RLock()
	in, ok := m.known[key]
	m.mu.RUnlock()
	if !ok {
		in = instruments{
			m.requests.WithLabelValues(key.route, key.method, strconv.Itoa(key.status)),
			m.durations.WithLabelValues(key.route),
		}
		m.mu.Lock()
		m.known[key] = in
		m.mu.Unlock()
	}
	in.count.Inc()
	in.duration.Observe(took.Seconds())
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
func (m *metrics) serve(w http.ResponseWriter, r *http.Request) { m.handler().ServeHTTP(w, r) }
