package markup

import (
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/internal/speech"
)

// show writes the plain text with each hint as {base=reading}, and each spelling in place.
func show(t Text) string {
	var out strings.Builder
	for at := int32(0); int(at) < len(t.Plain); {
		switch {
		case len(t.Hints) > 0 && t.Hints[0].Start == at:
			h := t.Hints[0]
			if h.Flat {
				h.Reading += "‾"
			}
			out.WriteString("{" + t.Plain[at:h.End] + "=" + h.Reading + "}")
			at, t.Hints = h.End, t.Hints[1:]
		case len(t.Spellings) > 0 && t.Spellings[0].Start == at:
			out.WriteString(t.Spellings[0].As)
			at, t.Spellings = t.Spellings[0].End, t.Spellings[1:]
		default:
			out.WriteByte(t.Plain[at])
			at++
		}
	}
	return out.String()
}

func isFormula(latex string) bool {
	return !strings.Contains(latex, `\odd`) && !strings.ContainsFunc(latex, isWide)
}

// stream reads source a line at a time, and puts ¶ between the answers.
func stream(markup, source string) string {
	r := NewReader(markup, Options{URLs: HostOnly, IsFormula: isFormula})
	var lines []string
	for line := range strings.SplitSeq(source, "\n") {
		text, err := r.Line(line)
		if lines = append(lines, show(text)); err != nil {
			lines[len(lines)-1] = err.Error()
		}
	}
	if err := r.End(); err != nil {
		lines = append(lines, err.Error())
	}
	return strings.Join(lines, "¶")
}

const rule = "-------------------------------------------------------"

