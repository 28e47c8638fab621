// Package lexicontest makes tiny lexicons and dictionaries for tests.
package lexicontest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/jpnt"
)

// Source returns a lexicon of nouns, each given as "角 カド 100", in which connections cost nothing and unknown words much.
func Source(t testing.TB, words ...string) *source.Source {
	t.Helper()
	src := &source.Source{Classes: source.Classes{{}, {POS: speech.Noun}}, Matrix: make([]int16, 4)}
	for _, word := range words {
		e := source.Entry{Class: 1, Opinion: source.Opinion{GroupGap: source.Silent}}
		if _, err := fmt.Sscan(word, &e.Surface, &e.Spelled, &e.Cost); err != nil {
			t.Fatalf("%s: %v", word, err)
		}
		e.Spoken = e.Spelled
		src.Entries = append(src.Entries, e)
	}
	for s := source.Period; s < source.StandInEnd; s++ {
		src.Entries = append(src.Entries, source.Entry{Surface: string(rune(s)), Class: 1, Cost: 20000})
	}
	return src
}

// New compiles the [Source] of words.
func New(t testing.TB, words ...string) *lexicon.Lexicon {
	t.Helper()
	lex, _, err := lexicon.Compile(Source(t, words...))
	if err != nil {
		t.Fatal(err)
	}
	return lex
}

// Trie returns a dictionary of "key=value" entries. An empty value makes a word marker.
func Trie(t testing.TB, entries string) *jpnt.Trie {
	t.Helper()
	var list []jpnt.Entry
	for e := range strings.FieldsSeq(entries) {
		key, value, _ := strings.Cut(e, "=")
		list = append(list, jpnt.Entry{Key: key, Value: value})
	}
	file, err := jpnt.Build(list, jpnt.V2)
	if err != nil {
		t.Fatal(err)
	}
	trie, err := jpnt.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	return trie
}
