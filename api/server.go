package api

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/serve/layers"
	"github.com/jpserve/jpserve/internal/serve/wordstore"
	"github.com/jpserve/jpserve/openapi"
	"github.com/jpserve/jpserve/phoneme"
)

// Config configures a Server. Only Converter is required.
type Config struct {
	// Converter does the work. The caller closes it, after the last request.
	Converter *phoneme.Converter
	// Tries are paths of dictionaries, in any format, laid over the Converter's. A later one wins.
	Tries []string
	// UserDict is the path of a dictionary, in the form that VOICEVOX exports, that clients may
	// change. It lies above Tries, and is created if it is absent. Without it nothing is writable.
	UserDict string
	// Watch is how often Tries and UserDict are checked for changes. Zero is never.
	Watch time.Duration
	// Limits bounds requests. A zero field takes its value from DefaultLimits.
	Limits wire.Limits
	// StallTimeout ends a stream whose client sends or takes nothing for so long,
	// and bounds the writing of a result. Zero is 30 s.
	StallTimeout time.Duration
	// MaxWait is how long a text may wait for its turn before it gets a 503. Zero is 5 s.
	MaxWait time.Duration
	// Token, if set, must be sent as a bearer token to all but the probes and the pages.
	Token string
	// CORSOrigins are the origins whose pages may call the service, or "*".
	CORSOrigins []string
	// Logger is told of reloads and failed requests, never of users' text. Nil is silent.
	Logger *slog.Logger
	// AccessLog has successful requests logged too.
	AccessLog bool
}

// DefaultLimits returns the limits that apply unless others are set.
func DefaultLimits() wire.Limits {
	return wire.Limits{
		MaxBody: 1 << 20, MaxTexts: 1000, MaxOverrides: 1000,
		MaxStream: 256 << 20, MaxLine: 1 << 20, MaxConcurrent: 128,
	}
}

// largestBody keeps a text within what the converter takes, even if its charset
// has one byte for a character that takes three in UTF-8.
const largestBody = 16 << 20

func withDefaults(c Config) Config {
	l, d := c.Limits, DefaultLimits()
	c.Limits = wire.Limits{
		MaxBody: cmp.Or(l.MaxBody, d.MaxBody), MaxTexts: cmp.Or(l.MaxTexts, d.MaxTexts),
		MaxOverrides: cmp.Or(l.MaxOverrides, d.MaxOverrides), MaxStream: cmp.Or(l.MaxStream, d.MaxStream),
		MaxLine: cmp.Or(l.MaxLine, d.MaxLine), MaxConcurrent: cmp.Or(l.MaxConcurrent, d.MaxConcurrent),
	}
	c.StallTimeout = cmp.Or(c.StallTimeout, 30*time.Second)
	c.MaxWait = cmp.Or(c.MaxWait, 5*time.Second)
	c.Logger = cmp.Or(c.Logger, slog.New(slog.DiscardHandler))
	return c
}

// Server is the service, as an [http.Handler]. Every link in its pages is
// relative, so it may be mounted under a prefix with [http.StripPrefix].
type Server struct {
	config   Config
	handler  http.Handler
	stack    *layers.Stack
	words    *wordstore.Store // nil without Config.UserDict
	slots    chan struct{}    // holds one token for each request being worked on
	queues   queues
	budget   *budget
	metrics  *metrics
	started  time.Time
	draining atomic.Bool

	stopWatching func()
}

