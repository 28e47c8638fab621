package table

import "testing"

func TestSeek(t *testing.T) {
	const text = "# note\nア\nアイ\t1\nカ\n"
	for key, want := range map[string]string{"ァ": "ア", "ア": "ア", "アイ": "アイ\t1", "イ": "カ", "カ": "カ", "キ": ""} {
		if got := Seek(text, key); got != want {
			t.Errorf("Seek(%q) = %q, want %q", key, got, want)
		}
	}
}
