package jsonout

import (
	"math"
	"strings"
	"testing"
)

func TestWriter(t *testing.T) {
	var b strings.Builder
	j := New(&b)
	j.Object()
	j.Key("empty")
	j.Array()
	j.End()
	j.Key("\x1b\u009b\"\\\n\xff\ufffd音")
	j.Array()
	for _, f := range []float64{3, 0.25, 1e-7, 1e21, math.NaN()} {
		j.Float(f)
	}
	j.End()
	j.End()
	want := `{
  "empty": [],
  "\u001b\u009b\"\\\n\udcff` + "\ufffd" + `音": [
    3.0,
    0.25,
    1e-07,
    1e+21,
    null
  ]
}
`
	if err := j.Close(); err != nil || b.String() != want {
		t.Errorf("got %s, %v", &b, err)
	}
}
