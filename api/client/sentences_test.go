package client_test

import (
	"io"
	"slices"
	"testing"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/client"
)

func TestStreamAnswersASentenceBeforeTheNextIsSent(t *testing.T) {
	text, model := io.Pipe()
	defer model.Close()
	fragments := []string{"**猫だ。", "**犬\xe3\x81", "\xa0。"} // the second stops inside a character
	go func() { _, _ = io.WriteString(model, fragments[0]) }()
	var got []client.Chunk
	options := client.Options{Format: "kana", Markup: "markdown", Split: "sentence", MaxLength: 1_000_000}
	for result, err := range connect(t, handler(api.Config{})).Stream(t.Context(), text, options) {
		if err != nil {
			t.Fatal(err)
		}
		if got = append(got, result.Chunks...); len(got) == 1 {
			for _, fragment := range fragments[1:] {
				_, _ = io.WriteString(model, fragment)
			}
		} else {
			model.Close()
		}
	}
	if want := []client.Chunk{{Start: 0, End: 5, Phonemes: "ネコダ。"}, {Start: 5, End: 10, Phonemes: "イヌダ。"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
