package lexicon

import (
	"encoding/binary"
	"errors"
	"unsafe"

	"github.com/jpserve/jpserve/internal/lexicon/prefix"
)

// section is one array of an image, seen as bytes.
type section struct {
	bytes []byte
	set   func([]byte)
}

func sectionOf[S ~[]T, T any](s *S) section {
	size := int(unsafe.Sizeof(*new(T)))
	return section{
		bytes: unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(*s))), len(*s)*size),
		set:   func(b []byte) { *s = unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(b))), len(b)/size) },
	}
}

// sections lists the arrays of an image, in order. It starts with their lengths in
// bytes, together so that opening it touches one page. Each is then stored as it is in
// memory, padded to a multiple of eight. So an image is for machines of one byte order.
func (l *Lexicon) sections() []section {
	return []section{
		sectionOf(&l.Grammar), sectionOf(&l.Codes), sectionOf(&l.StandIns), sectionOf(&l.charOf), sectionOf(&l.Usual), sectionOf(&l.Chars),
		sectionOf(&l.Matrix), sectionOf(&l.Records), sectionOf(&l.Morae),
		sectionOf(&l.indexes[0]), sectionOf(&l.indexes[1]),
	}
}

const align = 8

// Image returns l in the form that [FromImage] takes, in pieces that are to be joined. They borrow from l.
func (l *Lexicon) Image() [][]byte {
	pieces := make([][]byte, 1)
	for _, s := range l.sections() {
		pieces[0] = binary.NativeEndian.AppendUint64(pieces[0], uint64(len(s.bytes)))
		pieces = append(pieces, s.bytes, make([]byte, -len(s.bytes)&(align-1)))
	}
	return pieces
}

var errImage = errors.New("lexicon: the image is cut short")

// FromImage returns the lexicon whose arrays are in image, which it borrows. It
// checks their bounds but not their contents: the caller vouches for those.
func FromImage(image []byte) (*Lexicon, error) {
	l := new(Lexicon)
	sections := l.sections()
	if len(image) < align*len(sections) || len(image)%align != 0 {
		return nil, errImage
	}
	rest := image[align*len(sections):]
	for i, s := range sections {
		size := binary.NativeEndian.Uint64(image[align*i:])
		if size > uint64(len(rest)) {
			return nil, errImage
		}
		s.set(rest[:size])
		rest = rest[(size+align-1)&^(align-1):]
	}
	return l, l.openIndexes()
}

func (l *Lexicon) openIndexes() error {
	var errs [2]error
	l.BySurface, errs[0] = prefix.FromImage(l.indexes[0])
	l.ByReading, errs[1] = prefix.FromImage(l.indexes[1])
	return errors.Join(errs[:]...)
}
