package diff

import (
	"strings"
	"testing"
)

func TestChangesAreGroupedBetweenSharedBorders(t *testing.T) {
	before := []word{{"私猫", 2, "シビョー"}, {"が", 3, "ガ"}, {"王", 4, "オウ"}, {"方", 5, "ホー"}}
	after := []word{{"私", 1, "ワタシ"}, {"猫", 2, "ネコ"}, {"が", 3, "ガ"}, {"王", 4, "オー"}, {"方", 5, "カタ"}}
	examples := map[change][]string{{"方", "ホー", "カタ"}: {"first"}}
	for _, ch := range changes(before, after) {
		examples[ch] = append(examples[ch], "second")
	}
	var out strings.Builder
	if write(&out, examples); out.String() != "2\t方\tホー → カタ\tfirst\n1\t私猫\tシビョー → ワタシネコ\tsecond\n" {
		t.Errorf("got %q", out.String())
	}
}