// cases pairs a source with what stream gives for it, or with "" if that is the source itself.
var cases = map[string][][2]string{
	"plain": {
		{"見よhttps://me:pw@example.com:8080/a_(b)?c=d#e。(www.example.jp/x)", "見よexample.com。(www.example.jp)"},
		{"a@www.example.com と http:// と www", ""},
	},
	"markdown": {
		{"**「重要」**です、**3**人、__太__字、これは_斜_体", "「重要」です、3人、太字、これは斜体"},
		{"**閉じない ~~消す~~ ==印== ||秘|| `開く ** 空き **", "閉じない 消す 印 秘 開く 空き"},
		{"snake_case_name と 3*4と5*6 と 3 * 4 と 2**8", ""},
		{"a == b、x==1 と y==2、3~5、名前_一覧、(^_^)、a[0][1]、C#、1<2、a<b かつ c>d", ""},
		{"3*4は*重要*です。20**2**5年、1*2個*、un*believ*able", "3*4は重要です。2025年、12個、unbelievable"},
		{"`**a**_&amp;` と ``a`b`` と \\*星\\* &lt;&#x6771;\\", "**a**_&amp; と a`b と *星* <東"},
		{"漢字[かな](u) 漢字[かんじ] [a [b] c](<u v> \"題\") [甲][ref] [乙][] [速報][重要]", "漢字かな 漢字[かんじ] a [b] c 甲 乙 [速報][重要]"},
		{"前![絵](a.png)[![章](b.svg)](c)後[^1]![^2]", "前後!"},
		{"[長い\n題](http://a.jp/b)です", "長い¶題です"},
		{"[語]: https://a.jp \"題\"\n[語]を\n[話者]: はい\n[^1]: 注", "¶語を¶[話者]: はい¶注"},
		{"<https://a.jp/x_y_z> <https://a.jp|頁> **https://b.jp/_c_**", "a.jp 頁 b.jp"},
		{"<@123><@!1><#2|general><:pien:3><a:b:4><!here>:tada: @everyone 12:30:45", "12:30:45"},
		{"# 題 ##\n##　題\n#タグ\n題\n===\n* * *\n> - [x] 1. 項\n10) 項\n> [!NOTE]", "題¶題¶#タグ¶題¶¶¶1. 項¶項¶"},
		{"| 甲 | 乙 |\n|:-|-:|\n丙|`a|b`\\|丁\n\n戊|己\n|東京《とうきょう》", "甲\n乙¶¶丙\na|b|丁¶¶戊|己¶|東京《とうきょう》"},
		{"````md\n```\n隠\n````\n見\n> ~~~\n> 隠\n見\n- ```\n  隠\n  ```\n```見```", "¶¶¶¶見¶¶¶見¶¶¶¶見"},
		{"\uFEFF---\ntitle: 題\ntags:\n  - 札\n---\n見", "¶¶¶¶¶見"},
		{`\(\pi r^2\)と\[ a*b = c \]、$x_{i} * y_{j}\,|z|$と$$\{a\}^*$$`, `$\pi r^2$と$ a*b = c $、$x_{i} * y_{j}\,|z|$と$\{a\}^*$`},
		{`3\(x\)y、$3 \odd 4$、\(\odd\)`, `3 $x$ y、3 \odd 4、\odd`},
		{`\[1\] \(笑\) \(Python\) $5と**$10**、$1**~**$2 \$a\$ \(開`, "[1] (笑) (Python) $5と$10、$1~$2 $a$ (開"},
		{`\(\text{速さ} = \frac{\text{距離}}{\frac{1}{2} \times \text{時}}\)、$\odd{1}{2}\,\frac12\あ\{}}$`, `速さ = 距離÷1÷2 × 時、\odd 1 2\frac12\あ\{`},
		{"| $|x|$ | $10 | 3$ |", "$|x|$\n$10\n3$"},
		{"$$\n\\begin{aligned}\n- a &= b_1 \\\\\n\\end{aligned}\n$$\n- \\[x=1\n  y \\]です\n$$\n文\n\n*見*", "¶¶$- a = b_1$¶¶¶$x=1$¶$y$です¶¶文¶¶見"},
		{":::message alert\n見\n:::\n::: details **題**\n## 題 {#a-1}\n集合 {#a}", "¶見¶¶題¶題¶集合 {#a}"},
		{"首都【4:0†a_b.pdf】です【1†source】。【注】【†】", "首都です。【注】【†】"},
		{"---\n見\n---\n見", "¶見¶¶見"},
		{"東<b>京</b><br><ruby>都<rt>と</rt></ruby><!-- 隠\n隠 -->見<a\nb\n<div\n class=\"隠\n\">見", "東京\n{都=と}¶見<a¶b¶¶¶見"},
		{"<!--\n\n隠\n-->\n<script>\n隠\n\n</script>\n要素<title>は\n見", "¶¶¶¶¶¶¶¶要素は¶見"},
	},
	"html": {
		{"10<sup>23</sup>と5m<sup>2</sup>と10<sup>&minus;3</sup>、1<sup>st</sup>、本<sup>2</sup>、2<sup></sup>3", "10²³と5m²と10^-3、1st、本2、23"},
		{`2020<sup><a href="#n">1</a></sup>年<a epub:type="noteref"><sup>2</sup></a>に<span role="doc-pagebreak"><span>3</span>頁</span>見<span epub:type="pagebreak"/>る`, "2020年に見る"},
		{`見<sup><a>1</sup>る<a role="doc-noteref">2<p>見`, "見る\n見"},
		{"<!DOCTYPE html><head><title>隠<b></title><meta a=b><p>東<B>京</B><p>a  <i> b</i>&nbsp;&copy2025&foo; 1<2", "東京\na b\u00A0©2025&foo; 1<2"},
		{"<style>p>a{}</style><script/>見<script>'</p>'\n</SCRIPT >見<pre>隠<pre></pre>隠</pre>見", "見¶見\n見"},
		{"見<a title='>\n隠>' b=\n\"隠>\"\n>見<!-- >\n隠 -->見<!>見<?xml\n?>見", "見¶¶¶見¶見見¶見"},
		{"<ruby>漢<rp>(</rp><rt>かん</rt><rp>)</rp>字<rt>じ</ruby><ruby>猫<rt>cat</rt></ruby><rt>見", "{漢=かん}{字=じ}猫見"},
		{"<math><mi>x</mi><annotation>隠</annotation></math><video>隠</video><button>可</button><button>否</button>", "x\n可\n否"},
		{"<ruby><rb>山田 太郎</rb><rt>やまだ たろう<p>見", "{山田 太郎=やまだたろう}\n見"},
		{"<ruby><rb>京<rb>都<rb>市<rt>きょう<rt>と<rt>し</ruby><ruby><rb>振</rb><rb>り</rb><rb>仮</rb><rt>ふ</rt><rt/><rt>が</rt></ruby>", "{京=きょう}{都=と}{市=し}{振=ふ}り{仮=が}"},
		{"<ruby><rb>今<rb>日<rt>きょう</ruby><ruby><rb>京<rb>都<rt>きょう</ruby><ruby><rb>喰<rb>べる<rt>た</ruby>", "{今日=きょう}{京=きょう}都{喰=た}べる"},
		{"<ruby>京都<rt>きょう<rt>と</ruby><ruby>東<rt>とう<rt>ひがし</ruby><ruby>西<rt>nishi<rt>にし</ruby>", "{京都=きょうと}{東=とう}{西=にし}"},
		{"<ruby><rb>東<rb>南<rt>とう<rt>なん<rtc>たつみ</ruby><ruby><rb>旧<rb>金<rtc><rt>jiu<rt>jin<rtc>きゅうきん</rtc>山<rt>ざん</ruby>", "{東=とう}{南=なん}{旧金=きゅうきん}{山=ざん}"},
		{"<ruby><ruby>東<rt>とう</rt>南<rt>なん</rt></ruby><rt>たつみ</rt></ruby><ruby><ruby>猫<rt>cat</ruby><rt>ねこ</ruby>", "{東=とう}{南=なん}{猫=ねこ}"},
		{"<ruby>犬<rt><ruby>いぬ<rt>隠</rt></ruby></rt>猫<rt>ねこ</rt></ruby>見", "{犬=いぬ}{猫=ねこ}見"},
		{`袖を<ruby><img src="g.png"><rt>つか</rt></ruby>んだ<ruby>手<rt>て</rt><img class=gaiji><rt>くび</rt></ruby>`, "袖を{つか=つか}んだ{手=て}{くび=くび}"},
		{`<img class="gaiji" alt="摑">む<img class=gaiji alt="※(「てへん＋丑」、第4水準2-12-93)"><img class=gaiji><img alt=絵>`, "摑む扭〓"},
		{"お<ruby> <rb>天</rb> <rb>気</rb> <rt>てん</rt> <rt>き</rt> </ruby>だ <ruby>New <rt>x</rt> York</ruby>", "お{天=てん}{気=き}だ New York"},
		{"<ruby>" + strings.Repeat("<rb>亜", 18) + strings.Repeat("<rt>あ", 18) + "</ruby>", strings.Repeat("{亜=あ}", 15) + "{亜亜亜=あああ}"},
		{"<ruby>今日は<rt>こんにちは</ruby><ruby>母は町へ<rt>はははまちへ</ruby>", "{今日=こんにち}は{母=はは}は{町=まち}へ"},
		{"<head><title>隠</title>見<div><pre>隠<p>隠</p></div>見<p><audio src=a>隠</p>見<![CDATA[<甲\n乙]]>", "見\n見\n見<甲¶乙"},
	},
	"ssml": {
		{`<say-as interpret-as="number" format="digits">12</say-as><say-as interpret-as="fraction">1+1/2</say-as>`, "{1=イチ}{2=ニー}1と2分の1"},
		{`<say-as interpret-as="duration">1:00:05</say-as>、<say-as interpret-as="duration" format="ms">5:30</say-as>、<say-as interpret-as="duration">長い</say-as>`, "1時間5秒、5分30秒、長い"},
		{"<!DOCTYPE speak PUBLIC \"-//W3C//DTD SYNTHESIS 1.0//EN\"\n 'http://a.jp/[1].dtd'><speak>見</speak>", "¶見"},
		{"<metadata><a>隠</a>\n<sub>隠</sub></metadata><audio src='a'><desc>隠</desc>見</audio>", "¶見"},
		{`<phoneme ph="haꜜɕi">箸</phoneme><phoneme ph="^とうきょう^え!き">東京駅</phoneme><phoneme alphabet="x-amazon-pron-kana" ph="ハシ">端</phoneme>`, "{箸=ハ'シ}{東京駅=とうきょう/え'き}{端=ハシ‾}"},
		{`<sub alias="こんにちは">今日は</sub><sub alias="こんばんは">挨拶</sub><sub alias="あげは">揚羽</sub><sub alias="ほんをよむ">読書</sub>`, "{今日=こんにち}はこんばんは{揚羽=あげは}ほんをよむ"},
		{`<?xml version="1.0" encoding="Shift_JIS"?><speak><s>東<x:y>京</x:y></s>へ<break/>行<break time="0ms"/>く&amp;</speak>`, "東京\nへ\n行く&"},
		{`<sub alias="はは">母</sub><sub alias="世界 標準">W3C</sub><phoneme ph="ハ'シ">端</phoneme><phoneme ph="ha.ɕi">橋</phoneme>`, "{母=はは}世界 標準{端=ハ'シ}{橋=haɕi}"},
		{`<phoneme alphabet="yomigana" ph="^は!し">箸</phoneme><phoneme ph="^はし">端</phoneme>`, "{箸=は'し}{端=はし‾}"},
		{`<say-as interpret-as="characters">a1は</say-as><say-as interpret-as="cardinal">012345</say-as>`, "{a=エー}{1=イチ}{は=は}12,345"},
		{`<say-as interpret-as="date" format="dmy">10.03.2025</say-as><say-as interpret-as="date">20250310</say-as>`, "2025年3月10日2025年3月10日"},
		{`<say-as interpret-as="time">2:05pm</say-as><say-as interpret-as="date">明日</say-as>`, "午後2時5分明日"},
		{`<say-as interpret-as="telephone">(03)1234 5678</say-as><say-as interpret-as="telephone">1-0</say-as>`, "03-1234-5678{1=イチ}、{0=ゼロ}"},
		{"<sub\nalias='き'>\n木\n</sub><![CDATA[<\n&]]><!--\n隠-->見", "¶¶¶{木=き}<¶&¶見"},
		{"<p>あ</s>\nい & う\n</p>\n見", "line 1, column 5: <p> is closed by </s>¶line 2, column 3: & starts no entity that XML defines; write it as &amp;¶line 3, column 1: </p> closes nothing¶見"},
		{"<!DOCTYPE a [\n<sub>a</sub>\nあ<p>\n見", "line 1, column 1: a DTD of the document's own is not accepted¶line 2, column 1: <sub> has no alias¶あ¶見¶line 3, column 2: <p> is not closed"},
		{`あ<phoneme ph="θ">a</phoneme>`, `line 1, column 2: the ph of <phoneme>, "θ", is neither kana nor Japanese IPA`},
		{"あ<break/>\n<sub alias='い'/>う<br\n/>", "あ¶いう¶"},
		{"あ<p\n", "あ¶¶line 1, column 2: the text ends inside a tag or a comment"},
		{strings.Repeat("<a>", 300), "line 1, column 769: elements are nested more than 256 deep"},
	},
	"aozora": {
		{"は御手洗　潔《みたらい　きよし》、探偵　潔《きよし》、は　潔《き　よし》", "は{御手洗　潔=みたらいきよし}、探偵　{潔=きよし}、は　{潔=きよし}"},
		{"猫［＃割り注］注［＃割り注終わり］だ", "猫\n注\nだ"},
		{"題\r\n" + rule + "\n【テキスト中に現れる記号について】\n《》：ルビ\n" + rule + "\n見\n底本：隠\n隠", "題¶¶¶¶¶見¶¶"},
		{"映画《東京物語》と《《ここ》》", ""},
		{rule + "\n見", "¶見"},
		{rule + "\n［表記について］\n●隠。\n" + rule + "\n記号について話す\n見", "¶¶¶¶記号について話す¶見"},
		{"猫※［＃始め二重山括弧、1-1-52］いぬ※［＃終わり二重山括弧、1-1-53］", "猫“いぬ”"},
		{"〔e'tude〕《エチュード》、〔franc,ais, c'est qu'il oe&uvre〕〔注〕〔a〕", "{étude=エチュード}、français, c'est qu'il œuvre〔注〕〔a〕"},
		{"《いぬ》だ［＃閉じない\n見\n見", "{いぬ=いぬ}だ¶見¶見"},
		{"一人の下人《げにん》、所々｜丹塗《にぬり》、あのLondon《ロンドン》、《開く", "一人の{下人=げにん}、所々{丹塗=にぬり}、あの{London=ロンドン}、《開く"},
		{"東［＃「※［＃「謎」、1-2-3］」に傍点］京［＃長い\n注］見［注］", "東京¶見［注］"},
		{"※［＃「てへん＋丑」、第4水準2-12-93］《ね》じ※［＃「口＋世」、U+546D、12-3］※［＃「謎」、12-3］※［＃感嘆符二つ、1-8-75］", "{扭=ね}じ呭〓‼"},
		{"いろ／＼、しみ／″＼、しょぼ／＼、一人《ひとり》／＼", "いろいろ、しみじみ、しょぼしょぼ、{一人=ひとり}{一人=ひとり}"},
		{"けふはさう云ふ事を考へてゐた。\n笑はないで待つた。", "きょうはそう云う事を考えていた。¶笑わないで待った。"},
		{"今ふと大会はない、教会へ行くだけふえる、小さうさぎ、もうひとつたべる、かつての山へ、思想はずれ、方言はせりふ、天使へ、一言ふれる", ""},
	},
	"subtitles": {
		{"1\r00:00:01,000 --> 00:00:02,000\r犬\r\r2\r00:00:03,000 --> 00:00:04,000\r猫\r", "犬\n猫"},
		{"WEBVTT\r\r\n\r\r\n00:01.000 --> 00:02.000\r\r\n犬\n \n<ruby.a>猫<rt.b>ねこ</rt></ruby>\n\n隠", "¶¶¶犬¶¶{猫=ねこ}¶¶"},
		{"00:00:01,000 --> 00:00:02,000\n{b}犬{/b}{Y:i}{c:$00FF00}{x}<pre>a<bかつc>d<font face=明朝>\n12:00 --> 13:00 休憩", "¶犬{x}a<bかつc>d¶12:00 --> 13:00 休憩"},
		{"1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<i>東</i>京{笑}\n100\n\n続き\n\n2", "¶¶東京{笑}¶100¶¶続き¶¶"},
		{"WEBVTT\n\nNOTE 隠\n隠\n\n名\n00:01.000 --> 00:02.000 line:0\n<v 太郎><c.y>今</c><00:01.500>日&amp;<ruby>明日<rt>あす</rt></ruby>", "¶¶¶¶¶¶¶今日&{明日=あす}"},
		{"[Script Info]\nTitle: 隠\n[Events]\nFormat: Start, End, Text\nComment: 0,0,隠\nDialogue: 0,0,{\\b1}はい,{注}そう\\Nです\\h<b>{\\p1}m 0 0{\\p0}", "¶¶¶¶¶はい,そう\nです <b>"},
	},
}

