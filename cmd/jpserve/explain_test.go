package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

func TestExplainGivesRivalsAndTheFateOfUsersWords(t *testing.T) {
	words := filepath.Join(t.TempDir(), "words.tsv")
	if err := os.WriteFile(words, []byte("十三\tじゅうそう\n犬\tぽち\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	var out, errs bytes.Buffer
	if status := run(process{t.Context(), nil, &out, &errs}, []string{"explain", "--trie", words, "十三人と犬で辛い鍋🍣"}); status != exitOK {
		t.Fatalf("status %d: %s", status, &errs)
	}
	for _, want := range []string{
		`your 十三 → じゅうそう, in dictionary 1: here it is a piece of a number`, `犬  ポチ  \S+  trie\n    your 犬 → ぽち.*took effect`,
		`辛い  カライ  形容詞,自立  \w+  0\.\d\d\n    not 辛い ツライ  \d\.\d behind: word .*, context \+.*, most of all 鍋`, `🍣  \(unread\)`,
	} {
		if !regexp.MustCompile(want).Match(out.Bytes()) {
			t.Errorf("nothing matches %s in\n%s", want, &out)
		}
	}
}
