package bench

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/jpserve/jpserve/jpnt"
)

// writeTries writes the entries of the built-in trie, which it finds in cacheDir, to dir
// as a user's file of each version.
func writeTries(cacheDir, dir string) (v1, v2 string, err error) {
	found, _ := filepath.Glob(filepath.Join(cacheDir, "lexicon-*", "japanese.trie"))
	if len(found) != 1 {
		return "", "", fmt.Errorf("no built-in trie in %s", cacheDir)
	}
	trie, err := jpnt.Open(found[0])
	if err != nil {
		return "", "", err
	}
	defer trie.Close()
	entries, err := trie.Entries()
	if err != nil {
		return "", "", err
	}
	v1, v2 = filepath.Join(dir, "v1.trie"), filepath.Join(dir, "v2.trie")
	return v1, v2, errors.Join(jpnt.WriteFile(v1, entries, jpnt.V1), jpnt.WriteFile(v2, entries, jpnt.V2))
}