func TestLines(t *testing.T) {
	for markup, list := range cases {
		for _, c := range list {
			if c[1] == "" {
				c[1] = c[0]
			}
			if got := stream(markup, c[0]); got != c[1] {
				t.Errorf("%s: %q\n got %q\nwant %q", markup, c[0], got, c[1])
			}
		}
	}
}

func TestWhole(t *testing.T) {
	for _, c := range [][3]string{
		{"markdown", "# 題\r\n```\n隠\n```\n[語]を\n\n[語]: /a", "題\n\n\n\n語を\n\n"},
		{"html", "<p>\n東\n京 a\nb<i\n>c</i>\n</p>\n<ruby>\n都\n<rt>\nと\n</rt>\n</ruby>", "東京 a bc\n{都=と}"},
		{"ssml", "<speak>\n<sub alias='き'>\n木\n</sub>\nだ</speak>\n", "{木=き}だ"},
		{"markdown", "\uFEFF\nあ", "\nあ"},
		{"plain", "あ\r\n http://a.jp/b", "あ\r\n a.jp"},
	} {
		if text, err := NewReader(c[0], Options{URLs: HostOnly}).Whole(c[1]); err != nil || show(text) != c[2] {
			t.Errorf("%s: %q gives %q, %v; want %q", c[0], c[1], show(text), err, c[2])
		}
	}
}

