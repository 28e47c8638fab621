package triepack

import (
	"encoding/hex"
	"fmt"
	"io"
	"strconv"

	"github.com/jpserve/jpserve/formats/internal/jsonout"
	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Dump writes any valid file as one JSON object, with blobs in hexadecimal.
// It writes nothing for an invalid file.
func Dump(w io.Writer, data []byte) error {
	f, err := openVerified(data)
	if err != nil {
		return err
	}
	j := jsonout.New(w)
	j.Object()
	err = f.walk(func(key []byte, rank uint64) error {
		j.Key(string(key))
		dumpValue(j, f.slotAt(rank).value())
		return nil
	})
	if err != nil {
		return err
	}
	j.End()
	return j.Close()
}

func dumpValue(j *jsonout.Writer, v Value) {
	switch v := v.(type) {
	case Null:
		j.Null()
	case Bool:
		j.Bool(bool(v))
	case Int:
		j.Int(int64(v))
	case Uint:
		j.Uint(uint64(v))
	case Float32:
		j.Float(float64(v))
	case Float64:
		j.Float(float64(v))
	case String:
		j.String(string(v))
	case Blob:
		j.String(hex.EncodeToString(v))
	}
}

// Property is a Name and a Value, one line of a description.
type Property = wire.Property

// Describe checks a file and lists facts about it for people to read.
func Describe(data []byte) ([]Property, error) {
	f, err := openVerified(data)
	if err != nil {
		return nil, err
	}
	return []Property{
		{Name: "version", Value: fmt.Sprintf("%d.%d", data[atMajor], data[atMinor])},
		{Name: "keys", Value: strconv.Itoa(f.Len())},
		{Name: "symbols", Value: fmt.Sprintf("%d of %d bits", len(f.symbols), f.codeBits)},
		{Name: "trie bytes", Value: strconv.FormatUint((f.store-f.trie+7)/8, 10)},
		{Name: "value store bytes", Value: strconv.FormatUint((f.end-f.store+7)/8, 10)},
	}, nil
}
