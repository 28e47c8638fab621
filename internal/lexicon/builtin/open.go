package builtin

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"log/slog"
	"runtime"
	"sync"
	"unsafe"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/cache"
	"github.com/jpserve/jpserve/internal/base/thrift"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/jpnt"
)

// layout must change whenever the code makes other files from the same data.
const layout = 18

// Dictionaries are the lexicon and the built-in trie, mapped from the cache.
type Dictionaries struct {
	Lexicon *lexicon.Lexicon
	Index   *prefix.Index // of the trie
	Sum     string        // identifies the data that they were made from
	cache   *cache.Cache
	load    sync.Once
	trie    *jpnt.Trie
}

// Trie returns the built-in trie. It is loaded on first use, which most runs never make.
func (d *Dictionaries) Trie() *jpnt.Trie {
	d.load.Do(func() { d.trie, _ = jpnt.Load(d.cache.Files[trieFile]) }) // jpnt wrote it, and the cache has checked it
	return d.trie
}

// Open maps the dictionaries from the cache directory, which may be "" for the
// user's. It compiles them first if it has to, and says so to log.
func Open(cacheDir string, log *slog.Logger) (*Dictionaries, error) {
	d := &Dictionaries{Sum: sum()}
	c, err := cache.Open(cacheDir, cache.Entry{Kind: "lexicon", Layout: layout, Sum: d.Sum, Files: files, Build: build}, log)
	if err != nil {
		return nil, err
	}
	d.cache = c
	var errs [2]error
	d.Lexicon, errs[0] = lexicon.FromImage(c.Files[imageFile])
	d.Index, errs[1] = prefix.FromImage(c.Files[indexFile])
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

// sum identifies the cache's files by their layout, byte order and inputs.
func sum() string {
	sum := crc32.ChecksumIEEE(binary.NativeEndian.AppendUint16(nil, layout))
	// A zstd frame ends with a checksum of its content, which saves reading it.
	for _, frame := range [][]byte{data.LexiconEntries, data.LexiconMatrix} {
		sum = crc32.Update(sum, crc32.IEEETable, frame[len(frame)-16:])
	}
	for _, s := range data.LexiconInputs() {
		sum = crc32.Update(sum, crc32.IEEETable, unsafe.Slice(unsafe.StringData(s), len(s)))
	}
	return fmt.Sprintf("%08x", sum)
}

// The files of the cache.
const (
	imageFile = iota
	trieFile
	indexFile
)

var files = []string{imageFile: "lexicon.bin", trieFile: "japanese.trie", indexFile: "prefixes.bin"}

// building keeps the builds of one process from adding up their memory.
var building sync.Mutex

// build makes one file after another, so that each can leave memory before the next is begun.
func build(keep cache.Keep) error {
	building.Lock()
	defer building.Unlock()
	defer thrift.Begin()()

	src, err := source.Load()
	if err != nil {
		return err
	}
	lex, _, err := lexicon.Compile(src)
	if err != nil {
		return err
	}
	keep(imageFile, lex.Image()...)
	runtime.GC() // so that each large array takes the place of the last
	list, err := entries(src)
	if err != nil {
		return err
	}
	runtime.GC()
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