func TestSayAs(t *testing.T) {
	for _, c := range [][4]string{
		{"time", "", "0930", "9時30分"}, {"time", "hms24", "93015", "9時30分15秒"}, {"time", "hms12", "930p", "午後9時30分"},
		{"time", "", "09:30:05.25", "9時30分5.25秒"}, {"time", "ms", "0130", "1分30秒"}, {"time", "", "123456789", "123456789"},
		{"date", "", "????0310", "3月10日"}, {"date", "md", "????0310", "3月10日"}, {"date", "", "202503??", "2025年3月"},
		{"date", "", "????-03-10", "3月10日"}, {"date", "yymmdd", "250310", "25年3月10日"}, {"date", "", "0310", "3月10日"},
		{"date", "", "2025", "2025年"}, {"date", "d", "03", "3日"}, {"date", "", "3/10/2025", "2025年3月10日"},
		{"date", "dmy", "10032025", "2025年3月10日"}, {"date", "", "2025-13-01", "2025-13-01"},
		{"ordinal", "", "3", "3番目"}, {"fraction", "", "2/9", "9分の2"},
	} {
		var got string
		if sayAs(c[0], c[1], c[2], func(text, _ string) { got += text }); got != c[3] {
			t.Errorf("%s %q of %s is %s, want %s", c[0], c[1], c[2], got, c[3])
		}
	}
}

