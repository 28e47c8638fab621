package phoneme_test

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/phoneme"
)

var prose = strings.Fields("私は 東京の 橋を 渡った。 3人で 2025年3月10日に 「重要」です、 コーヒーを 飲みましたか？ iPhoneの 今日は 𠮷田さんが ｶﾞｲﾄﾞと 🍣 ㍻の 大人気 行った")

// dressings give, for each markup, ways to mark up a piece of text, and what a line is set in.
var dressings = map[phoneme.Markup]struct {
	marks []string
	frame string
}{
	phoneme.MarkupMarkdown: {
		[]string{"**%s**", "~~%s~~", "==%s==", "`%s`", "[%s](https://example.com/a_b)", "<b>%s</b>", "%s![絵](a.png)", "%s[^1]", "%s<!-- 注 -->"},
		"> - [x] %s",
	},
	phoneme.MarkupHTML: {
		[]string{"<b>%s</b>", `<a href="a>b">%s</a>`, "%s<!-- 注 -->", "<span\nid=a>%s</span>", "%s<script>1<2</script>", "%s<img src=a>"},
		"<head><title>題</title></head><p>%s</p>",
	},
	phoneme.MarkupSSML: {
		[]string{"<emphasis>%s</emphasis>", `%s<mark name="a"/>`, "<![CDATA[%s]]>", "<prosody\nrate='slow'>%s</prosody>", "%s<!-- 注 -->"},
		"<speak><s>%s</s></speak>",
	},
	phoneme.MarkupAozora:    {[]string{"%s［＃「注」に傍点］", "［＃太字］%s［＃太字終わり］"}, "［＃３字下げ］%s"},
	phoneme.MarkupSubtitles: {[]string{"<i>%s</i>", `{\an8}%s`, "<c.a>%s</c>", "<00:01.000>%s"}, "1\n00:00:01,000 --> 00:00:02,000\n%s"},
}

// dress marks up random pieces of text. It also returns where each character went.
func dress(t *rapid.T, markup phoneme.Markup, text string) (source string, places []int) {
	before, after, _ := strings.Cut(dressings[markup].frame, "%s")
	source = before
	for rest, marked := []rune(text), false; len(rest) > 0; marked = !marked {
		n, mark := rapid.IntRange(1, min(len(rest), 4)).Draw(t, "length"), "%s"
		if marked {
			mark = rapid.SampledFrom(dressings[markup].marks).Draw(t, "mark")
		}
		open, _, _ := strings.Cut(mark, "%s")
		for i := range n {
			places = append(places, utf8.RuneCountInString(source+open)+i)
		}
		source, rest = source+fmt.Sprintf(mark, string(rest[:n])), rest[n:]
	}
	return source + after, places
}

func TestMarkupReadsAsItsPlainText(t *testing.T) {
	c := converter(t)
	for _, markup := range phoneme.Markups()[1:] {
		t.Run(string(markup), rapid.MakeCheck(func(t *rapid.T) {
			text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(prose), 1, 5).Draw(t, "text"), "")
			source, places := dress(t, markup, text)
			opts := phoneme.Options{
				Format: rapid.SampledFrom([]phoneme.Format{"prosody", "ipa", "kana", "anki", "kokoro"}).Draw(t, "format"),
				Mode:   rapid.SampledFrom(phoneme.Modes()).Draw(t, "mode"), Detail: true,
			}
			want, runes := convert(t, c, text, opts), []rune(source)
			for i := range want.Words {
				w := &want.Words[i]
				w.Start, w.End = places[w.Start], places[w.End-1]+1
				w.Surface = string(runes[w.Start:w.End])
			}
			for i := range want.Unread {
				u := &want.Unread[i]
				u.Start, u.End = places[u.Start], places[u.End-1]+1
				u.Text = string(runes[u.Start:u.End])
			}
			opts.Markup = markup
			got := convert(t, c, source, opts)
			checkCover(t, source, got)
			got.Phonemes = strings.TrimLeft(got.Phonemes, "\n ") // the lines before a cue
			got.Words = slices.DeleteFunc(got.Words, func(w phoneme.Word) bool { return !slices.Contains(places, w.Start) })
			if diff := cmp.Diff(want, got); diff != "" {
				t.Fatalf("%q: %s", source, diff)
			}
		}))
	}
}

func checkCover(t fataler, source string, r phoneme.Result) {
	runes, at := []rune(source), 0
	for _, w := range r.Words {
		if w.Start != at || string(runes[at:w.End]) != w.Surface {
			t.Fatal("misplaced word: ", w)
		}
		at = w.End
	}
	if at != len(runes) {
		t.Fatal("the words do not cover the text: ", r.Words)
	}
}

