package builtin

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"log/slog"
	"slices"
	"sync"
	"unsafe"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/cache"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
)

// layout must change whenever the code makes other files from the same data.
const layout = 35

// Dictionaries are the lexicon and the built-in trie, mapped from the cache.
type Dictionaries struct {
	Lexicon  *lexicon.Lexicon
	TrieKeys int    // the number of keys of the built-in trie
	Sum      string // identifies the data that they were made from

	cacheDir string
	log      *slog.Logger
	cache    *cache.Cache
	trie     lazyTrie
}

// Open maps the lexicon from the cache directory, which may be "" for the
// user's. It compiles it first if it has to, and says so to log.
func Open(cacheDir string, log *slog.Logger) (*Dictionaries, error) {
	d := &Dictionaries{Sum: sum(), cacheDir: cacheDir, log: log, trie: lazyTrie{done: make(chan struct{})}}
	others := slices.Concat(trieFiles, []string{cache.SumsFile(triePart)})
	c, err := cache.Open(cacheDir, cache.Entry{Kind: kind, Layout: layout, Sum: d.Sum, Files: files, Others: others, Build: build}, log)
	if err != nil {
		return nil, err
	}
	d.cache, d.TrieKeys = c, int(binary.LittleEndian.Uint32(c.Files[keysFile]))
	if d.Lexicon, err = lexicon.FromImage(c.Files[imageFile]); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return d, nil
}

// Close unmaps the dictionaries.
func (d *Dictionaries) Close() error { return errors.Join(d.trie.close(), d.cache.Close()) }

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

const kind = "lexicon"

// The files that a first start makes.
const (
	imageFile = iota
	keysFile
)

var files = []string{imageFile: "lexicon.bin", keysFile: "keys"}

// building keeps the builds of one process from adding up their memory.
var building sync.Mutex

func build(keep cache.Keep) error {
	building.Lock()
	defer building.Unlock()

	src, err := source.Load()
	if err != nil {
		return err
	}
	keys := make(chan int, 1)
	go func(src *source.Source) { keys <- countKeys(src) }(src)
	image, err := lexicon.CompileImage(src)
	if err == nil {
		keep(imageFile, image...)
	}
	keep(keysFile, binary.LittleEndian.AppendUint32(nil, uint32(<-keys)))
	return err
}
