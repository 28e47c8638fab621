package trieff

import (
	"encoding/hex"
	"fmt"
	"io"
	"strconv"

	"github.com/jpserve/jpserve/formats/internal/jsonout"
	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Dump writes any valid file as one JSON object, with its data in hexadecimal.
// Keys are text if all of them spell text, and otherwise steps such as "3,0,2".
// It needs no sidecar, and writes nothing for an invalid file.
func Dump(w io.Writer, trie []byte) error {
	m, err := load(trie)
	if err != nil {
		return err
	}
	if _, err := m.count(); err != nil {
		return err
	}
	var key []byte
	allText := true
	err = m.walk(func(steps []uint32, _ []byte) error {
		if allText {
			key, allText = m.appendKey(key[:0], steps)
		}
		return nil
	})
	if err != nil {
		return err
	}
	j := jsonout.New(w)
	j.Object()
	err = m.walk(func(steps []uint32, data []byte) error {
		if allText {
			key, _ = m.appendKey(key[:0], steps)
		} else {
			key = appendNumbers(key[:0], steps)
		}
		j.Key(string(key))
		j.String(hex.EncodeToString(data))
		return nil
	})
	if err != nil {
		return err
	}
	j.End()
	return j.Close()
}

func appendNumbers(dst []byte, steps []uint32) []byte {
	for i, step := range steps {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = strconv.AppendUint(dst, uint64(step), 10)
	}
	return dst
}

// Property is a Name and a Value, one line of a description.
type Property = wire.Property

// Describe checks a file, without its sidecar, and lists facts about it for
// people to read.
func Describe(trie []byte) ([]Property, error) {
	m, err := load(trie)
	if err != nil {
		return nil, err
	}
	keys, err := m.count()
	if err != nil {
		return nil, err
	}
	alphabet := "none"
	if m.Alphabet != "" {
		alphabet = wire.Quote(m.Alphabet)
	}
	return []Property{
		{Name: "keys", Value: strconv.Itoa(keys)},
		{Name: "nodes", Value: strconv.FormatInt(m.nodes(), 10)},
		{Name: "spare nodes", Value: strconv.FormatInt((int64(len(trie))-m.end())/m.nodeSize, 10)},
		{Name: "node layout", Value: fmt.Sprintf("%d addresses of %d bytes, %d bytes of data", m.Degree, m.AddressBytes, m.DataBytes)},
		{Name: "key steps", Value: fmt.Sprintf("%d to %d", m.MinSteps, m.MaxSteps)},
		{Name: "alphabet", Value: alphabet},
	}, nil
}
