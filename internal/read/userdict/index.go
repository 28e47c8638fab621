package userdict

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"log/slog"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/arena"
	"github.com/jpserve/jpserve/internal/base/cache"
	"github.com/jpserve/jpserve/internal/base/gc"
	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/read/reading"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/text/normalize"
	"github.com/jpserve/jpserve/jpnt"
)

// LargeTrie is the size in bytes from which what is worked out from a trie is kept in the cache.
const LargeTrie = 1 << 20

// indexLayout must change whenever the code makes other files from the same trie.
const indexLayout = 3

// The values by which an index says what it cannot hold. No other starts with such a byte, as they are not UTF-8.
const (
	isMarker = "\xfe"
	askTrie  = "\xff" // for this key, and for any that it starts
)

// NeedsTrie reports whether a value of an index, which is not empty, stands for what only the trie can tell.
func NeedsTrie(value []byte) bool { return value[0] >= isMarker[0] }

// The files of a large trie: a header, its repeats, the index of each way, and the trie of each way but the first.
const (
	headerFile  = 0
	repeatsFile = 1
	indexFiles  = 2
	trieFiles   = indexFiles + int(wayCount) - 1
)

var wayFiles = []string{"header", "repeats.bin", "keys.bin", "respelled.bin", "case.bin", "stems.bin", "respelled.trie", "case.trie", "stems.trie"}

// absent is the content of a file that a trie has no need of.
var absent = []byte{0}

// Store is where the indexes of large tries are kept.
type Store struct {
	Lexicon *lexicon.Lexicon
	Dir     string // as cache.Open takes it
	Sum     string // identifies the built-in data
	Log     *slog.Logger
}

// NewLayer returns the layer of a user's trie.
func (s Store) NewLayer(t *jpnt.Trie) *Layer {
	if t.Info().Size < LargeTrie {
		return NewUncachedLayer(t)
	}
	l := NewLayer(t, speech.FromTrie)
	l.ways = sync.OnceValue(func() *ways { return s.ways(t) })
	l.index = func() *prefix.Index { return l.ways().indexes[asListed] }
	l.large = true
	return l
}

// NewUncachedLayer returns the layer of a user's trie, with its indexes in memory.
func NewUncachedLayer(t *jpnt.Trie) *Layer {
	l := NewLayer(t, speech.FromTrie)
	l.index = sync.OnceValue(func() *prefix.Index {
		image, _ := indexOf(t, true)
		ix, _ := prefix.FromImage(image) // it fails for an absent one
		return ix
	})
	return l
}

// ways returns the ways of a large trie, with their indexes, from the cache.
func (s Store) ways(t *jpnt.Trie) *ways {
	tables := crc32.ChecksumIEEE([]byte(s.Sum + data.ConjugationParadigms + data.IPA))
	c, err := cache.Open(s.Dir, cache.Entry{
		Kind: "index", Layout: indexLayout, Sum: fmt.Sprintf("%s%08x", t.Fingerprint(), tables), Files: wayFiles, Users: true,
		Build: func(keep cache.Keep) error { s.build(t, keep); return nil },
	}, s.Log)
	if err != nil {
		return findWays(t)
	}
	header := c.Files[headerFile]
	w := &ways{tries: [wayCount]*jpnt.Trie{asListed: t}, repeats: c.Files[repeatsFile], detailed: header[0] != 0, converted: header[1] != 0}
	for way := range int(wayCount) {
		// Both fail for an absent file.
		if w.indexes[way], _ = prefix.FromImage(c.Files[indexFiles+way]); way > 0 {
			w.tries[way], _ = jpnt.Load(c.Files[trieFiles+way])
		}
	}
	runtime.AddCleanup(w, func(c *cache.Cache) { _ = c.Close() }, c) // a view is never closed
	return w
}

