package phoneme_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/jpserve/jpserve/phoneme"
)

var longest = phoneme.Options{Mode: phoneme.ModeLongest}

func TestLongestBuiltin(t *testing.T) {
	expect(t, converter(t), longest, `
		食べた => tabeta
		行きました => ikimaɕita
		読んで => joɴde
		高かった => takakatːa
		私は橋を渡った => ɰᵝataɕi ɰᵝa haɕi o ɰᵝatatːa
		健太「けんた」はバカ => keɴta ɰᵝa baka`)
	expect(t, converter(t), phoneme.Options{Mode: phoneme.ModeLongest, Format: phoneme.FormatKana}, `学校へ行きました。 => ガッコーエイキマシタ。`)
}

func TestLongestWithoutBuiltin(t *testing.T) {
	bare, err := phoneme.New(phoneme.Config{NoBuiltinTrie: true})
	if err != nil {
		t.Fatal(err)
	}
	defer bare.Close()
	if bare.Builtin() != nil {
		t.Error("there is a built-in trie")
	}
	c := bare.With(trie(t, "猫", "neko", "猫舌", "nekoʥita", "は", "ha", "な", "na", "し", "ɕi", "はな", "", "好き", "ス'キ"))
	expect(t, c, longest, `
		猫舌猫 => nekoʥita neko
		猫は好き => neko wa sɯki
		はなし => hana ɕi
		猫なし => neko naɕi
		猫と犬、猫 => neko と犬、 neko
		猫 猫 => neko neko`)
	if diff := cmp.Diff([]phoneme.Unread{{Text: "と犬", Start: 1, End: 3}}, convert(t, c, "猫と犬、猫", longest).Unread); diff != "" {
		t.Error(diff)
	}
}
