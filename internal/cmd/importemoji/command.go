// Package importemoji makes the table of emoji: those of Unicode's emoji-test.txt, with
// their Japanese names from CLDR, read by package phoneme.
package importemoji

import (
	"context"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/read/symbol"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/phoneme"
)

const heading = `# Emoji and their Japanese names, from Unicode's emoji-test.txt and CLDR's annotations.
# Columns: emoji, without variation selectors and skin tones; name; its accent phrases as spoken, with ' after
# the nucleus; the same as spelled. The last three are empty for an emoji that is newer than the names.
# Written by internal/cmd/importemoji; do not edit, but correct a reading in emoji-words.tsv.
`

// Command is "maintain import emoji".
type Command struct{}

// Run writes the table.
func (Command) Run(from *files.Sources) error {
	words := files.Data("symbol/emoji-words.tsv")
	emoji, err := readEmoji(filepath.Join(from.Unicode, "emoji", "emoji-test.txt"))
	if err != nil {
		return err
	}
	names := map[string]string{}
	for _, kind := range []string{"annotations", "annotationsDerived"} {
		if err := readNames(names, filepath.Join(from.Unicode, "cldr", "common", kind, "ja.xml")); err != nil {
			return err
		}
	}
	overrides, err := readWords(words)
	if err != nil {
		return err
	}
	converter, err := phoneme.New(phoneme.Config{})
	if err != nil {
		return err
	}
	defer converter.Close()
	text := heading
	for _, e := range emoji {
		name := shorten(names[e])
		result, err := converter.Convert(context.Background(), name, phoneme.Options{Detail: true, Overrides: overrides})
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if len(result.Unread) > 0 {
			return fmt.Errorf("%s: %q has no reading; add it to %s", name, result.Unread[0].Text, words)
		}
		spoken, spelled := phrases(result)
		text += strings.Join([]string{e, name, spoken, spelled}, "\t") + "\n"
	}
	return files.Write(map[string]string{"symbol/emoji.tsv": text})
}

// readEmoji returns the keys of the emoji in Unicode's order.
func readEmoji(path string) (keys []string, err error) {
	text, err := os.ReadFile(path)
	seen := map[string]bool{"": true}
	for line, f := range table.Rows(string(text)) {
		codes, _, _ := strings.Cut(f[0], ";")
		if strings.HasPrefix(codes, "#") {
			continue
		}
		var sequence []rune
		for code := range strings.FieldsSeq(codes) {
			r, err := strconv.ParseInt(code, 16, 32)
			if err != nil {
				return nil, fmt.Errorf("%s:%d: %w", path, line, err)
			}
			sequence = append(sequence, rune(r))
		}
		if len(sequence) > 0 && isPunctuation(sequence[0]) {
			continue
		}
		if key := symbol.EmojiKey(string(sequence)); !seen[key] {
			keys, seen[key] = append(keys, key), true
		}
	}
	return keys, err
}

// isPunctuation reports whether r is read as a mark although it is an emoji too, like ‼.
func isPunctuation(r rune) bool {
	kind, _ := symbol.Classify(r)
	return kind == speech.Punctuation && r >= utf8.RuneSelf
}

func readNames(names map[string]string, path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var file struct {
		Annotations []struct {
			Emoji string `xml:"cp,attr"`
			Type  string `xml:"type,attr"`
			Text  string `xml:",chardata"`
		} `xml:"annotations>annotation"`
	}
	if err := xml.Unmarshal(text, &file); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for _, a := range file.Annotations {
		if a.Type == "tts" {
			names[a.Emoji] = a.Text
		}
	}
	return nil
}

func readWords(path string) (*phoneme.Overrides, error) {
	rows, err := corpus.Read(path, 2)
	if err != nil {
		return nil, err
	}
	words := map[string]string{}
	for _, f := range rows {
		words[f[0]] = f[1]
	}
	return phoneme.NewOverrides(words)
}

// shorten turns CLDR's "kind: detail" into words that can be said.
func shorten(name string) string {
	kind, detail, found := strings.Cut(name, ": ")
	switch {
	case !found:
		return name
	case kind == "旗":
		return detail + "の旗"
	}
	return kind + " " + detail
}

// phrases returns the last two columns of the table.
func phrases(result phoneme.Result) (spoken, spelled string) {
	var said, written []mora.Mora
	for _, w := range result.Words {
		said, _ = mora.Append(said, w.Pronunciation)
		if written, _ = mora.Append(written, w.Reading); len(written) != len(said) {
			written = append(written[:min(len(written), len(said))], said[min(len(written), len(said)):]...)
		}
	}
	for _, p := range result.AccentPhrases {
		n := min(len(p.Moras), len(said))
		if p.Accent < n {
			spoken += mora.Kana(said[:p.Accent]) + "'" + mora.Kana(said[p.Accent:n]) + " "
		} else {
			spoken += mora.Kana(said[:n]) + " "
		}
		spelled += mora.Kana(written[:n]) + " "
		said, written = said[n:], written[n:]
	}
	return strings.TrimSpace(spoken), strings.TrimSpace(spelled)
}
