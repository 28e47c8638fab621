package builtin

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"log/slog"
	"sync"
	"unsafe"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/cache"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/jpnt"
)

// layout must change whenever the code makes other files from the same data.
const layout = 4

// Dictionaries are the lexicon and the built-in trie, mapped from the cache.
type Dictionaries struct {
	Lexicon *lexicon.Lexicon
	Trie    *jpnt.Trie
	cache   *cache.Cache
}

// Open maps the dictionaries from the cache directory, which may be "" for the
// user's. It compiles them first if it has to, and says so to log.
func Open(cacheDir string, log *slog.Logger) (*Dictionaries, error) {
	c, err := cache.Open(cacheDir, name(), log, build)
	if err != nil {
		return nil, err
	}
	d := &Dictionaries{cache: c}
	if d.Lexicon, err = lexicon.FromImage(c.Image); err == nil {
		d.Trie, err = jpnt.Load(c.Trie)
	}
	if err != nil {
		_ = c.Close() // err says more
		return nil, err
	}
	return d, nil
}

// Close unmaps the dictionaries.
func (d *Dictionaries) Close() error {
	_ = d.Trie.Close() // it only borrows from the cache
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
	wg.Go(func() { c.Trie, err = Trie(src) })
	lex, _ := lexicon.Compile(src)
	c.Image = lex.Image()
	wg.Wait()
	return c, err
}
