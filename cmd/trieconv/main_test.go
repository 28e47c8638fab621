package main

import (
	"os"
	"strings"
	"sync"
	"testing"
)

// step is a command line, with the status, output and a piece of the messages that it must give.
type step struct {
	args     string
	status   int
	out, err string
}

func play(t *testing.T, files map[string]string, steps []step) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, s := range steps {
		args := strings.Fields(s.args)
		for i, arg := range args {
			args[i] = strings.ReplaceAll(arg, `""`, "")
		}
		var stdout, stderr strings.Builder
		status := run(args, &stdout, &stderr)
		if status != s.status || stdout.String() != s.out || !strings.Contains(stderr.String(), s.err) {
			t.Errorf("trieconv %s: status %d, output %q, messages %q; want %d, %q, %q", s.args, status, &stdout, &stderr, s.status, s.out, s.err)
		}
	}
}

func TestBuild(t *testing.T) {
	play(t, map[string]string{
		"a.json":    `{"猫": "bjoː", "犬": "inɯ", "": "x", "書いた": "kept"}`,
		"b.csv":     "単語,読み,アクセント\n猫,ネコ,1\n犬,,\n書く,カク,1\n",
		"words.txt": "猫\n鳥\n",
		"bad.csv":   "猫,ネ子\n",
		"go.tsv":    "行う\tオコナウ\n行く\tイク\n",
		"open.csv": "開く,1,1,9,動詞,自立,*,*,五段・カ行イ音便,基本形,開く,アク,アク\n開く,1,1,1,動詞,自立,*,*,五段・カ行イ音便,基本形,開く,ヒラク,ヒラク\n" +
			"ふぐ,1,1,1,名詞,一般,*,*,*,*,ふぐ,フグ,フグ\n",
		"odd.json": `{"猫": "猫"}`,
	}, []step{
		{"build -o d.trie --words words.txt a.json b.csv", 0, "", "1 key replaced"},
		{"lookup d.trie 猫", 0, "neko\n", ""},
		{"lookup d.trie 犬", 0, "inɯ\n", ""},
		{"lookup d.trie 鳥", 0, "\n", "word marker"},
		{`lookup d.trie ""`, 0, "x\n", ""},
		{"lookup d.trie 書", 1, "", "not found"},
		{"lookup d.trie --match prefix 書", 0, "書いた\tkept\n書く\tkakɯ\n", ""},
		{"lookup d.trie --match longest 猫が", 0, "猫\tneko\n", ""},
		{"verify d.trie", 0, "d.trie: ok: jpnt, 6 keys (5 values, 1 word marker)\n", ""},
		{"build -o k.trie --readings kana --conjugate a.json b.csv", 0, "", "inflected forms added"},
		{"lookup k.trie 猫", 0, "ネ'コ\n", ""},
		{"lookup k.trie 書きます", 0, "カキマ'ス\n", ""},
		{"lookup k.trie 書いた", 0, "kept\n", ""},
		{"build -o i.trie --conjugate b.csv", 0, "", "--readings kana keeps accents"},
		{"lookup i.trie 書いた", 0, "kaita\n", ""},
		{"build -o g.trie --conjugate go.tsv open.csv", 0, "", ""},
		{"lookup g.trie 行った", 0, "itːa\n", ""},
		{"lookup g.trie 開いた", 0, "çiɾaita\n", ""},
		{"lookup g.trie ふいだ", 1, "", ""},
		{"build -o o.trie odd.json", 0, "", "neither kana nor IPA"},
		{"build -o d.trie bad.csv", 1, "", `bad.csv: the reading "ネ子" of "猫"`},
		{"build -o d.trie missing.csv", 1, "", "missing.csv"},
		{"lookup d.trie 猫", 0, "neko\n", ""},
	})
}

