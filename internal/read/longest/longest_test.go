package longest

import (
	"log/slog"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/lexicon/lexicontest"
	"github.com/jpserve/jpserve/internal/read/userdict"
	"github.com/jpserve/jpserve/internal/speech"
)

// layer makes a dictionary of "key=value" entries. An empty value makes a word marker.
func layer(t *testing.T, entries string) *userdict.Layer {
	t.Helper()
	return userdict.Store{Log: slog.New(slog.DiscardHandler)}.NewLayer(lexicontest.Trie(t, entries))
}

const words = "東=higaɕi 東京=toːkʲoː 都=to 猫=ネコ 猫都= は=ha な=na"

func convert(t *testing.T, text string, layers ...*userdict.Layer) string {
	t.Helper()
	return string(New(nil).Append(t.Context(), nil, &speech.Utterance{Text: text}, nil, Options{Layers: layers}))
}

func TestAppend(t *testing.T) {
	base := layer(t, words)
	for text, want := range map[string]string{
		"東京都": "toːkʲoː to",    // the longest key
		"東犬猫": "higaɕi 犬 neko", // what starts no key stays, and kana become IPA
		"猫都":  "nekoto",        // a marker makes one word of the keys inside it
		"猫は":  "neko wa",       // は alone is the particle
		"はな":  "hana",          // single kana spell a word
	} {
		if got := convert(t, text, base); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
	if got := convert(t, "東京東", base, layer(t, "東=azɯma")); got != "toːkʲoː azɯma" {
		t.Errorf("a later layer must win at the same length alone: got %q", got)
	}
}

func TestIndexAgreesWithTrie(t *testing.T) {
	layers := []*userdict.Layer{layer(t, words), layer(t, "京都=kʲoːto なは=")}
	random, chars := rand.New(rand.NewPCG(1, 2)), []rune("東京都猫はな犬 a")
	var text, want strings.Builder
	for range 500 {
		line := make([]rune, random.IntN(12))
		for i := range line {
			line[i] = chars[random.IntN(len(chars))]
		}
		text.WriteString(string(line) + "\n")
		want.WriteString(convert(t, string(line), layers...) + "\n")
	}
	m := New(nil)
	if !m.Indexed(layers, text.Len()) {
		t.Fatal("the layers have no index")
	}
	if got := string(m.AppendLines(t.Context(), nil, text.String(), layers)); got != want.String() {
		t.Errorf("got %q, want %q", got, want.String())
	}
}
