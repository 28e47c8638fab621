package api

import (
	"net/http"
	"reflect"
	"strings"
	"time"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/base/version"
	"github.com/jpserve/jpserve/internal/option"
)

// info answers GET /info.
//
//	@Summary	Version, options, dictionaries and limits
//	@ID			info
//	@Tags		Dictionaries
//	@Produce	json,application/problem+json
//	@Success	200	{object}	wire.Info		"The service as it now stands"
//	@Failure	401	{object}	wire.Problem	"The token is missing or wrong"
//	@Security	Bearer
//	@Router		/info [get]
func (s *Server) info(w http.ResponseWriter, _ *http.Request) error {
	view := s.stack.Acquire()
	if view == nil {
		return shuttingDown()
	}
	defer view.Release()
	stamp := func(t time.Time) time.Time { return t.UTC().Truncate(time.Millisecond) }
	dictionaries := []wire.Dictionary{}
	if keys := view.Converter.BuiltinKeys(); keys > 0 {
		dictionaries = append(dictionaries, wire.Dictionary{Name: builtinName, Format: "jpnt", Entries: keys, LoadedAt: stamp(s.started)})
	}
	for _, l := range view.Layers {
		d := wire.Dictionary{
			Name: l.Path, Format: l.Format, Entries: l.Entries, LoadedAt: stamp(l.LoadedAt), Reloads: l.Reloads,
			Notes: strings.Join(l.Notes, "\n"), Warning: l.Warning, Writable: l.Writable,
		}
		if l.Err != nil {
			d.Error = l.Err.Error()
		}
		dictionaries = append(dictionaries, d)
	}
	info := wire.Info{Version: version.String(), Dictionaries: dictionaries, Limits: s.config.Limits}
	for _, c := range option.All {
		if list := reflect.ValueOf(&info).Elem().FieldByName(c.List); list.IsValid() {
			list.Set(reflect.ValueOf(c.Values))
		}
	}
	writeJSON(w, info)
	return nil
}

func (s *Server) staleDictionaries() (n int) {
	view := s.stack.Acquire()
	if view == nil {
		return 0
	}
	defer view.Release()
	for _, l := range view.Layers {
		if l.Err != nil {
			n++
		}
	}
	return n
}

// health answers GET /healthz.
//
//	@Summary	Is the process alive?
//	@ID			health
//	@Tags		Operations
//	@Produce	json
//	@Success	200	{object}	wire.Status	"It is"
//	@Router		/healthz [get]
func (s *Server) health(w http.ResponseWriter, _ *http.Request) error {
	writeJSON(w, wire.Status{Status: "ok"})
	return nil
}

// ready answers GET /readyz.
//
//	@Summary	Should a load balancer send requests here?
//	@ID			ready
//	@Tags		Operations
//	@Produce	json,application/problem+json
//	@Success	200	{object}	wire.Status		"It should"
//	@Failure	503	{object}	wire.Problem	"The service is shutting down, or too busy for a short text"
//	@Router		/readyz [get]
func (s *Server) ready(w http.ResponseWriter, r *http.Request) error {
	if s.draining.Load() {
		return shuttingDown()
	}
	if err := s.probe(r.Context()); err != nil {
		return err
	}
	return s.health(w, r)
}