func TestGivenReadingsAreHints(t *testing.T) {
	const hinted = "小鳥遊《たかなし》さんは天気《てんき》の日に行《おこな》った。"
	for markup, source := range map[phoneme.Markup]string{
		phoneme.MarkupHTML:   "<ruby>小鳥遊<rt>たかなし</rt></ruby>さんは<ruby>天<rt>てん</rt></ruby><ruby>気<rt>き</rt></ruby>の日に<ruby>行<rt>おこな</ruby>った。",
		phoneme.MarkupSSML:   `<sub alias="たかなし">小鳥遊</sub>さんは<phoneme ph="てんき">天気</phoneme>の日に<sub alias="おこな">行</sub>った。`,
		phoneme.MarkupAozora: hinted,
	} {
		for _, mode := range phoneme.Modes() {
			opts := phoneme.Options{Format: phoneme.FormatPhones, Mode: mode}
			if mode == phoneme.ModeContext {
				opts.Format = phoneme.FormatProsody
			}
			want := convert(t, converter(t), hinted, opts).Phonemes
			opts.Markup = markup
			if got := convert(t, converter(t), source, opts).Phonemes; got != want {
				t.Errorf("%s, %s: got %s, want %s", markup, mode, got, want)
			}
		}
	}
}

func TestMarkupOptions(t *testing.T) {
	type o = phoneme.Options
	for _, c := range []struct {
		opts       o
		text, want string
	}{
		{o{Format: "kana", URLs: "skip"}, "犬https://example.com/aと猫", "イヌトネコ"},
		{o{Format: "ruby", URLs: "host"}, "http://a.jp/b<", "a.jp&lt;"},
		{o{Format: "ruby", Markup: "markdown"}, "http://a.jp/b &lt;i>", "a.jp &lt;i&gt;"},
		{o{Format: "ruby", Markup: "markdown", URLs: "read"}, "http://a.jp/b", "http://a.jp/b"},
		{o{Format: "kana", Markup: "html", Hints: "off"}, "<ruby>本気<rt>まじ</rt></ruby>", "ホンキ"},
		{o{Format: "phones", Markup: "markdown"}, "|犬|猫|", "i n u pau n e k o"},
		{o{Format: "kokoro", Markup: "markdown"}, "# 犬\n- 猫\n- 犬", "inɯ, neko, inɯ"},
		{o{Format: "kana", Markup: "html"}, "<ruby>一瞬<rt>いつしゆん</ruby>の<ruby>発<rt>はつ</rt>表<rt>ぴよう</ruby>と<ruby>器用<rt>きよう</ruby>な<ruby>出張中<rt>しゆつちようちゆう</ruby>", "イッシュンノハッピョートキヨーナシュッチョーチュー"},
		{o{Format: "kana", Markup: "html"}, `袖を<ruby><img src="g.png"><rt>つか</rt></ruby>んだ`, "ソデヲツカンダ"},
		{o{Format: "kana", Markup: "ssml"}, `<sub alias="こんにちは">今日は</sub>`, "コンニチワ"},
		{o{Format: "prosody", Markup: "ssml"}, `<phoneme ph="^はし">橋</phoneme>が`, "^ h a [ sh i g a $"},
		{o{Format: "prosody", Markup: "ssml"}, `<phoneme ph="haꜜɕi">橋</phoneme>が`, "^ h a ] sh i g a $"},
		{o{Format: "prosody", Markup: "ssml"}, `<phoneme ph="^あか^は!し">赤橋</phoneme>が`, "^ a [ k a # h a ] sh i g a $"},
		{o{Format: "kana", Markup: "aozora"}, "猫※［＃始め二重山括弧、1-1-52］いぬ※［＃終わり二重山括弧、1-1-53］", "ネコ《イヌ》"},
		{o{Format: "kokoro", Markup: "ssml"}, "犬<break/>猫", "inɯ, neko"},
		{o{Format: "kana", Markup: "aozora"}, "けふは川《かは》で母《はは》と學校《がくかう》の話をしてゐた", "キョーワカワデハハトガッコーノハナシヲシテイタ"},
		{o{Format: "anki", Markup: "aozora"}, "けふ、ＡＢと云ふ", "けふ、ＡＢと 云[い]ふ"},
		{o{Format: "anki"}, "小鳥遊《たかなし》は[1]東京の大学", "小鳥遊[たかなし]は［1］ 東京[とうきょう]の 大学[だいがく]"},
		{o{Format: "romaji-ascii"}, "🍣大きいコーヒー🍣を先生へ―", "ookii koohii o sensei e-"},
		{
			o{Format: "ruby", Markup: "html"}, "<title>犬</title><a title=犬>天</a>気、今<b>日</b>、&#x732B;\r\n<ruby>犬<rt>dog</rt></ruby><select><option>犬</select><pre>犬</pre>",
			"<title>犬</title><a title=犬><ruby>天<rt>てん</rt></ruby></a><ruby>気<rt>き</rt></ruby>、今<b>日</b>、<ruby>&#x732B;<rt>ねこ</rt></ruby>\r\n" +
				"<ruby>犬<rt>dog</rt></ruby><select><option>犬</select><pre>犬</pre>",
		},
	} {
		if got := convert(t, converter(t), c.text, c.opts).Phonemes; got != c.want {
			t.Errorf("%+v: %q\n got %q\nwant %q", c.opts, c.text, got, c.want)
		}
	}
}

