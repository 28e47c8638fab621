package client_test

import (
	"path/filepath"
	"testing"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/client"
)

func TestWords(t *testing.T) {
	c, ctx := connect(t, handler(api.Config{UserDict: filepath.Join(t.TempDir(), "words.json")})), t.Context()
	expect := func(err error, want string) {
		t.Helper()
		if got, _ := c.Phonemes(ctx, "猫", kana); err != nil || got.Phonemes != want {
			t.Fatalf("got %q, %v; want %s", got.Phonemes, err, want)
		}
	}
	id, err := c.AddWord(ctx, client.NewWord{Surface: "猫", Pronunciation: "ミケ", AccentType: 1})
	expect(err, "ミケ")
	export, err := c.Words(ctx)
	expect(err, "ミケ")
	expect(c.UpdateWord(ctx, id, client.NewWord{Surface: "猫", Pronunciation: "タマ", WordType: "COMMON_NOUN"}), "タマ")
	expect(c.UpdateWord(ctx, id, client.NewWord{Surface: "猫", Pronunciation: "タマ", Priority: new(0)}), "ネコ")
	expect(c.ImportWords(ctx, export, true), "ミケ")
	expect(c.DeleteWord(ctx, id), "ネコ")
	if err := c.DeleteWord(ctx, id); err == nil {
		t.Error("a word was deleted twice")
	}
}
