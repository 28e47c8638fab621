package trieff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// Storage is what a File is edited in. An *os.File is one.
type Storage interface {
	io.ReaderAt
	io.WriterAt
}

// File is a TRIEFF file that is queried and edited in place. A key is a path of
// steps, each below the degree. Queries may run at once; an edit must run alone.
type File struct {
	layout layout
	r      io.ReaderAt
}

// Open reads the head of a file of the given size. Add and Delete need r to be a
// Storage. Nodes are checked only as far as a query passes through them.
func Open(r io.ReaderAt, size int64) (*File, error) {
	l, err := readLayout(r, size)
	if err != nil {
		return nil, err
	}
	return &File{l, r}, nil
}

// Create writes a head and an empty root to s, which must be empty.
func Create(s Storage, h Header) (*File, error) {
	l, err := newLayout(h)
	if err != nil {
		return nil, err
	}
	f := &File{l, s}
	if err := f.writeAt(append(l.appendHead(nil), make([]byte, l.nodeSize)...), 0); err != nil {
		return nil, err
	}
	return f, nil
}

// Header returns the file's settings.
func (f *File) Header() Header { return f.layout.Header }

// Steps returns the path of a text key: its places in the alphabet or, without
// one, the digits of its bytes. It reports false if the file cannot spell it.
func (f *File) Steps(key string) ([]uint32, bool) { return f.layout.appendSteps(nil, key) }

// Query returns the data of a key, or nil if it has none.
func (f *File) Query(steps []uint32) ([]byte, error) {
	data, _, err := f.query(steps)
	return data, err
}

// query also returns the offset of the data.
func (f *File) query(steps []uint32) (data []byte, at int64, err error) {
	if !f.allows(steps) {
		return nil, 0, nil
	}
	node, rest, err := f.descend(steps)
	if err != nil || len(rest) > 0 {
		return nil, 0, err
	}
	data, at = make([]byte, f.layout.DataBytes), f.layout.dataAt(node)
	if err := readAt(f.r, data, at); err != nil || isZero(data) {
		return nil, 0, err
	}
	return data, at, nil
}

// Add sets the data of a key, appending the nodes that it lacks. The data must
// have DataBytes bytes; all zeros delete the key. The file is valid after each
// of the writes that this takes, and the key appears with the last.
func (f *File) Add(steps []uint32, data []byte) error {
	if len(data) != int(f.layout.DataBytes) {
		return format.Wrap(fmt.Errorf("the data has %d bytes, but nodes hold %d", len(data), f.layout.DataBytes))
	}
	if isZero(data) {
		_, err := f.Delete(steps)
		return err
	}
	node, rest, err := f.plan(steps)
	if err != nil {
		return err
	}
	if node, err = f.extend(node, rest); err != nil {
		return err
	}
	return f.writeAt(data, f.layout.dataAt(node))
}

// Delete clears the data of a key and reports whether it had any. Its nodes
// stay, and are used again if the key returns.
func (f *File) Delete(steps []uint32) (bool, error) {
	data, at, err := f.query(steps)
	if data == nil {
		return false, err
	}
	clear(data)
	err = f.writeAt(data, at)
	return err == nil, err
}

func (f *File) allows(steps []uint32) bool {
	return f.layout.allowsLength(len(steps)) && (len(steps) == 0 || slices.Max(steps) < f.layout.Degree)
}

// descend follows steps as far as nodes exist, and returns those left over.
func (f *File) descend(steps []uint32) (node uint32, rest []uint32, err error) {
	l := &f.layout
	buf := make([]byte, l.AddressBytes)
	for i, step := range steps {
		at := l.childAt(node, step)
		if err := readAt(f.r, buf, at); err != nil {
			return 0, nil, err
		}
		address := getUint(buf)
		if address == 0 {
			return node, steps[i:], nil
		}
		if address > uint64(l.lastNode) {
			return 0, nil, l.errNoSuchNode(at, address)
		}
		node = uint32(address)
	}
	return node, nil, nil
}

// plan is descend for a key that is to be added. It checks that there is room.
func (f *File) plan(steps []uint32) (node uint32, rest []uint32, err error) {
	l := &f.layout
	if !f.allows(steps) {
		return 0, nil, format.Wrap(fmt.Errorf("a key must have %d to %d steps, each below %d; this one has %d", l.MinSteps, l.MaxSteps, l.Degree, len(steps)))
	}
	if node, rest, err = f.descend(steps); err != nil {
		return 0, nil, err
	}
	last := uint64(l.lastNode) + uint64(len(rest))
	if len(rest) > 0 && (last > math.MaxUint32 || last>>(8*l.AddressBytes) != 0) {
		return 0, nil, format.Wrap(fmt.Errorf("%w: node %d has no %d-byte address", ErrFull, last, l.AddressBytes))
	}
	return node, rest, nil
}

// extend appends a chain of nodes below node and returns the last. They are
// written blank, then counted in the head, and only then linked from the top.
func (f *File) extend(node uint32, steps []uint32) (uint32, error) {
	if len(steps) == 0 {
		return node, nil
	}
	l := &f.layout
	first, last := l.lastNode+1, l.lastNode+uint32(len(steps))
	blank := make([]byte, l.nodeSize)
	for i := range steps {
		if err := f.writeAt(blank, l.nodeAt(first+uint32(i))); err != nil {
			return 0, err
		}
	}
	if err := f.writeAt(binary.BigEndian.AppendUint32(nil, last), atLastNode); err != nil {
		return 0, err
	}
	l.lastNode = last
	address := make([]byte, l.AddressBytes)
	for i, step := range steps {
		child := first + uint32(i)
		putUint(address, uint64(child))
		if err := f.writeAt(address, l.childAt(node, step)); err != nil {
			return 0, err
		}
		node = child
	}
	return node, nil
}

func (f *File) writeAt(b []byte, offset int64) error {
	w, ok := f.r.(io.WriterAt)
	if !ok {
		return format.Wrap(errors.New("the file is open for reading only"))
	}
	_, err := w.WriteAt(b, offset)
	return format.Wrap(err)
}
