package builtin

import (
	"log/slog"
	"testing"
)

func TestTrieKeysCountsTheTrie(t *testing.T) {
	d, err := Open("", slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	trie, err := d.Trie(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if info := trie.Info(); info.Values+info.Markers != d.TrieKeys {
		t.Errorf("TrieKeys is %d, and the trie has %+v", d.TrieKeys, info)
	}
}

func BenchmarkBuild(b *testing.B) {
	for b.Loop() {
		if err := build(func(int, ...[]byte) {}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkBuildTrie(b *testing.B) {
	for b.Loop() {
		if err := buildTrie(func(int, ...[]byte) {}); err != nil {
			b.Fatal(err)
		}
	}
}
