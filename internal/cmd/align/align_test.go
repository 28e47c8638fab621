package align

import (
	"strings"
	"testing"
)

func TestWord(t *testing.T) {
	for _, c := range [][4]string{
		{"学校", "ガッコウ", "ガッ コウ", "ガッコー"}, {"井上", "イノウエ", "イ ノウエ", "イノウエ"}, {"花火", "ハナビ", "ハナ ビ", "ハナビ"},
		{"霞ケ関", "カスミガセキ", "カスミ ガ セキ", "カスミガセキ"}, {"人々", "ヒトビト", "ヒト ビト", "ヒトビト"}, {"食べる", "ノム", "", ""},
	} {
		pieces := Word(c[0], c[1])
		var kana []string
		for _, p := range pieces {
			kana = append(kana, p.Kana)
		}
		if got := strings.Join(kana, " "); got != c[2] || Spoken(pieces) != c[3] {
			t.Errorf("%s: got %s, spoken %s", c[0], got, Spoken(pieces))
		}
	}
}
