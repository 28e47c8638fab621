package book

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// notation is a way of writing furigana into a text.
type notation struct {
	open, middle, close string // before the base, and around the reading
	byWord              bool   // the kanji that stand together in a word share a reading
	ascii               bool   // readings are character references
	markdown            bool
	// fence finds more that gets no furigana, as pairs of offsets. It may be nil.
	fence func(text string) [][]int
}

var (
	ruby = notation{open: "<ruby>", middle: "<rt>", close: "</rt></ruby>"}
	// EPUB 2 has no ruby element. This draws the same with its subset of CSS, and has brackets for a reader without CSS.
	styledRuby = notation{
		open:   `<span class="ruby" style="display:inline-table;vertical-align:text-bottom;text-align:center;text-indent:0;line-height:1.15">`,
		middle: `<span class="rp" style="display:none">（</span><span class="rt" style="display:table-header-group;font-size:50%">`,
		close:  `</span><span class="rp" style="display:none">）</span></span>`, byWord: true,
	}
	// XHTML 1.1 requires rb.
	oldRuby  = notation{open: "<ruby><rb>", middle: "</rb><rt>", close: "</rt></ruby>"}
	aozora   = notation{open: "｜", middle: "《", close: "》", byWord: true, fence: aozoraBases}
	brackets = notation{middle: "（", close: "）", byWord: true}
)

var (
	wide = lazily(`[^[:ascii:]]`)
	// address matches a web address whose path goes on in Japanese.
	address = lazily(`https?://[!#-;=?-~]*[/=#_][\p{Han}\p{Katakana}][^\s<>"'()（）「」『』、。　]*`)
)

// aozoraBases finds the base of every ruby, though that be no reading: 注意《、、》.
func aozoraBases(text string) (parts [][]int) {
	for at := 0; ; {
		before, _, found := strings.Cut(text[at:], "《")
		if !found {
			return parts
		}
		line := before[strings.LastIndexByte(before, '\n')+1:]
		start := max(strings.LastIndex(line, "｜"), strings.LastIndexByte(line, '|'))
		if start < 0 {
			start = len(strings.TrimRightFunc(line, func(r rune) bool { return kanji.IsLike(r) || r == 'ヶ' }))
		}
		at += len(before)
		parts = append(parts, []int{at - len(line) + start, at})
		at += len("《")
	}
}

// notation returns that of a chapter of b. elements says that even an EPUB 2 gets ruby elements.
func (b *Book) notation(t loaded, elements bool) notation {
	n := brackets
	switch start := strings.TrimSpace(t.text[:min(len(t.text), 1024)]); {
	case b.Markup == phoneme.MarkupHTML:
		if n = ruby; b.IsEPUB() && b.epub.second && !elements {
			n = styledRuby
		} else if b.IsEPUB() && b.epub.second || strings.Contains(start, "//DTD XHTML 1.1//") {
			n = oldRuby
		}
		// A page of character references may declare any charset.
		n.ascii = t.encoding == textenc.UTF8 && utf8.RuneCount(t.raw) == len(t.raw)
	case b.Markup == phoneme.MarkupMarkdown:
		n = ruby
		n.markdown, n.fence = true, markdownFences
	case b.Markup == phoneme.MarkupAozora:
		n = aozora
	case b.Markup == phoneme.MarkupSubtitles && strings.HasPrefix(start, "WEBVTT"):
		n = ruby
	}
	return n
}

// fences returns the parts of text that get no furigana, in order of their starts.
func (n notation) fences(text string) (parts [][]int) {
	if strings.Contains(text, "://") {
		parts = address().FindAllStringIndex(text, -1)
	}
	if n.fence != nil {
		parts = append(parts, n.fence(text)...)
	}
	slices.SortFunc(parts, func(a, b []int) int { return a[0] - b[0] })
	return parts
}

// insertion is text that goes at an offset.
type insertion struct {
	at   int
	text string
}

// follows reports whether rest starts with a reading in n.
func (n notation) follows(rest string) bool {
	reading, ok := strings.CutPrefix(rest, n.middle)
	return ok && strings.HasPrefix(strings.TrimLeftFunc(reading, func(r rune) bool { return cjk.IsHiragana(r) || r == 'ー' }), n.close)
}

// insertions returns those that write a into text, in order.
func (n notation) insertions(text string, a phoneme.Annotation) []insertion {
	// The reader takes 3時（さんじ） for a number and a remark, but that is furigana from an earlier run.
	if a.Reading == "" || n.follows(text[a.End:]) {
		return nil
	}
	after := n.middle + a.Reading + n.close
	if n.ascii {
		after = wide().ReplaceAllStringFunc(after, func(char string) string { return fmt.Sprintf("&#x%X;", []rune(char)[0]) })
	}
	pair := []insertion{{a.Start, n.open}, {a.End, after}}
	if n.markdown {
		return markdownInsertions(text, a.Start, a.End, pair)
	}
	return pair
}