func TestDocument(t *testing.T) {
	c, opts := converter(t), phoneme.Options{Format: phoneme.FormatKana, Markup: phoneme.MarkupSSML}
	if out, err := c.AppendLines(t.Context(), nil, "<speak>犬<!--\n猿\n-->猫</speak>", opts); err != nil || string(out) != "イヌ\n\nネコ\n" {
		t.Errorf("got %q, %v", out, err)
	}
	_, whole := c.Convert(t.Context(), "犬\n猫<p>", opts)
	_, lines := c.AppendLines(t.Context(), nil, "犬\n猫<p>", opts)
	for _, err := range []error{whole, lines} {
		if e, ok := errors.AsType[*phoneme.MarkupError](err); !ok || e.Line != 2 || e.Column != 2 {
			t.Errorf("got %v", err)
		}
	}
}

var addedRuby = regexp.MustCompile(`<ruby>|<rt>[ぁ-ゖー]+</rt></ruby>`)

func checkMarked(t fataler, text string, opts phoneme.Options) {
	opts.Detail = true
	c := converter(t)
	if _, err := c.Convert(context.Background(), text, opts); err != nil {
		if opts.Markup != phoneme.MarkupSSML {
			t.Fatal(err)
		}
		return
	}
	r := convert(t, c, text, opts)
	checkCover(t, text, r)
	if alphabet := alphabets[opts.Format]; alphabet != nil && !alphabet.MatchString(r.Phonemes) {
		t.Fatal("outside the alphabet: ", r.Phonemes)
	}
	if opts.Markup == phoneme.MarkupHTML && opts.Format == phoneme.FormatRuby && addedRuby.ReplaceAllString(r.Phonemes, "") != addedRuby.ReplaceAllString(text, "") {
		t.Fatal("the document has changed: ", r.Phonemes)
	}
}

var marks = strings.Split("<ruby>|<rt>|</rt>|</ruby>|<ruby>㍻<rt>あ</rt>|<p>|&amp;|&#x3099;|**|`|](a)|［＃|］|／＼|ゐ|けふ|《かは》|<sub alias='あ'>㌔</sub>|"+
	"<phoneme ph='a'>\u200b</phoneme>|<say-as interpret-as='digits'>1½</say-as>|http://a.jp/b", "|")

func TestAnyMarkedText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SliceOfN(rapid.OneOf(rapid.SampledFrom(pieces), rapid.SampledFrom(marks)), 1, 10).Draw(t, "text")
		checkMarked(t, strings.Join(text, ""), phoneme.Options{
			Markup: rapid.SampledFrom(phoneme.Markups()).Draw(t, "markup"), URLs: rapid.SampledFrom(phoneme.URLModes()).Draw(t, "urls"),
			Format: rapid.SampledFrom(phoneme.Formats()).Draw(t, "format"), Mode: rapid.SampledFrom(phoneme.Modes()).Draw(t, "mode"),
		})
	})
}

func TestFormulasInMarkdown(t *testing.T) {
	c, opts := converter(t), phoneme.Options{Format: phoneme.FormatKana, Markup: phoneme.MarkupMarkdown, Detail: true}
	for source, plain := range map[string]string{
		`面積は\(\pi r^2\)だ`:             `面積は$\pi r^2$だ`,
		"$$\n\\frac{1}{2}\\,x\n$$":    "\n$\\frac{1}{2}\\,x$\n",
		`$a*b*c$と\(n\)個`:              `$a*b*c$と$n$個`,
		`\(3 \oplus 4\)と$3 \oplus 4$`: `3 \oplus 4と3 \oplus 4`,
		`$5と**$10**`:                  `$5と$10`,
	} {
		got := convert(t, c, source, opts)
		if want := convert(t, c, plain, kana).Phonemes; got.Phonemes != want {
			t.Errorf("%q: got %q, want %q", source, got.Phonemes, want)
		}
		checkCover(t, source, got)
	}
}
