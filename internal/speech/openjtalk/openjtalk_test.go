package openjtalk

import "testing"

func TestWiden(t *testing.T) {
	const ascii, wide = "Qx-Zk 'a' \"b\"~`\\!", "Ｑｘ−Ｚｋ　’ａ’　”ｂ”〜‘￥！"
	if got := Widen(ascii + "猫"); got != wide+"猫" {
		t.Errorf("widened to %s", got)
	}
	if got, differs := Narrow(wide); got != ascii || !differs {
		t.Errorf("narrowed to %s, %v", got, differs)
	}
	if _, differs := Narrow("Ｎｅｗ　Ｙｏｒｋ！"); differs {
		t.Error("normalising narrows full-width twins already")
	}
}

func TestCounting(t *testing.T) {
	c := Counting{Two: []string{"フュ"}, One: []string{"キィ"}}
	const kana = "フュージョンキィ" // theirs: フ ュ ー ジョ ン キィ; ours: フュ ー ジョ ン キ ィ
	for theirs, ours := range []int{0, 1, 1, 2, 3, 4, 5, -1} {
		if got := c.Ours(kana, theirs); got != ours {
			t.Errorf("their %d is our %d, want %d", theirs, got, ours)
		}
	}
	for ours, theirs := range []int{0, 2, 3, 4, 5, 6, 6} {
		if got := c.Theirs(kana, ours); got != theirs {
			t.Errorf("our %d is their %d, want %d", ours, got, theirs)
		}
	}
}
