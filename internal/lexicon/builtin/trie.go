package builtin

import (
	"context"
	"errors"
	"runtime"
	"sync"

	"github.com/jpserve/jpserve/internal/base/cache"
	"github.com/jpserve/jpserve/internal/base/gc"
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/jpnt"
)

// The built-in trie is over half of the cache, and context mode has no use for it. So it is a part by itself.
const triePart = "built-in trie"

const (
	trieFile = iota
	indexFile
)

var trieFiles = []string{trieFile: "japanese.trie", indexFile: "prefixes.bin"}

// lazyTrie is the built-in trie and its index, which one goroutine opens while any number wait.
type lazyTrie struct {
	start sync.Once
	done  chan struct{} // closed once the rest is set

	cache *cache.Cache
	index *prefix.Index
	err   error

	load sync.Once // most runs need only the index
	trie *jpnt.Trie
}

// Index returns that of the built-in trie. The first call on a machine compiles both, which goes
// on for later calls even if ctx is done first.
func (d *Dictionaries) Index(ctx context.Context) (*prefix.Index, error) {
	t := &d.trie
	if !t.isOpen() {
		t.start.Do(func() { go d.openTrie() })
		select {
		case <-t.done:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	return t.index, t.err
}

// Trie returns the built-in trie, as Index does its index.
func (d *Dictionaries) Trie(ctx context.Context) (*jpnt.Trie, error) {
	if _, err := d.Index(ctx); err != nil {
		return nil, err
	}
	t := &d.trie
	t.load.Do(func() { t.trie, _ = jpnt.Load(t.cache.Files[trieFile]) }) // jpnt wrote it, and the cache has checked it
	return t.trie, nil
}

func (d *Dictionaries) openTrie() {
	t := &d.trie
	defer close(t.done)
	t.cache, t.err = cache.Open(d.cacheDir, cache.Entry{
		Kind: kind, Layout: layout, Sum: d.Sum, Part: triePart, Files: trieFiles, Others: files, Build: buildTrie,
	}, d.log)
	if t.err == nil {
		t.index, t.err = prefix.FromImage(t.cache.Files[indexFile])
	}
}

func (t *lazyTrie) isOpen() bool {
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}

// close does not wait for a compilation whose callers have all given up.
func (t *lazyTrie) close() error {
	t.start.Do(func() { t.err = errors.New("the dictionaries are closed"); close(t.done) })
	if !t.isOpen() {
		go func() { <-t.done; _ = t.close() }()
		return nil
	}
	if t.load.Do(func() {}); t.trie != nil {
		_ = t.trie.Close() // it only borrows from the cache, and must stop
	}
	if t.cache == nil {
		return nil
	}
	return t.cache.Close()
}

// buildTrie makes one file after another, so that each can leave memory before the next is begun.
func buildTrie(keep cache.Keep) error {
	building.Lock()
	defer building.Unlock()
	defer gc.Tighten()()

	src, err := source.Load()
	if err != nil {
		return err
	}
	list := entries(src)
	runtime.GC() // so that each large array takes the place of the last
	index, err := prefix.Build(list)
	if err != nil {
		return err
	}
	keep(indexFile, index)
	plain := make([]jpnt.Entry, len(list))
	for i, e := range list {
		plain[i] = jpnt.Entry{Key: e.Key, Value: e.Value}
	}
	trie, err := jpnt.Build(plain, jpnt.V2)
	if err == nil {
		keep(trieFile, trie)
	}
	return err
}
