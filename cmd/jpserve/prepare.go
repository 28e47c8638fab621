package main

import (
	"context"
	"errors"
	"log/slog"

	"github.com/jpserve/jpserve/phoneme"
)

type prepareCommand struct {
	cacheFlags
}

// Run fails where the other commands would warn and work from memory: an image
// built without its cache would compile the lexicon at every start.
func (c *prepareCommand) Run(p process) error {
	watcher := &warningWatcher{Handler: plainLogger(p.stderr).Handler()}
	for range 2 { // a warning about a damaged cache does not come back once it is rebuilt
		watcher.warned = false
		converter, err := phoneme.New(phoneme.Config{CacheDir: c.CacheDir, Logger: slog.New(watcher)})
		if err != nil {
			return err
		}
		if err := errors.Join(converter.PrepareBuiltin(p.ctx), converter.Close()); err != nil || !watcher.warned {
			return err
		}
	}
	return errors.New("the cache could not be written; name a writable directory with --cache-dir")
}

type warningWatcher struct {
	slog.Handler
	warned bool
}

func (w *warningWatcher) Handle(ctx context.Context, r slog.Record) error {
	w.warned = w.warned || r.Level >= slog.LevelWarn
	return w.Handler.Handle(ctx, r)
}