func TestConvertAndCompare(t *testing.T) {
	play(t, map[string]string{
		"a.json":   `{"猫": "ネ'コ", "犬": ""}`,
		"b.tsv":    "猫\tneko\n鳥\ttoɾi\n",
		"doc.json": `{"a": [1]}`,
		"cut.trie": "JPNT\x02",
	}, []step{
		{"convert a.json a.trie --jpnt-version 1", 0, "", "wrote a.trie: 2 keys"},
		{"info a.trie --json", 0, `{"format":"jpnt","version":1,"bytes":76,"dictionary":true,"keys":2,"values":1,"markers":1}` + "\n", ""},
		{"info b.tsv", 0, "format:   tsv\nencoding: utf-8\nbytes:    19\nkeys:     2\nvalues:   2\nmarkers:  0\n", ""},
		{"convert a.trie a.bin --to packr --rice", 0, "", ""},
		{"diff a.json a.bin", 0, "", ""},
		{"dump a.bin", 0, "{\n  \"犬\": \"\",\n  \"猫\": \"ネ'コ\"\n}\n", ""},
		{"diff a.bin b.tsv", 1, "- \"犬\": \"\"\n- \"猫\": \"ネ'コ\"\n+ \"猫\": \"neko\"\n+ \"鳥\": \"toɾi\"\n", "1 removed, 1 added, 1 changed"},
		{"dump doc.json", 0, `{"a":[1]}` + "\n", "not a dictionary"},
		{"convert doc.json doc.trie", 1, "", "not a dictionary"},
		{"verify cut.trie", 1, "", "cut.trie: jpnt: byte 5"},
	})
}

func TestEdit(t *testing.T) {
	play(t, map[string]string{"a.json": `{"猫": "neko", "犬": ""}`}, []step{
		{"convert a.json a.trieff", 0, "", ""},
		{"add a.trieff 犬 inɯ", 0, "", ""},
		{"add a.trieff 小鳥", 0, "", "rewrote a.trieff"},
		{"delete a.trieff 猫", 0, "", ""},
		{"delete a.trieff 猫", 1, "", "not found"},
		{"dump a.trieff", 0, "{\n  \"小鳥\": \"\",\n  \"犬\": \"inɯ\"\n}\n", ""},
		{"add a.json 鳥", 2, "", "only a .trieff file"},
	})
	var editors sync.WaitGroup
	for _, key := range []string{"a", "b", "c", "小", "鳥", "犬犬"} {
		editors.Go(func() { run([]string{"add", "a.trieff", key}, new(strings.Builder), new(strings.Builder)) })
	}
	editors.Wait()
	var out strings.Builder
	if run([]string{"verify", "a.trieff"}, &out, &out); !strings.Contains(out.String(), "8 keys") {
		t.Errorf("after edits at once: %s", &out)
	}
}

func TestWrongUsage(t *testing.T) {
	play(t, nil, []step{
		{"", 2, "", "--help"},
		{"build -o a.trie", 2, "", "nothing to build from"},
		{"build a.json", 2, "", "--output"},
		{"convert a.json a.xyz", 2, "", ".trie .trp"},
		{"convert a.json a.trie --from xyz", 2, "", "jpnt, jpho"},
		{"convert a.json a.trie --to words", 2, "", "cannot write"},
		{"convert a.json a.trie --rice", 2, "", "packr"},
		{"convert a.json a.trie --jpnt-version 3", 2, "", "--jpnt-version"},
		{"dump a.csv --encoding latin1", 2, "", "shift_jis"},
		{"dump a.csv --delimiter ab", 2, "", "one character"},
		{"dump a.csv --columns 0,1", 2, "", "no column 0"},
	})
}

func TestHelpAndVersion(t *testing.T) {
	for args, want := range map[string]string{"--help": "convert", "build --help": "--conjugate", "--version": "trieconv "} {
		var stdout, stderr strings.Builder
		if status := run(strings.Fields(args), &stdout, &stderr); status != 0 || !strings.Contains(stdout.String(), want) || stderr.Len() > 0 {
			t.Errorf("%s: status %d, output %q, messages %q", args, status, &stdout, &stderr)
		}
	}
}
