package book_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/renderer/html"
	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/internal/serve/book"
	"github.com/jpserve/jpserve/phoneme"
)

var converter = sync.OnceValue(func() *phoneme.Converter {
	c, err := phoneme.New(phoneme.Config{})
	if err != nil {
		panic(err)
	}
	return c
})

func annotate(t *testing.T, b *book.Book, o phoneme.Options) (string, error) {
	var out strings.Builder
	err := book.Annotator{Converter: converter(), Options: o}.Write(t.Context(), &out, b)
	return out.String(), err
}

func annotateText(t *testing.T, name, text string) (string, error) {
	b, err := book.Read(name, strings.NewReader(text), book.Options{})
	if err != nil {
		return "", err
	}
	return annotate(t, b, phoneme.Options{})
}

func TestEachFileGetsItsOwnNotation(t *testing.T) {
	const cat = "<ruby>猫<rt>ねこ</rt></ruby>"
	for _, c := range []struct{ name, text, want string }{ // @ is 猫 in the text, and has its furigana in the result
		{"a.txt", "東京都の@。\r\n@", "猫（ねこ）"},
		{"a.txt", "犬（いぬ）と3時（さんじ）の@ https://example.com/wiki/猫", "猫（ねこ）"},
		{"a.txt", "［＃猫］@と犬《いぬ》と猫《、》と｜猫の目《ねこのめ》\n底本：猫", "｜猫《ねこ》"},
		{"a.html", "<title>猫</title><a href=猫 title=猫>@</a><code>猫</code><pre>猫</pre><ruby>猫<rt>にゃ</rt></ruby><style>猫</style>", cat},
		{"-", "<!DOCTYPE html>\n<p>@</p>", cat},
		{"a.md", "---\ntitle: 猫\n---\n# @\n\n[@](猫) `猫` ![猫](a) [猫] [[猫]] \\猫\n\n    猫\n\n```\n猫\n```\n\n[猫]: a\n", cat},
		{"-", "WEBVTT\n\nNOTE 猫\n\n猫\n00:01.000 --> 00:02.000\n<v 猫>@\n", cat},
		{"-", "1\r\n00:00:01,000 --> 00:00:02,000\r\n<i>@</i>\r\n", "猫（ねこ）"},
		{"a.srt", "1\r00:00:01,000 --> 00:00:02,000\r@\r", "猫（ねこ）"},
		{"a.ass", "[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,猫,猫,0,0,0,,{\\fn猫}@\\N@\nComment: 0,0,0,,,0,0,0,,猫\n", "猫（ねこ）"},
	} {
		want := strings.NewReplacer("@", c.want, "東京都", "東京都（とうきょうと）").Replace(c.text)
		if got, err := annotateText(t, c.name, strings.ReplaceAll(c.text, "@", "猫")); got != want || err != nil {
			t.Errorf("%s:\n got %q, %v\nwant %q", c.name, got, err, want)
		}
		if again, _ := annotateText(t, c.name, want); again != want {
			t.Errorf("%s: a second time gave %q", c.name, again)
		}
	}
}

func TestAPageOfReferencesStaysASCII(t *testing.T) {
	if got, _ := annotateText(t, "a.html", "&#29483;"); got != "<ruby>&#29483;<rt>&#x306D;&#x3053;</rt></ruby>" {
		t.Errorf("got %q", got)
	}
}

var rubyTags = regexp.MustCompile(`<rt>[^<]*</rt>|</?ruby>`)

func TestMarkdownRendersAsBefore(t *testing.T) {
	render := func(source string) string {
		var out bytes.Buffer
		_ = goldmark.New(goldmark.WithRendererOptions(html.WithUnsafe())).Convert([]byte(source), &out)
		return out.String()
	}
	inline := rapid.Custom(func(t *rapid.T) string {
		around := rapid.SampledFrom([]string{"@", "**@**", "*@*", "***@***", "`@`", "[@](a)", "[@]", "a_@_b", `\@`, " _@_ "}).Draw(t, "around")
		return strings.Replace(around, "@", rapid.SampledFrom([]string{"猫", "東京", "走る", "お茶", "これ"}).Draw(t, "word"), 1) +
			rapid.SampledFrom([]string{"と", "、", " ", "犬", "\n", "\n\n", "\n\n- ", "\n\n    "}).Draw(t, "after")
	})
	rapid.Check(t, func(r *rapid.T) {
		source := "[猫]: a\n\n" + strings.Join(rapid.SliceOfN(inline, 1, 6).Draw(r, "text"), "")
		got, err := annotateText(t, "a.md", source)
		if err != nil || rubyTags.ReplaceAllString(got, "") != source || rubyTags.ReplaceAllString(render(got), "") != render(source) {
			r.Fatalf("%q became %q, %v", source, got, err)
		}
	})
}

