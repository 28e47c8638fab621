package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/formats/trieff"
	"github.com/jpserve/jpserve/jpnt"
)

func numbered(n int) (entries []jpnt.Entry) {
	for i := range n {
		entries = append(entries, jpnt.Entry{Key: fmt.Sprintf("語%03d", i), Value: fmt.Sprintf("go%d", i)})
	}
	return entries
}

// A crash leaves a file at its full size, with zeros for what did not reach the disk.
func TestZeroedEndIsAnError(t *testing.T) {
	for _, to := range targets() {
		for _, kept := range []int{20, 50, 51, 90} { // percent
			path := to.write(t, t.TempDir(), numbered(200))
			damaged, _ := filepath.Glob(path + "*")
			file := damaged[kept%len(damaged)] // or the sidecar
			content, _ := os.ReadFile(file)
			clear(content[len(content)*kept/100:])
			if err := os.WriteFile(file, content, 0o600); err != nil {
				t.Fatal(err)
			}
			if d, err := formats.ReadFile(path, formats.ReadOptions{}); err == nil {
				t.Errorf("%s with %d%% left is read, with %d keys", filepath.Base(file), kept, len(d.Entries))
			}
		}
	}
	for _, content := range []string{"猫,ねこ\n犬,\x00", "猫,ねこ\n" + strings.Repeat("\x00", 99) + "犬,いぬ\n"} {
		if _, err := formats.ReadFile(save(t, "a.csv", content), formats.ReadOptions{}); err == nil || !strings.Contains(err.Error(), "line 2: NUL") {
			t.Errorf("%.20q: got %v", content, err)
		}
	}
}

func TestEditedTRIEFFIsNotTakenForDamaged(t *testing.T) {
	path := filepath.Join(t.TempDir(), "d.trieff")
	d, err := trieff.CreateDictionary(path, trieff.Header{Degree: 4, AddressBytes: 4, DataBytes: 4, MaxSteps: 64})
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range numbered(100) {
		err = d.Add(e.Key, "")
	}
	for _, e := range numbered(100)[50:] {
		_, err = d.Delete(e.Key)
	}
	if err != nil || d.Close() != nil {
		t.Fatal(err)
	}
	if got := open(t, path); len(got.Entries) != 50 || len(got.Notes) > 0 {
		t.Errorf("got %d keys, with the notes %q", len(got.Entries), got.Notes)
	}
}
