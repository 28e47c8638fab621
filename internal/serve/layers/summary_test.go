package layers

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSummary(t *testing.T) {
	for content, want := range map[string]string{
		"ねこ\t猫\t名詞\nかお\t(^^)\t顔文字\n": "jpserve: f: google-ime, 1 entry\njpserve: f: skipped 1 entry, the first on line 2: a shortcut, a face or a suppressed word is no reading\n",
		"猫\n犬\n":        "jpserve: f: words, 2 entries\njpserve: f: warning: no entry has a reading, so the file only places the spaces of the mode longest\n",
		`{"謎": "θøŋ€"}`: "jpserve: f: json, 1 entry\njpserve: f: warning: no entry has a reading in kana or Japanese IPA; the values come out only in the format ipa, as they are\n",
	} {
		path := filepath.Join(t.TempDir(), "f")
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		s, err := Take(path, "")
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		if s.Print(&out, "f"); out.String() != want {
			t.Errorf("got %q", &out)
		}
		s.Release()
	}
}
