package markup

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	goldmarkhtml "github.com/yuin/goldmark/renderer/html"
	"golang.org/x/net/html"
	"pgregory.net/rapid"
)

// soup joins random marks, with a kanji of its own in place of each _.
func soup(t *rapid.T, marks []string) string {
	next := '亜'
	return strings.Map(func(r rune) rune {
		if r != '_' {
			return r
		}
		next++
		return next
	}, strings.Join(rapid.SliceOfN(rapid.OneOf(rapid.Just("_"), rapid.SampledFrom(marks)), 1, 14).Draw(t, "marks"), ""))
}

// shown returns the text of a page outside the elements that docs/markup.md says are not read.
func shown(n *html.Node) string {
	if n.Type == html.TextNode {
		return n.Data
	}
	var text string
	if n.Type != html.ElementNode || !slices.Contains(strings.Fields("title script style pre rt rp rtc template textarea audio video"), n.Data) {
		for child := range n.ChildNodes() {
			text += shown(child)
		}
	}
	return text
}

func checkKept(t *rapid.T, markup, source, page string) {
	tree, err := html.ParseWithOptions(strings.NewReader(page), html.ParseOptionEnableScripting(false))
	if err != nil {
		t.Skip()
	}
	whole, _ := NewReader(markup, Options{}).Whole(source)
	check(t, whole)
	lines := stream(markup, source)
	for _, r := range shown(tree) {
		if r > '亜' && r < '亜'+100 && (!strings.ContainsRune(whole.Plain, r) || !strings.ContainsRune(lines, r)) {
			t.Fatalf("%q loses %c: it gives %q, and as a stream %q", source, r, whole.Plain, lines)
		}
	}
}

// What a browser's parser would show is kept, however the tags are nested or left open.
func TestHTMLKeepsWhatABrowserShows(t *testing.T) {
	marks := strings.Split("<head>|</head>|<body>|<title>_</title>|<p>|</p>|<div>|</div>|<b>|</b>|<br>|<li>|<pre>_</pre>|<div><pre>_</div>|<script>_</script>|"+
		"<ruby>|</ruby>|<ruby>_<rt>_|<ruby><rb>_<rb>_<rt>あ<rt>い|<rt>あ</rt>|</rt>|<rb>|<rp>(</rp>|<rtc>_</rtc>|<img>|<!--|-->|<i b='_'>|<|>|&|\n|\r| |<noscript>|<video>_</video>", "|")
	rapid.Check(t, func(t *rapid.T) {
		source := soup(t, marks)
		checkKept(t, "html", source, source)
	})
}

// Likewise for what CommonMark and GFM would show.
func TestMarkdownKeepsWhatIsRendered(t *testing.T) {
	marks := strings.Split("\n¦\n\n¦\n# ¦\n- ¦\n> ¦\n1. ¦\n```\n_\n```\n¦\n\n---\n¦*¦**¦~~¦`¦[¦]¦[_](a)¦![_](a)¦(¦)¦<¦>¦_<b>¦_</b>¦_<!-- _ -->¦|¦\n|-|-|\n¦\\¦$¦:¦&¦ ¦!", "¦")
	renderer := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(goldmarkhtml.WithUnsafe()))
	rapid.Check(t, func(t *rapid.T) {
		source := "始" + soup(t, marks)
		var page bytes.Buffer
		if err := renderer.Convert([]byte(source), &page); err != nil {
			t.Fatal(err)
		}
		checkKept(t, "markdown", source, page.String())
	})
}
