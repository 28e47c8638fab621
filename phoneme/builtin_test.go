package phoneme_test

import (
	"path/filepath"
	"testing"

	"github.com/jpserve/jpserve/phoneme"
)

func TestOnlyLongestCompilesTheBuiltinTrie(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles a cache of its own")
	}
	dir := t.TempDir()
	c, err := phoneme.New(phoneme.Config{CacheDir: dir})
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	compiled := func() bool {
		found, _ := filepath.Glob(filepath.Join(dir, "*", "japanese.trie"))
		return len(found) > 0
	}
	if expect(t, c, kana, `猫 => ネコ`); c.BuiltinKeys() == 0 || compiled() {
		t.Errorf("after context mode, the trie has %d keys, and compiled is %v", c.BuiltinKeys(), compiled())
	}
	if expect(t, c, phoneme.Options{Mode: phoneme.ModeLongest}, `猫 => neko`); !compiled() {
		t.Error("the trie is not in the cache")
	}
}