func TestBlocksEndWithCommas(t *testing.T) {
	for _, c := range [][3]string{
		{"markdown", "# 題\n文の\n続き\n- 甲\n  乙\n- 丙。\n1. 丁\n後\n\n「終。」\n\n末", "題、\n文の\n続き、\n甲\n乙、\n丙。\n丁、\n後、\n\n「終。」\n\n末"},
		{"aozora", "題\n文", "題、\n文"},
		{"subtitles", "0:01 --> 0:02\n甲\n乙\n\n0:03 --> 0:04\n丙", "\n甲\n乙、\n\n\n丙"},
	} {
		if text, _ := NewReader(c[0], Options{Commas: true}).Whole(c[1]); text.Plain != c[2] {
			t.Errorf("%s: %q gives %q, want %q", c[0], c[1], text.Plain, c[2])
		}
	}
}

// What is left open is not kept, however long it goes on.
func TestStreamsKeepLittle(t *testing.T) {
	line := strings.Repeat("あ", 300)
	for markup, openers := range map[string][]string{
		"markdown": {"```", "<!--", "[", "<ruby>a<rt>"}, "html": {`<a b="`, "<!--", "<script>", "<ruby>a<rt>", "<p>"},
		"ssml": {"<!--", "<![CDATA[", `<a b="`, `<sub alias="a">`}, "aozora": {"［＃"}, "subtitles": {"<ruby>a<rt>"},
	} {
		for _, opener := range openers {
			r, before := NewReader(markup, Options{}), heapSize()
			_, _ = r.Line(opener)
			for range 3000 {
				_, _ = r.Line(strings.Clone(line))
			}
			if grown := heapSize() - before; grown > 1<<20 {
				t.Errorf("%s: %s keeps %d bytes", markup, opener, grown)
			}
			runtime.KeepAlive(r)
		}
	}
}

