package jpnt

import (
	"encoding/binary"
	"errors"
	"slices"
	"unicode/utf8"
)

// A JPHO file is the magic, u16 1, u16 0, a u32 count, and for each entry the
// key and the value, each after its length as a varint.
const jphoHeaderSize = 12

func loadJPHO(b []byte) (*Trie, error) {
	entries, offsets, err := parseJPHO(b)
	if err != nil {
		return nil, err
	}
	image, err := Build(entries, V2)
	if dup, ok := errors.AsType[*EntryError](err); ok {
		hasKey := func(e Entry) bool { return e.Key == dup.Key }
		after := slices.IndexFunc(entries, hasKey) + 1
		return nil, damaged(offsets[after+slices.IndexFunc(entries[after:], hasKey)], "the key %.40q occurs twice", dup.Key)
	} else if err != nil {
		return nil, err
	}
	t, err := Load(image)
	if err != nil {
		return nil, err
	}
	t.info.Format, t.info.Version, t.info.Size = MagicJPHO, V1, len(b)
	return t, nil
}

// parseJPHO returns the entries and the offset of each.
func parseJPHO(b []byte) (entries []Entry, offsets []int, err error) {
	if len(b) < jphoHeaderSize {
		return nil, nil, damaged(len(b), "the file ends inside its header")
	}
	if version := binary.LittleEndian.Uint16(b[4:]); version != 1 {
		return nil, nil, damaged(4, "JPHO version %d is not supported; 1 is", version)
	}
	count := binary.LittleEndian.Uint32(b[8:])
	if uint64(count) > uint64(len(b)-jphoHeaderSize)/2 {
		return nil, nil, damaged(8, "%d entries cannot fit in a file of %d bytes", count, len(b))
	}
	text, at := string(b), jphoHeaderSize
	for range count {
		offsets = append(offsets, at)
		var pair [2]string
		for i := range pair {
			length, size := binary.Uvarint(b[at:])
			if size <= 0 || length > uint64(len(b)-at-size) {
				return nil, nil, damaged(at, "entry %d of %d runs past the end of the file", len(offsets), count)
			}
			pair[i] = text[at+size : at+size+int(length)]
			if !utf8.ValidString(pair[i]) {
				return nil, nil, damaged(at+size, "entry %d is not valid UTF-8", len(offsets))
			}
			at += size + int(length)
		}
		entries = append(entries, Entry{pair[0], pair[1]})
	}
	if at < len(b) {
		return nil, nil, damaged(at, "%d bytes follow the last entry", len(b)-at)
	}
	return entries, offsets, nil
}
