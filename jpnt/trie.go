// Package jpnt reads and writes japanese.trie dictionaries.
//
// A dictionary maps UTF-8 keys to UTF-8 values. An empty value is a word
// marker: the key is a word, but the dictionary does not say how it is read.
// JPNT files of both versions are searched in place, with no allocation. JPHO
// files, which are unsorted lists, are rebuilt in memory when they are opened.
//
// Opening checks the header, the root and that the file is not cut short.
// A search checks every offset that it follows and takes a damaged node for an
// absent one; call [Trie.Verify] to have such damage reported.
package jpnt

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/edsrzf/mmap-go"

	"github.com/jpserve/jpserve/internal/base/fingerprint"
)

// Entry is a key and its value. An empty Value is a word marker.
type Entry struct{ Key, Value string }

// Version is the major version of the JPNT format.
type Version int

// The versions of the format. V2 is about half the size of V1.
const (
	V1 Version = 1
	V2 Version = 2
)

// The first bytes of the files that this package reads.
const (
	Magic     = "JPNT"
	MagicJPHO = "JPHO"
)

const (
	headerSize = 24
	// The original writers store this root offset although the root follows the header.
	misstatedRoot = 16
	// A root with fewer children is searched faster than a table for it is made.
	minIndexedChildren = 128
	// A node with fewer is searched about as fast as a step from it is recalled.
	minRememberedChildren = 8
)

// FormatError reports a file that is damaged or is not a dictionary.
type FormatError struct {
	Offset int // in bytes from the start of the file
	Reason string
}

func (e *FormatError) Error() string {
	return fmt.Sprintf("jpnt: byte %d: %s", e.Offset, e.Reason)
}

func damaged(offset int, format string, args ...any) error {
	return &FormatError{offset, fmt.Sprintf(format, args...)}
}

// Info is what a file says of itself.
type Info struct {
	Format  string // Magic or MagicJPHO
	Version Version
	// Values and Markers are the header's counts. Other writers count a word
	// that has a value in both; [Trie.Count] gives the exact numbers.
	Values, Markers int
	Size            int  // of the file, in bytes
	Mapped          bool // whether searches read the file itself
}

// Trie is a read-only dictionary. Goroutines may share it, but none may be
// using it when Close is called. The values that it returns point into the
// file's bytes: they must not be changed, and are valid until Close.
type Trie struct {
	data    []byte
	v2      bool
	rootAt  int
	root    node
	index   *index // nil for a small dictionary
	info    Info
	mapping mmap.MMap
}

// Open maps the JPNT file at path, or loads the JPHO file. The file must not be
// changed in place while it is mapped; replacing it by renaming is safe.
func Open(path string) (*Trie, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	t, err := openFile(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return t, nil
}

func openFile(f *os.File) (*Trie, error) {
	stat, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if stat.IsDir() {
		return nil, errors.New("is a directory")
	}
	if !stat.Mode().IsRegular() || stat.Size() == 0 { // neither can be mapped
		b, err := io.ReadAll(f)
		if err != nil {
			return nil, err
		}
		return Load(b)
	}
	m, err := mmap.Map(f, mmap.RDONLY, 0)
	if err != nil {
		return nil, fmt.Errorf("mapping: %w", err)
	}
	t, err := Load(m)
	if err != nil || t.info.Format == MagicJPHO {
		_ = m.Unmap() // nothing refers to it
		return t, err
	}
	t.mapping, t.info.Mapped = m, true
	return t, nil
}

// Load reads a JPNT or JPHO file from b. It borrows b, which must not change.
func Load(b []byte) (*Trie, error) {
	switch magic := string(b[:min(len(b), len(Magic))]); {
	case len(b) == 0:
		return nil, damaged(0, "the file is empty")
	case magic == MagicJPHO:
		return loadJPHO(b)
	case magic != Magic:
		return nil, damaged(0, "not a japanese.trie file: it starts with %q, not %s or %s", magic, Magic, MagicJPHO)
	case len(b) < headerSize:
		return nil, damaged(len(b), "the file ends inside its header")
	}
	version := Version(binary.LittleEndian.Uint16(b[4:]))
	if version != V1 && version != V2 {
		return nil, damaged(4, "version %d is not supported; 1 and 2 are", version)
	}
	root := binary.LittleEndian.Uint64(b[16:])
	if root == misstatedRoot {
		root = headerSize
	}
	if root < headerSize || root >= uint64(len(b)) {
		return nil, damaged(16, "the root offset %d is outside the nodes of a file of %d bytes", root, len(b))
	}
	t := &Trie{data: b, v2: version == V2, rootAt: int(root), info: Info{
		Format:  Magic,
		Version: version,
		Values:  int(binary.LittleEndian.Uint32(b[8:])),
		Markers: int(binary.LittleEndian.Uint32(b[12:])),
		Size:    len(b),
	}}
	if err := t.readRoot(); err != nil {
		return nil, err
	}
	if err := t.checkTail(); err != nil {
		return nil, err
	}
	return t, nil
}

// readRoot checks the root and indexes its children: every search starts
// there, and in a real dictionary it has thousands.
func (t *Trie) readRoot() (err error) {
	if t.root, err = t.checkedNode(t.rootAt); err != nil {
		return err
	}
	if t.root.count < minIndexedChildren || uint64(len(t.data)) > math.MaxUint32 {
		return nil
	}
	t.index = new(index)
	for i := range t.root.count {
		if r, at := t.child(t.root, i); int(r) < len(t.index.first) {
			t.index.first[r] = uint32(at)
		}
	}
	return nil
}

// checkTail descends through last children. Nodes are stored in pre-order, so
// this reaches the last one in the file and fails if the file was cut.
func (t *Trie) checkTail() error {
	for n, budget := t.root, len(t.data); n.count > 0; {
		_, at := t.child(n, n.count-1)
		var err error
		if n, err = t.checkedNode(at); err != nil {
			return err
		}
		if budget -= t.end(n) - at; budget < 0 {
			return damaged(at, reachedTwice)
		}
	}
	return nil
}

// Info describes the file without reading its nodes.
func (t *Trie) Info() Info { return t.info }

// Fingerprint returns a short text that all but surely differs for any other content. It
// reads the whole file. It is for naming what is derived from one, and is no defence against a forger.
func (t *Trie) Fingerprint() string { return fingerprint.Of(t.data) }

// Close releases the file. Afterwards searches find nothing and walks fail.
func (t *Trie) Close() error {
	m := t.mapping
	*t = Trie{info: t.info}
	if m == nil {
		return nil
	}
	return m.Unmap()
}