func heapSize() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// check holds what is true of every Text.
func check(t rapid.TB, text Text) {
	if !utf8.ValidString(text.Plain) {
		t.Fatalf("invalid UTF-8: %q", text.Plain)
	}
	var last piece
	for _, p := range text.pieces {
		if p.Start != last.End || p.Len() <= 0 || p.from.Start < last.from.End || p.from.Len() < 0 || int(p.from.End) > len(text.Source) {
			t.Fatalf("misplaced piece %v in %v", p, text.pieces)
		}
		if from := text.Source[p.from.Start:p.from.End]; !utf8.ValidString(from) || p.copied && from != text.Plain[p.Start:p.End] {
			t.Fatalf("the piece %v is not from %q", p, from)
		}
		last = p
	}
	if int(last.End) != len(text.Plain) {
		t.Fatalf("the pieces %v do not cover %q", text.pieces, text.Plain)
	}
	var before speech.Span
	for _, h := range text.Hints {
		if h.Start < before.End || h.Len() <= 0 || !utf8.ValidString(text.Plain[h.Start:h.End]) || h.Reading == "" {
			t.Fatalf("misplaced hint in %v", text.Hints)
		}
		before = h.Span
	}
}

func fuzz(f *testing.F, markup string) {
	for _, c := range cases[markup] {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, source string) {
		if !utf8.ValidString(source) {
			t.Skip()
		}
		if text, err := NewReader(markup, Options{URLs: HostOnly, IsFormula: isFormula, Commas: len(source)%2 == 0}).Whole(source); err == nil {
			check(t, text)
		}
		r := NewReader(markup, Options{URLs: SkipURLs, Commas: true})
		for line := range strings.SplitSeq(source, "\n") {
			if text, err := r.Line(line); err == nil {
				check(t, text)
			} else if err.Line < 1 || err.Column < 1 {
				t.Fatalf("an error with no place: %v", err)
			}
		}
	})
}

