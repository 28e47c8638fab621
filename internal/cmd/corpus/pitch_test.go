package corpus

import "testing"

func TestAgreed(t *testing.T) {
	first, second := ParsePitch("^ア]メガ#フ]ッテイマス$"), ParsePitch("ア'メガ/フ'ッテ/イマ'ス")
	for got, want := range map[string][2]int{
		"ア'メガ/フ'ッテイマ'_ス": {0, 2},
		"アメガ'/フ'ッテイマス":   {1, 2},
		"アメ'ガ/フ'ッテイマス":   {2, 2},
		"ユキ'ガ/フ'ッテイマス":   {0, 0},
	} {
		if faults, agreed := Agreed(first, second, ParsePitch(got)); [2]int{faults, agreed} != want {
			t.Errorf("%s: %d faults for %d falls, want %v", got, faults, agreed, want)
		}
	}
}

func TestSharedFalls(t *testing.T) {
	if shared, all := SharedFalls(ParsePitch("キョ'オワ/ア'メダ"), ParsePitch("コ'ンニチワ/ア'メダ")); shared != 2 || all != 4 {
		t.Errorf("got %d of %d, want 2 of 4", shared, all)
	}
}