func FuzzTakingFuriganaAwayLeavesTheFile(f *testing.F) {
	f.Add(uint8(0), "<p>東<b>京</b>&#29483;の\r\n3時")
	f.Add(uint8(1), "\uFEFFの**東京**で[猫]\n\n[猫]: a")
	f.Add(uint8(2), "WEBVTT\n\n00:01.000 --> 00:02.000\n㍻の猫")
	f.Fuzz(func(t *testing.T, kind uint8, text string) {
		if strings.Contains(text, "ruby>") || strings.Contains(text, "rt>") || strings.ContainsAny(text, "\x00\x1B") || strings.ToValidUTF8(text, "") != text {
			return
		}
		name := []string{"a.html", "a.md", "a.vtt"}[kind%3]
		if name == "a.vtt" {
			text = "WEBVTT\n" + text
		}
		if got, err := annotateText(t, name, text); err == nil && rubyTags.ReplaceAllString(got, "") != text {
			t.Errorf("%q became %q", text, got)
		}
	})
}

// members returns those of a small EPUB, whose chapters are in the archive in the reverse of their order.
func members(version string) map[string]string {
	return map[string]string{
		"META-INF/container.xml": `<container><rootfiles><rootfile full-path="O/p.opf" media-type="application/oebps-package+xml"/></rootfiles></container>`,
		"O/p.opf": `<package version="` + version + `"><manifest><item id="1" href="z%201.xhtml" media-type="application/xhtml+xml"/>` +
			`<item id="2" href="a.xhtml" media-type="application/xhtml+xml"/></manifest><spine><itemref idref="1"/><itemref idref="2"/></spine></package>`,
		"O/z 1.xhtml": "<p>兵十《つわと》の猫</p>", "O/a.xhtml": "<p>兵十の猫</p>\r\n", "O/style.css": "/* 猫 */",
	}
}

func pack(members map[string]string) []byte {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, name := range append([]string{"mimetype"}, slices.Sorted(maps.Keys(members))...) {
		header := &zip.FileHeader{Name: name}
		if strings.HasSuffix(name, ".xhtml") {
			header.Method = zip.Deflate
		}
		member, _ := w.CreateHeader(header)
		_, _ = io.WriteString(member, cmp.Or(members[name], "application/epub+zip"))
	}
	_ = w.Close()
	return archive.Bytes()
}

func open(t *testing.T, archive []byte) (*book.Book, error) {
	path := filepath.Join(t.TempDir(), "a.epub")
	if err := os.WriteFile(path, archive, 0o600); err != nil {
		t.Fatal(err)
	}
	b, err := book.Open(path, book.Options{MaxUnpacked: 1 << 16})
	if err == nil {
		t.Cleanup(func() { _ = b.Close() })
	}
	return b, err
}

func unpack(t *testing.T, archive string) map[string]string {
	r, err := zip.NewReader(strings.NewReader(archive), int64(len(archive)))
	if err != nil || !strings.HasPrefix(archive[30:], "mimetypeapplication/epub+zip") {
		t.Fatalf("no EPUB: %v", err)
	}
	members := map[string]string{}
	for _, f := range r.File[1:] {
		member, _ := f.Open()
		content, _ := io.ReadAll(member)
		members[f.Name] = string(content)
	}
	return members
}

func TestAnEPUBIsOneDocumentInReadingOrder(t *testing.T) {
	want := members("3.0")
	b, err := open(t, pack(want))
	if err != nil {
		t.Fatal(err)
	}
	out, err := annotate(t, b, phoneme.Options{Furigana: phoneme.FuriganaFirst})
	want["O/z 1.xhtml"] = "<p>兵十《つわと》の<ruby>猫<rt>ねこ</rt></ruby></p>"
	if got := unpack(t, out); err != nil || !maps.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	text, _, _ := b.Text()
	if got, _ := io.ReadAll(text); string(got) != "<p>兵十《つわと》の猫</p>\n<p>兵十の猫</p>\r\n" {
		t.Errorf("its text is %q", got)
	}
}