// New loads the dictionaries and returns the service. Close releases them.
func New(config Config) (*Server, error) {
	config = withDefaults(config)
	l := config.Limits
	if config.Converter == nil {
		return nil, errors.New("api: Config.Converter is nil")
	}
	if min(l.MaxBody, l.MaxStream, int64(min(l.MaxTexts, l.MaxOverrides, l.MaxLine, l.MaxConcurrent))) < 0 {
		return nil, errors.New("api: a limit is negative")
	}
	if l.MaxBody > largestBody {
		return nil, fmt.Errorf("the limit on a JSON body (--max-body) may be at most %d MiB; stream anything larger", largestBody>>20)
	}
	origins, err := parseOrigins(config.CORSOrigins)
	if err != nil {
		return nil, err
	}
	stack, err := layers.Open(config.Converter, config.Tries, config.Logger)
	if err != nil {
		return nil, err
	}
	largestText := max(l.MaxBody, int64(l.MaxLine), DefaultLimits().MaxBody)
	s := &Server{
		config: config, stack: stack, started: time.Now(),
		slots: make(chan struct{}, l.MaxConcurrent), queues: newQueues(largestText), budget: newBudget(largestText),
	}
	if config.UserDict != "" {
		if err := s.openUserDict(); err != nil {
			stack.Close()
			return nil, err
		}
	}
	s.metrics = newMetrics(s)
	s.handler = s.routes(origins)
	s.stopWatching = s.watch()
	return s, nil
}

func (s *Server) routes(origins []string) http.Handler {
	r := chi.NewRouter()
	r.Use(s.observe, compress)
	if len(origins) > 0 {
		r.Use(cors(origins))
	}
	get := func(r chi.Router, pattern string, h http.HandlerFunc) {
		r.Get(pattern, h)
		r.Head(pattern, h)
	}

	guarded := r.With(requireToken(s.config.Token))
	get(guarded, "/phonemes", s.handle(s.getPhonemes))
	guarded.Post("/phonemes", s.handle(s.postPhonemes))
	guarded.Post("/furigana", s.handle(s.furigana))
	get(guarded, "/lookup", s.handle(s.lookup))
	get(guarded, "/info", s.handle(s.info))
	get(guarded, "/metrics", s.metrics.serve)

	get(guarded, "/user_dict", s.handleWords(s.listWords))
	guarded.Post("/user_dict_word", s.handleWords(s.addWord))
	guarded.Put("/user_dict_word/{word_uuid}", s.handleWords(s.updateWord))
	guarded.Delete("/user_dict_word/{word_uuid}", s.handleWords(s.deleteWord))
	guarded.Post("/import_user_dict", s.handleWords(s.importWords))

	get(r, "/healthz", s.handle(s.health))
	get(r, "/readyz", s.handle(s.ready))

	get(r, "/", servePage)
	get(r, "/assets/{file}", servePageAsset)
	get(r, "/docs", serveDocs)
	get(r, "/docs/", redirectToDocs)
	get(r, "/docs/index.html", redirectToDocs)
	get(r, "/docs/{file}", serveDocsAsset)
	get(r, "/openapi.json", serveSpec("openapi.json", openapi.JSON()))
	get(r, "/openapi3.json", serveSpec("openapi3.json", openapi.JSON3()))

	r.NotFound(notFound)
	r.MethodNotAllowed(methodNotAllowed(r))
	return r
}

// ServeHTTP answers a request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.handler.ServeHTTP(w, r) }

// watch refreshes the dictionaries until the returned function is called.
func (s *Server) watch() (stop func()) {
	if s.config.Watch <= 0 || len(s.config.Tries) == 0 && s.words == nil {
		return func() {}
	}
	stopped := make(chan struct{})
	go func() {
		ticker := time.NewTicker(s.config.Watch)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				s.stack.Refresh()
				s.refreshWords()
			case <-stopped:
				return
			}
		}
	}()
	return sync.OnceFunc(func() { close(stopped) })
}

// Reload reads the dictionaries again. Requests under way finish with the
// versions that they began with. A bad file keeps its previous version in
// service, and shows in the log and in /info.
func (s *Server) Reload() {
	s.stack.Reload()
	s.refreshWords()
}

// Drain announces a shutdown: /readyz fails from now on, and each connection is
// closed after its next answer. Requests are still served.
func (s *Server) Drain() { s.draining.Store(true) }

// Close releases the dictionaries, once the requests that use them have ended.
// Later requests get a 503.
func (s *Server) Close() {
	s.Drain()
	s.stopWatching()
	s.stack.Close()
}