func (s Store) build(t *jpnt.Trie, keep cache.Keep) {
	defer gc.Tighten()()
	keep(repeatsFile, findRepeats(s.Lexicon, t))
	files, detailed := wayTries(t)
	files[byStem] = s.stemsThatMatter(t, files[byStem])
	for way := int(respelled); way < int(wayCount); way++ {
		leads, err := jpnt.Load(files[way])
		if err != nil {
			keep(trieFiles+way, absent)
			keep(indexFiles+way, absent)
			continue
		}
		index, _ := indexOf(leads, false)
		keep(trieFiles+way, files[way])
		keep(indexFiles+way, index)
		files[way] = nil
	}
	debug.FreeOSMemory() // what the small files have left is too scattered to hold the large arrays
	index, converted := indexOf(t, true)
	keep(indexFiles, index)
	header, _ := binary.Append(nil, binary.LittleEndian, [...]bool{detailed, converted})
	keep(headerFile, header)
}

// stemsThatMatter returns the file of stems without the keys that findInflection would pass over wherever they stand.
func (s Store) stemsThatMatter(t *jpnt.Trie, file []byte) []byte {
	stems, err := jpnt.Load(file)
	if err != nil {
		return nil
	}
	m := NewMatcher(s.Lexicon, nil)
	var leads []jpnt.Entry
	_ = stems.Walk("", "", func(stem, keys []byte) bool { // trieOfLeads has just made it
		for key := range strings.SplitSeq(string(keys), keySeparator) {
			value, _ := t.Lookup(key)
			details, _ := t.Lookup(sense.Prefix + key)
			m.senses = sense.Of(m.senses[:0], string(value), string(details))
			if slices.ContainsFunc(m.senses, func(s sense.Sense) bool { return m.lemmaOf(normalize.String(key), speech.Span{}, s).matters() }) {
				leads = append(leads, jpnt.Entry{Key: string(stem), Value: key})
			}
		}
		return true
	})
	return trieOfLeads(leads)
}

// indexOf returns the image of an index of t, or absent if t cannot have one. With spoken it
// holds what a longest match writes for each key, and converted tells whether any value differs from that.
func indexOf(t *jpnt.Trie, spoken bool) (image []byte, converted bool) {
	const maxKeys = 4 << 20 // more would not fit an index
	info := t.Info()
	entries := make([]prefix.Entry, 0, min(info.Values+info.Markers, info.Size/8, maxKeys))
	var kept arena.Strings
	var buf []byte
	fits := true
	err := t.Walk("", "", func(k, value []byte) bool {
		whole := unsafe.String(unsafe.SliceData(k), len(k))
		// Lines are scanned as one text, and so are their answers.
		if fits = len(entries) < maxKeys && !strings.Contains(whole, "\n") && bytes.IndexByte(value, '\n') < 0; !fits {
			return false
		}
		key := whole[:prefix.Indexable(whole)]
		if n := len(entries) - 1; key == "" {
			return true // see prefix.Indexable
		} else if key != whole && n >= 0 && entries[n].Key == key {
			entries[n].Value = askTrie
			return true
		}
		e := prefix.Entry{Key: kept.Share(key), Value: unsafe.String(unsafe.SliceData(value), len(value)), Loose: mora.IsSingle(key)}
		if spoken && reading.IsKana(value) {
			var err error
			if buf, err = reading.AppendIPA(buf[:0], e.Value); err == nil {
				e.Value, converted = kept.Copy(buf), true
			}
		}
		switch {
		case key == whole && len(value) == 0:
			e.Value = isMarker
		case key != whole, e.Value == "", len(e.Value) > prefix.MaxValue:
			e.Value = askTrie
		}
		e.Tier = lexicon.Tier(weights.Table(data.LexiconUsage).Get(lexicon.VisitsFeature(key)), utf8.RuneCountInString(key) < 3)
		entries = append(entries, e)
		return true
	})
	if err != nil || !fits {
		return absent, false
	}
	// The start of a key that has a NUL or the like may come after longer keys.
	slices.SortStableFunc(entries, func(a, b prefix.Entry) int {
		if n := strings.Compare(a.Key, b.Key); n != 0 {
			return n
		}
		return strings.Compare(b.Value, a.Value) // askTrie first
	})
	entries = slices.CompactFunc(entries, func(a, b prefix.Entry) bool { return a.Key == b.Key })
	if image, err = prefix.Build(entries); err != nil {
		return absent, false
	}
	return image, converted
}