func TestAnEPUB2GetsRubyElementsOnlyIfItHasSome(t *testing.T) {
	for first, want := range map[string]string{"<p/>": `font-size:50%">ねこ</span>`, "<ruby><rb>犬</rb><rt>いぬ</rt></ruby>": "<ruby><rb>猫</rb><rt>ねこ</rt></ruby>"} {
		m := members("2.0")
		m["O/z 1.xhtml"] = first
		b, _ := open(t, pack(m))
		out, err := annotate(t, b, phoneme.Options{})
		if got := unpack(t, out)["O/a.xhtml"]; err != nil || !strings.Contains(got, want) || strings.Contains(got, "<ruby") != strings.Contains(first, "<ruby") {
			t.Errorf("after %s: got %s, %v", first, got, err)
		}
	}
}

func TestABadEPUBIsNamedForWhatItIs(t *testing.T) {
	with := func(name, content string) []byte {
		m := members("3.0")
		if m[name] = content; content == "" {
			delete(m, name)
		}
		return pack(m)
	}
	encryption := func(algorithm string) []byte {
		return with("META-INF/encryption.xml", `<encryption><EncryptedData><EncryptionMethod Algorithm="`+algorithm+`"/></EncryptedData></encryption>`)
	}
	whole := pack(members("3.0"))
	for want, archive := range map[string][]byte{
		"encrypted":                    encryption("http://www.w3.org/2001/04/xmlenc#aes128-cbc"),
		"this is a PDF":                []byte("%PDF-1.4\n"),
		"not a valid zip":              whole[:len(whole)/2],
		`"O/style.css": zip: checksum`: bytes.Replace(whole, []byte("/*"), []byte("//"), 1),
		"--max-unpacked":               with("big", strings.Repeat(" ", 1<<16)),
		"no EPUB":                      with("META-INF/container.xml", ""),
		`"a.xhtml", which`:             with("O/a.xhtml", ""),
		`"O/p.opf": XML syntax`:        with("O/p.opf", "<package>"),
	} {
		if _, err := open(t, archive); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := open(t, encryption("http://www.idpf.org/2008/embedding")); err != nil {
		t.Errorf("with obfuscated fonts: %v", err)
	}
	b, _ := open(t, with("O/a.xhtml", "\uFEFF\n\xFF"))
	if out, err := annotate(t, b, phoneme.Options{}); out != "" || err == nil || !strings.Contains(err.Error(), `"O/a.xhtml": line 2`) {
		t.Errorf("with a bad chapter: %d bytes, %v", len(out), err)
	}
}

func FuzzEPUB(f *testing.F) {
	m := members("3.0")
	f.Add(m["META-INF/container.xml"], m["O/p.opf"])
	f.Fuzz(func(t *testing.T, container, opf string) {
		m := members("3.0")
		m["META-INF/container.xml"], m["O/p.opf"] = container, opf
		if b, err := open(t, pack(m)); err == nil {
			if out, err := annotate(t, b, phoneme.Options{}); err == nil && len(unpack(t, out)) != len(m) {
				t.Error("members were lost")
			}
		}
	})
}

// BenchmarkFurigana compares a text in JPSERVE_BENCH_TEXT, as plain lines and as an EPUB.
func BenchmarkFurigana(b *testing.B) {
	text, err := os.ReadFile(os.Getenv("JPSERVE_BENCH_TEXT"))
	if err != nil {
		b.Skip("JPSERVE_BENCH_TEXT names no text")
	}
	b.Run("lines", func(b *testing.B) {
		for b.Loop() {
			if _, err := converter().AppendLines(b.Context(), nil, string(text), phoneme.Options{Format: phoneme.FormatRuby}); err != nil {
				b.Fatal(err)
			}
		}
	})
	m := members("3.0")
	m["O/a.xhtml"] = "<p>" + strings.ReplaceAll(string(text), "\n", "</p>\n<p>")
	path := filepath.Join(b.TempDir(), "a.epub")
	if err := os.WriteFile(path, pack(m), 0o600); err != nil {
		b.Fatal(err)
	}
	b.Run("epub", func(b *testing.B) {
		for b.Loop() {
			epub, err := book.Open(path, book.Options{})
			if err == nil {
				err = errors.Join(book.Annotator{Converter: converter()}.Write(b.Context(), io.Discard, epub), epub.Close())
			}
			if err != nil {
				b.Fatal(err)
			}
		}
	})
}
