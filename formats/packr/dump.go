package packr

import (
	"cmp"
	"io"
	"strconv"

	"github.com/jpserve/jpserve/formats/internal/jsonout"
	"github.com/jpserve/jpserve/formats/internal/wire"
)

// Dump writes any valid file as JSON: its value if it has exactly one, and
// otherwise an array of them. It writes nothing for an invalid file.
func Dump(w io.Writer, data []byte) error {
	s, err := scan(data, discard)
	if err != nil {
		return err
	}
	j := jsonout.New(w)
	if s.values != 1 {
		j.Array()
	}
	_, err = scan(data, func(e event) error {
		dumpEvent(j, e)
		return nil
	})
	if err != nil {
		return err
	}
	if s.values != 1 {
		j.End()
	}
	return j.Close()
}

func dumpEvent(j *jsonout.Writer, e event) {
	if e.value != nil && j.InObject() {
		j.Key(e.name)
	}
	switch v := e.value.(type) {
	case nil:
		j.End()
	case Array:
		j.Array()
	case Object:
		j.Object()
	case Null:
		j.Null()
	case Bool:
		j.Bool(bool(v))
	case Int:
		j.Int(int64(v))
	case Fixed16:
		j.Float(v.Float())
	case Fixed32:
		j.Float(v.Float())
	case String:
		j.String(string(v))
	case MAC:
		j.String(v.String())
	}
}

// Property is a Name and a Value, one line of a description.
type Property = wire.Property

// Describe checks a file and lists facts about it for people to read.
func Describe(data []byte) ([]Property, error) {
	s, err := scan(data, discard)
	if err != nil {
		return nil, err
	}
	return []Property{
		{Name: "version", Value: strconv.Itoa(version)},
		{Name: "wrapper", Value: cmp.Or(s.wrapper, "none")},
		{Name: "frames", Value: strconv.Itoa(s.frames)},
		{Name: "Rice frames", Value: strconv.Itoa(s.riceFrames)},
		{Name: "batches", Value: strconv.Itoa(s.batches)},
		{Name: "top-level values", Value: strconv.Itoa(s.values)},
	}, nil
}
