package formats_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/jpnt"
)

// The fixtures are what trieconv of commit ec86df9 made of source.json. Never write them again.
func TestReleasedDictionariesOpenWhole(t *testing.T) {
	const dir = "testdata/ec86df9"
	var want map[string]string
	source, err := os.ReadFile(filepath.Join(dir, "source.json"))
	if err == nil {
		err = json.Unmarshal(source, &want)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{
		"v1.trie", "v2.trie", "words.trp", "words.trieff", "words.tlbx", "plain.pkr", "rice.pkr", "words.json", "words.tsv", "words.csv",
	} {
		expectEntries(t, filepath.Join(dir, name), want)
	}
}

// Commit 7ce4b4b wrote the files above byte for byte, and these besides: exports of trieconv,
// the table of review, and the page's corrections. Never write them again.
func TestFilesOfTheSecondReleaseOpenWhole(t *testing.T) {
	exported := map[string]string{"今日中": "キョージュー", "小鳥遊": "タカ'ナシ", "百均": "ヒャッキン", "Ｃ＋＋": "シープラスプ'ラス"}
	for name, want := range map[string]map[string]string{
		"voicevox.json":    exported,
		"mecab.csv":        exported,
		"jpho.trie":        {"C++": "ɕiːpɯɾasɯpɯɾasɯ", "今日中": "kjoːʥɯː", "小鳥遊": "takanaɕi", "百均": "çjakːiɴ"},
		"details.trie":     {"沼る": "ぬまる", "紅葉": "くれは"},
		"review.tsv":       {"十分": "じゅうぶん", "市場": "いちば", "紅葉": "こうよう"},
		"corrections.json": {"橋": "ハシ'", "青空": "ア'オ/ソ'ラ"},
	} {
		expectEntries(t, filepath.Join("testdata/7ce4b4b", name), want)
	}
	d, err := formats.ReadFile("testdata/7ce4b4b/details.trie", formats.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	want := []jpnt.Entry{
		{Key: "沼る", Value: "ぬまる\t\t動詞,自立\t五段・ラ行\t"},
		{Key: "紅葉", Value: "くれは\t\t名詞,固有名詞,人名,名\t*\t\nこうよう\t\t名詞,一般\t*\t"},
	}
	if diff := cmp.Diff(want, d.Details); diff != "" {
		t.Errorf("details (-want +got):\n%s", diff)
	}
}

func expectEntries(t *testing.T, path string, want map[string]string) {
	t.Helper()
	d, err := formats.ReadFile(path, formats.ReadOptions{})
	if err != nil {
		t.Error(err)
		return
	}
	got := map[string]string{}
	for _, e := range d.Entries {
		got[e.Key] = e.Value
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", path, diff)
	}
}
