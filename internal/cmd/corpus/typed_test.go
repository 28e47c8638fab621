package corpus

import (
	"slices"
	"testing"
)

func TestTypedLabels(t *testing.T) {
	if got, want := Accepted("{アス|アシタ}ハ{イイ|ヨイ}"), []string{"アスハイイ", "アシタハイイ", "アスハヨイ", "アシタハヨイ"}; !slices.Equal(got, want) {
		t.Errorf("got %s", got)
	}
	if !slices.Equal(Typed("ワタシワ、ソーユーネー"), Typed("ワタシハソウイウネェ")) || slices.Equal(Typed("ココ"), Typed("コ")) {
		t.Error("it folds too little or too much")
	}
}
