package jpnt

import (
	"fmt"
	"os"
	"sort"
	"strings"
	"unicode/utf8"
)

// maxTextBytes bounds what Entries copies. Keys share their prefixes, so a small
// file can spell out far more text than memory holds.
const maxTextBytes = 1 << 30

const reachedTwice = "the node is reached twice: the file is cyclic or its nodes overlap"

// frame is a node on the path of a walk.
type frame struct {
	node
	next   int // the child to visit next
	keyLen int
}

// walker visits nodes in key order, each at most once.
type walker struct {
	*Trie
	path   []frame
	key    []byte
	budget int // bytes of the file that no visited node accounts for
	// In pre-order each node lies beyond the last, and so is new. Only a file
	// that breaks that order needs seen, a bit for each offset.
	last int
	seen []uint64
}

func (t *Trie) newWalker() (*walker, error) {
	if t.data == nil {
		return nil, fmt.Errorf("jpnt: %w", os.ErrClosed)
	}
	w := &walker{Trie: t, budget: len(t.data) - headerSize}
	return w, w.push(t.rootAt)
}

// push enters the node at an offset, whose key is w.key.
func (w *walker) push(at int) error {
	n, err := w.checkedNode(at)
	if err != nil {
		return err
	}
	if w.seen == nil && at <= w.last {
		w.seen = make([]uint64, len(w.data)/64+1)
	}
	w.last = at
	if w.seen != nil {
		if w.seen[at/64]&(1<<(at%64)) != 0 {
			return damaged(at, reachedTwice)
		}
		w.seen[at/64] |= 1 << (at % 64)
	}
	if w.budget -= w.end(n) - at; w.budget < 0 {
		return damaged(at, reachedTwice)
	}
	w.path = append(w.path, frame{node: n, keyLen: len(w.key)})
	return nil
}

// advance enters the next node in key order, if there is one.
func (w *walker) advance() (bool, error) {
	for len(w.path) > 0 {
		top := &w.path[len(w.path)-1]
		if top.next < top.count {
			r, at := w.child(top.node, top.next)
			top.next++
			w.key = utf8.AppendRune(w.key[:top.keyLen], r)
			return true, w.push(at)
		}
		w.path = w.path[:len(w.path)-1]
	}
	return false, nil
}

// seek enters the first node whose key is not less than start, if there is one.
func (w *walker) seek(start string) (bool, error) {
	for len(w.key) < len(start) {
		top, rest := &w.path[len(w.path)-1], start[len(w.key):]
		top.next = sort.Search(top.count, func(i int) bool {
			r, _ := w.child(top.node, i)
			label := string(r)
			return label >= rest[:min(len(label), len(rest))]
		})
		depth, keyLen := len(w.path), len(w.key)
		if ok, err := w.advance(); !ok || err != nil {
			return false, err
		}
		if len(w.path) <= depth || !strings.HasPrefix(rest, string(w.key[keyLen:])) {
			break // this key is already past start
		}
	}
	return true, nil
}

// run visits the keys from start on.
func (w *walker) run(start string, visit func(key, value []byte) bool) error {
	ok, err := w.seek(start)
	for ; ok && err == nil; ok, err = w.advance() {
		if n := w.path[len(w.path)-1].node; n.value != 0 && !visit(w.key, w.value(n)) {
			break
		}
	}
	return err
}

// Walk calls visit, in the order of the keys' bytes, for each entry whose key
// starts with prefix and is not less than from, until visit returns false. To
// resume after the key k, pass k+"\x00" as from. The key is valid only during
// the call. Walk stops with a [*FormatError] at a damaged node.
func (t *Trie) Walk(prefix, from string, visit func(key, value []byte) bool) error {
	w, err := t.newWalker()
	if err != nil {
		return err
	}
	return w.run(max(prefix, from), func(key, value []byte) bool {
		return len(key) >= len(prefix) && string(key[:len(prefix)]) == prefix && visit(key, value)
	})
}

// census is the result of reading every node.
type census struct {
	values, markers int
	textBytes       int64
}

func (t *Trie) census() (census, error) {
	var c census
	w, err := t.newWalker()
	if err != nil {
		return c, err
	}
	w.seen = make([]uint64, len(t.data)/64+1)
	w.seen[t.rootAt/64] = 1 << (t.rootAt % 64)
	err = w.run("", func(key, value []byte) bool {
		if len(value) > 0 {
			c.values++
		} else {
			c.markers++
		}
		c.textBytes += int64(len(key) + len(value))
		return true
	})
	// Padding is harmless and other writers' counts are loose, but stray bytes
	// together with missing keys mean that a branch has been lost.
	if err == nil && w.budget > 0 && (c.values < t.info.Values || c.markers < t.info.Markers) {
		err = damaged(8, "the header counts %d values and %d markers, but %d and %d can be reached and %d bytes belong to no node",
			t.info.Values, t.info.Markers, c.values, c.markers, w.budget)
	}
	return c, err
}

// Verify reads every node and returns a [*FormatError] for the first fault.
// Its time is linear in the size of the file.
func (t *Trie) Verify() error {
	_, err := t.census()
	return err
}

// Count verifies the file and returns its exact numbers of values and markers.
func (t *Trie) Count() (values, markers int, err error) {
	c, err := t.census()
	if err != nil {
		return 0, 0, err
	}
	return c.values, c.markers, nil
}

// Entries verifies the file and returns a copy of its entries, in key order.
// It refuses a dictionary whose keys and values add up to more than 1 GiB.
func (t *Trie) Entries() ([]Entry, error) {
	c, err := t.census()
	if err != nil {
		return nil, err
	}
	if c.textBytes > maxTextBytes {
		return nil, damaged(t.rootAt, "the keys and values add up to %d bytes; the limit is %d", c.textBytes, maxTextBytes)
	}
	entries := make([]Entry, 0, c.values+c.markers)
	var text strings.Builder
	text.Grow(int(c.textBytes))
	err = t.Walk("", "", func(key, value []byte) bool {
		start := text.Len()
		text.Write(key)
		text.Write(value)
		both := text.String()[start:]
		entries = append(entries, Entry{both[:len(key)], both[len(key):]})
		return true
	})
	if err != nil {
		return nil, err
	}
	return entries, nil
}
