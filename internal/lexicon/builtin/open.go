package builtin

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"log/slog"
	"sync"
	"unsafe"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/cache"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/jpnt"
)

// layout must change whenever the code makes other files from the same data.
const layout = 17

// Dictionaries are the lexicon and the built-in trie, mapped from the cache.
type Dictionaries struct {
	Lexicon *lexicon.Lexicon
	Index   *prefix.Index // of the trie
	cache   *cache.Cache
	load    sync.Once
	trie    *jpnt.Trie
}

// Trie returns the built-in trie. It is loaded on first use, which most runs never make.
func (d *Dictionaries) Trie() *jpnt.Trie {
	d.load.Do(func() { d.trie, _ = jpnt.Load(d.cache.Trie) }) // jpnt wrote it, and the cache has checked it
	return d.trie
}

// Open maps the dictionaries from the cache directory, which may be "" for the
// user's. It compiles them first if it has to, and says so to log.
func Open(cacheDir string, log *slog.Logger) (*Dictionaries, error) {
	c, err := cache.Open(cacheDir, name(), log, build)
	if err != nil {
		return nil, err
	}
	d := &Dictionaries{cache: c}
	var errs [2]error
	d.Lexicon, errs[0] = lexicon.FromImage(c.Image)
	d.Index, errs[1] = prefix.FromImage(c.Index)
	if err := errors.Join(errs[:]...); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return d, nil
}

// Close unmaps the dictionaries.
func (d *Dictionaries) Close() error {
	if d.load.Do(func() {}); d.trie != nil {
		_ = d.trie.Close() // it only borrows from the cache, and must stop
	}
	return d.cache.Close()
}

// name identifies the cache's files by their layout, byte order and inputs.
func name() string {
	sum := crc32.ChecksumIEEE(binary.NativeEndian.AppendUint16(nil, layout))
	// A zstd frame ends with a checksum of its content, which saves reading it.
	for _, frame := range [][]byte{data.LexiconEntries, data.LexiconMatrix} {
		sum = crc32.Update(sum, crc32.IEEETable, frame[len(frame)-16:])
	}
	for _, s := range data.LexiconInputs() {
		sum = crc32.Update(sum, crc32.IEEETable, unsafe.Slice(unsafe.StringData(s), len(s)))
	}
	return fmt.Sprintf("lexicon-%d-%08x", layout, sum)
}

func build() (c cache.Contents, err error) {
	src, err := source.Load()
	if err != nil {
		return c, err
	}
	var wg sync.WaitGroup
	wg.Go(func() { c.Trie, c.Index, err = buildTrie(src) })
	lex, _, lexErr := lexicon.Compile(src)
	if lexErr == nil {
		c.Image = lex.Image()
	}
	wg.Wait()
	return c, errors.Join(err, lexErr)
}

func buildTrie(src *source.Source) (trie, index []byte, err error) {
	list, err := entries(src)
	if err != nil {
		return nil, nil, err
	}
	plain := make([]jpnt.Entry, len(list))
	for i, e := range list {
		plain[i] = jpnt.Entry{Key: e.Key, Value: e.Value}
	}
	if trie, err = jpnt.Build(plain, jpnt.V2); err != nil {
		return nil, nil, err
	}
	index, err = prefix.Build(list)
	return trie, index, err
}
