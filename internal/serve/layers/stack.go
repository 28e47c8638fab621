// Package layers keeps users' dictionaries in service while their files change.
//
// What is mapped is never the user's file but a private, verified copy, so the
// file may be overwritten or truncated at any moment. Readers borrow a View of
// all the dictionaries, and a copy is unmapped when its last View is returned.
package layers

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

// startPatience is how long Open waits for another process to finish writing.
const startPatience = 2 * time.Second

// Layer is one version of one dictionary.
type Layer struct {
	Path string
	Trie *jpnt.Trie
	Summary
	LoadedAt time.Time
	Reloads  int   // versions in service before this one
	Err      error // why the file as it now stands is not in service
	Writable bool  // see SetWritable

	snapshot *Snapshot
}

// View is the dictionaries at one moment. It does not change.
type View struct {
	Converter *phoneme.Converter
	Layers    []Layer // a later one wins

	files *phoneme.Converter // without the writable layer, which changes more often
	users atomic.Int64       // the Stack is one while the View is current
}

// Release returns the View. Nothing that points into its tries may be used afterwards.
func (v *View) Release() {
	if v.users.Add(-1) == 0 {
		for _, l := range v.Layers {
			l.snapshot.Release()
		}
	}
}

// Stack is an ordered set of dictionary files. It is safe for concurrent use.
type Stack struct {
	base    *phoneme.Converter
	log     *slog.Logger
	current atomic.Pointer[View] // nil once closed

	mu   sync.Mutex // held while current is replaced
	seen []stamp    // of each file when it was last loaded or refused

	loaded, refused atomic.Uint64
}

// Open loads the files, and lays them over base.
func Open(base *phoneme.Converter, paths []string, log *slog.Logger) (*Stack, error) {
	s := &Stack{base: base, log: log}
	var layers []Layer
	for _, path := range paths {
		snapshot, err := takeSettled(path, base.CacheDir())
		for start := time.Now(); errors.Is(err, errBeingWritten) && time.Since(start) < startPatience; {
			time.Sleep(settleTime)
			snapshot, err = takeSettled(path, base.CacheDir())
		}
		if errors.Is(err, errBeingWritten) {
			// There is no older version to fall back on.
			log.Warn("dictionary is open for writing; loading it as it stands", "path", path)
			snapshot, err = Take(path, base.CacheDir())
		}
		if err != nil {
			return nil, err
		}
		defer snapshot.Release()
		snapshot.log(log, "dictionary loaded", path)
		layers = append(layers, newLayer(path, snapshot, 0))
		s.seen = append(s.seen, snapshot.stamp)
	}
	s.publish(nil, layers)
	return s, nil
}

func newLayer(path string, s *Snapshot, reloads int) Layer {
	return Layer{Path: path, Trie: s.Trie, Summary: s.Summary, LoadedAt: time.Now(), Reloads: reloads, snapshot: s}
}

// publish makes layers the current View. files has the layers of the files already, or is nil.
func (s *Stack) publish(files *phoneme.Converter, layers []Layer) {
	tries := make([]*jpnt.Trie, len(layers))
	for i, l := range layers {
		l.snapshot.users.Add(1)
		tries[i] = l.Trie
	}
	if files == nil {
		files = s.base.With(tries[:len(s.seen)]...)
	}
	v := &View{Converter: files.WithUncached(tries[len(s.seen):]...), Layers: layers, files: files}
	v.users.Store(1)
	if len(tries) > 0 {
		// The first conversion indexes the tries. No request should wait for that.
		stop := shedPages(layers)
		_, _ = v.Converter.Append(context.Background(), nil, "あ", phoneme.Options{})
		stop()
	}
	if old := s.current.Swap(v); old != nil {
		old.Release()
	}
}

// shedPages gives up the pages of the layers' files again and again, and a last time at stop.
// Indexing reads all of a file but needs little of it at a time, and the index answers from then on.
func shedPages(layers []Layer) (stop func()) {
	const interval = 100 * time.Millisecond
	stopped := make(chan struct{})
	var shedding sync.WaitGroup
	shedding.Go(func() {
		for last := false; !last; {
			select {
			case <-stopped:
				last = true
			case <-time.After(interval):
			}
			for _, l := range layers {
				if l.snapshot.stored != nil {
					l.snapshot.stored.DropPages()
				}
			}
		}
	})
	return func() {
		close(stopped)
		shedding.Wait()
	}
}

// Acquire borrows the current View, or returns nil after Close.
func (s *Stack) Acquire() *View {
	for {
		v := s.current.Load()
		if v == nil {
			return nil
		}
		// A count of zero is final: v was replaced and unmapped since the Load.
		if n := v.users.Load(); n > 0 && v.users.CompareAndSwap(n, n+1) {
			return v
		}
	}
}

// Reload reads every file again. One that is bad stays in service as it was.
func (s *Stack) Reload() { s.reload(true) }

// Refresh is like Reload, for only the files that have changed.
func (s *Stack) Refresh() { s.reload(false) }

func (s *Stack) reload(all bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	v := s.current.Load()
	if v == nil {
		return
	}
	layers, changed := slices.Clone(v.Layers), false
	for i, old := range v.Layers[:len(s.seen)] {
		now := stampOf(old.Path)
		if old.snapshot.stamp.stream() || !all && now.equal(s.seen[i]) {
			continue
		}
		changed = true
		snapshot, err := takeSettled(old.Path, s.base.CacheDir())
		if err != nil {
			layers[i].Err, s.seen[i] = err, now
			s.refuse(i, old, err)
			continue
		}
		defer snapshot.Release()
		layers[i], s.seen[i] = newLayer(old.Path, snapshot, old.Reloads+1), snapshot.stamp
		s.loaded.Add(1)
		defer snapshot.log(s.log, "dictionary reloaded", old.Path) // once it is in service
	}
	if changed {
		s.publish(nil, layers)
	}
}

func (s *Stack) refuse(i int, old Layer, err error) {
	if !errors.Is(err, errBeingWritten) {
		s.refused.Add(1)
		s.log.Error("dictionary refused; the previous version stays in service", "path", old.Path, "error", err)
		return
	}
	s.seen[i] = stamp{unsettled: true} // closing a file does not change its stamp
	if !errors.Is(old.Err, errBeingWritten) {
		s.log.Info("dictionary is being written; waiting", "path", old.Path)
	}
}

// Counts returns how many new versions have been loaded, and how many refused.
func (s *Stack) Counts() (loaded, refused uint64) { return s.loaded.Load(), s.refused.Load() }

// Close releases the dictionaries, each once its last reader has finished.
func (s *Stack) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if old := s.current.Swap(nil); old != nil {
		old.Release()
	}
}
