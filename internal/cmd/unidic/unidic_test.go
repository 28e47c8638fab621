package unidic

import (
	"strings"
	"testing"
)

var cafe = "カフェ,1,2,10,名詞,普通名詞,一般,*" + strings.Repeat(",", 21) + `"1,0",C1,,,` + "\n"

func TestParse(t *testing.T) {
	want := Entry{Surface: "カフェ", Left: 1, Right: 2, Cost: 10, POS: "名詞,普通名詞,一般,*", Accent: "1,0", Chain: "C1"}
	for _, bad := range []string{"short,row\n", strings.Replace(cafe, "10", "ten", 1)} {
		var got Entry
		err := parse(strings.NewReader(cafe+bad), func(e Entry) { got = e })
		if got != want || err == nil || !strings.Contains(err.Error(), "line 2") {
			t.Errorf("before %q: got %+v, then %v", bad, got, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(cafe)
	f.Fuzz(func(t *testing.T, text string) {
		_ = parse(strings.NewReader(text), func(e Entry) {
			if strings.Count(e.POS, ",") < 3 {
				t.Errorf("%q has fewer than four levels", e.POS)
			}
		})
	})
}
