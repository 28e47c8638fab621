package sudachi

import (
	"encoding/binary"
	"reflect"
	"testing"
)

// tiny is a dictionary of one word, 駅, which is its own only part.
func tiny() []byte {
	b := append(binary.LittleEndian.AppendUint64(nil, version), make([]byte, headerSize-8)...)
	b = append(b, 1, 0, 1, 'n', 0, 0, 0, 0, 0, 0) // one part of speech
	b = append(b, make([]byte, 2+2+4+4)...)       // no matrix and no trie
	b = append(b, 1, 0, 0, 0, 0, 0, 0, 0, 0xFE, 0xFF)
	b = binary.LittleEndian.AppendUint32(b, uint32(len(b)+4))
	b = append(b, 1, 0xC5, 0x99, 3, 0, 0, 0, 0, 0, 0, 0)
	return append(b, 2, 0xA8, 0x30, 0xAD, 0x30, 1, 0, 0, 0, 0, 0, 0)
}

func TestParse(t *testing.T) {
	b := tiny()
	got, err := parse(b)
	if want := []Word{{Surface: "駅", Reading: "エキ", POS: "n,,,,,", Cost: -2, Parts: []int{0}}}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	for n := range b {
		if _, err := parse(b[:n]); err == nil {
			t.Errorf("the first %d bytes were accepted", n)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(tiny())
	f.Fuzz(func(t *testing.T, b []byte) {
		words, _ := parse(b)
		for _, w := range words {
			for _, n := range append(w.Parts, w.Units...) {
				if n >= len(words) {
					t.Fatalf("part %d of %d words", n, len(words))
				}
			}
		}
	})
}
