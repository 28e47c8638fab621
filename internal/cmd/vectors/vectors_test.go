package vectors

import (
	"encoding/binary"
	"testing"
)

// tiny has three vectors, and a key for the last: spaCy's documented hash of "coffee".
func tiny() (matrix, keys, names []byte) {
	matrix, _ = binary.Append([]byte("{'descr': '<f4', 'fortran_order': False, 'shape': (3, 2), }\n"), binary.LittleEndian, []float32{2, 0, 0, 1, 3, 0.1})
	keys = append(binary.BigEndian.AppendUint64([]byte{0xDF, 0, 0, 0, 1, 0xCF}, 3197928453018144401), 2)
	return matrix, keys, []byte(`["tea", "coffee"]`)
}

func TestClasses(t *testing.T) {
	v, err := parse(tiny())
	if err != nil || len(v.Words) != 1 || v.Words["coffee"].Row != 2 {
		t.Fatalf("got %v, %v", v, err)
	}
	if c := v.Classes(2, 4); c[0]/4 != c[2]/4 || c[0]/4 == c[1]/4 || c[0] == c[2] {
		t.Errorf("the classes are %v", c)
	}
}

func FuzzParse(f *testing.F) {
	matrix, keys, names := tiny()
	f.Add(matrix, keys)
	f.Fuzz(func(t *testing.T, matrix, keys []byte) {
		if v, err := parse(matrix, keys, names); err == nil && len(v.Words) > 0 && v.Words["coffee"].Row >= len(v.Rows) {
			t.Error("a word has no vector")
		}
	})
}
