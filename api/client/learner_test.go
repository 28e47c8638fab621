package client_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/client"
	"github.com/jpserve/jpserve/api/wire"
)

func TestALearnersOptionsAndWordsCrossTheWire(t *testing.T) {
	const text = "鼻で猫が食べた"
	c, o := connect(t, handler(api.Config{})), client.Options{Format: "anki", KnownWords: []string{"猫", "食べる"}, Detail: true}
	whole, err := c.Phonemes(t.Context(), text, o)
	if err != nil || whole.Phonemes != "鼻[はな]で猫が食べた" {
		t.Fatalf("got %+v, %v", whole, err)
	}
	nose, particle, ate := whole.Words[0], whole.Words[1], whole.Words[4]
	if nose.Accent != (wire.Accent{Valid: true}) || particle.Accent.Valid || ate.Accent.Nucleus != 2 || ate.Lemma != "食べる" || ate.LemmaReading != "たべる" ||
		!slices.Equal(ate.Furigana.List(), []wire.FuriganaPart{{Text: "食", Reading: "た"}, {Text: "べた"}}) {
		t.Errorf("got %+v", whole.Words)
	}
	var streamed []wire.Word
	for result, err := range c.Stream(t.Context(), strings.NewReader(text), o) {
		if streamed = append(streamed, result.Words...); err != nil {
			t.Error(err)
		}
	}
	if !slices.Equal(streamed, whole.Words) {
		t.Errorf("a stream gave %+v", streamed)
	}
}
