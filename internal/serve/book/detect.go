package book

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// signs says how each markup is known: by the extension of a file's name or else,
// in this order, by a pattern near the start of its text.
var signs = []struct {
	markup              phoneme.Markup
	extensions, pattern string
}{
	{phoneme.MarkupSSML, ".ssml", `\A\s*(<[?!][^>]*>\s*)*<speak\b`},
	{phoneme.MarkupHTML, ".html .htm .xhtml .xht", `(?i)\A\s*(<\?[^>]*>\s*|<!--(?s:.*?)-->\s*)*<(!doctype html|html|head|body|meta|div|p|h[1-6]|section|article)\b`},
	{phoneme.MarkupSubtitles, ".srt .vtt .ass .ssa", `\A\s*(WEBVTT\b|\[Script Info\]|\d+\s+[\d:]+[,.]\d+ +--> )`},
	{phoneme.MarkupAozora, "", `［＃|[\r\n]底本[：:]|[\p{Han}々]《[\p{Hiragana}\p{Katakana}ー]+》`},
	{phoneme.MarkupMarkdown, ".md .markdown .mkd", "(?m)^(#{1,6} +\\S|```)"},
}

// pattern is a regular expression that is compiled when it is first wanted, so that the program starts sooner.
type pattern func() *regexp.Regexp

func lazily(expression string) pattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// detect returns the markup of a text with a name and a start.
func detect(name, head string) phoneme.Markup {
	extension := strings.ToLower(filepath.Ext(name))
	for _, s := range signs {
		for known := range strings.FieldsSeq(s.extensions) {
			if extension == known {
				return s.markup
			}
		}
	}
	for _, s := range signs {
		// A line of a .txt may start with # by chance.
		if regexp.MustCompile(s.pattern).MatchString(head) && (s.markup != phoneme.MarkupMarkdown || extension != ".txt") {
			return s.markup
		}
	}
	return phoneme.MarkupPlain
}

func isEPUB(name string, head []byte) bool {
	return bytes.HasPrefix(head, []byte("PK\x03\x04")) || strings.EqualFold(filepath.Ext(name), ".epub")
}

// signatures are the starts of the files that people take for a text, but from which none can be read.
var signatures = map[string]string{
	"%PDF-": "a PDF", "{\\rtf": "an RTF document", "\xD0\xCF\x11\xE0": "a document of Microsoft Office or Ichitaro",
	"\x1F\x8B\x08": "compressed with gzip", "\x89PNG": "a picture", "\xFF\xD8\xFF": "a picture",
}

// refuseBinary says what a file with that start is, if it is known to be no text.
func refuseBinary(head string) error {
	for signature, kind := range signatures {
		if strings.HasPrefix(head, signature) {
			return fmt.Errorf("this is %s; give its content as an EPUB or as text", kind)
		}
	}
	if strings.HasPrefix(head[min(len(head), 60):], "BOOKMOBI") {
		return errors.New("this is a Kindle book; give its content as an EPUB or as text")
	}
	return nil
}

// decodeHead returns as much of the start of a text as can be decoded. Its last character may be cut short.
func decodeHead(head []byte, enc textenc.Encoding) string {
	for cut := range min(4, len(head)) {
		if text, _, err := textenc.Decode(head[:len(head)-cut], enc); err == nil {
			return text
		}
	}
	return string(head)
}