func FuzzURLs(f *testing.F)      { fuzz(f, "plain") }
func FuzzMarkdown(f *testing.F)  { fuzz(f, "markdown") }
func FuzzHTML(f *testing.F)      { fuzz(f, "html") }
func FuzzSSML(f *testing.F)      { fuzz(f, "ssml") }
func FuzzAozora(f *testing.F)    { fuzz(f, "aozora") }
func FuzzSubtitles(f *testing.F) { fuzz(f, "subtitles") }

// BenchmarkRepeated shows that a line of one construct costs time in proportion to its length.
func BenchmarkRepeated(b *testing.B) {
	for markup, units := range map[string][]string{
		"plain":     {"a://", "www.", "a://("},
		"markdown":  {"[", "]", "*", "*a", "3*", "[a](", "[a][", "![", "[a](b)", "`", "`a``", "<", "<a ", "<a>", "<!--", "<a:", "<a b='", "> ", "- ", "|", "&", ":a", "://", "<title>", "[^", "$", "$あ", `\(`, "【1†"},
		"html":      {"<", "<a ", "<div>", "<!--", "&", "<ruby>a<rt>あ", "<ruby>" + strings.Repeat("<rb>京", 20) + strings.Repeat("<rt>しゆつきようは", 20) + "</ruby>", "<ruby>", "<ruby>京<rt>あ<rt>い</ruby>", "</", "<!>", "<script></"},
		"ssml":      {"<a/>", "&amp;", "<sub alias='a'>b</sub>"},
		"aozora":    {"［＃", "《", "あ《あ》", "｜", "あ／＼", "※［＃", "ゐ", "京《しゆつきよしゆはう》", "《》", "〔", "〔a"},
		"subtitles": {"{", "{\\", "<", "<a", "<1", "<a b='>"},
	} {
		for _, unit := range units {
			line := "あ" + strings.Repeat(unit, 1<<20/len(unit)) + "あ"
			b.Run(markup+"/"+unit, func(b *testing.B) {
				for b.Loop() {
					_, _ = NewReader(markup, Options{URLs: HostOnly}).Whole(line)
				}
			})
		}
	}
}
