package naist

import (
	"strings"
	"testing"
)

// tiny is a dictionary whose one surface is the byte 0x01.
func tiny() []byte {
	b := make([]byte, headerSize)
	le.PutUint32(b[4:], version)
	le.PutUint32(b[24:], 5*unitSize)
	le.PutUint32(b[28:], tokenSize)
	for _, v := range []int32{1, 0, 0, 0, 0, 0, 4, 1, -2, 4, 7 | 8<<16, 9 << 16, 0, 0} {
		b = le.AppendUint32(b, uint32(v))
	}
	return append(b, "名詞,一般,*,*,*,*,橋,ハシ,ハシ,2/2,C3\x00"...)
}

func TestParse(t *testing.T) {
	got, err := parse(tiny())
	want := Entry{"\x01", 7, 8, 9, "名詞,一般", "*", "*", "橋", "ハシ", "ハシ", "2/2", "C3"}
	if err != nil || len(got) != 1 || got[0] != want {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	if _, err := parse(tiny()[:90]); err == nil || !strings.Contains(err.Error(), "shorter") {
		t.Errorf("a cut file gave %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(tiny())
	f.Fuzz(func(t *testing.T, b []byte) {
		if entries, err := parse(b); err != nil && len(entries) > 0 {
			t.Errorf("both entries and the error %v", err)
		}
	})
}
