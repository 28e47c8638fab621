package filter

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

var converter = sync.OnceValue(func() *phoneme.Converter {
	c, err := phoneme.New(phoneme.Config{})
	if err != nil {
		panic(err)
	}
	return c
})

func bySentence(format phoneme.Format, markup phoneme.Markup) Conversion {
	return Conversion{Converter: converter(), Options: phoneme.Options{Format: format, Markup: markup, Split: phoneme.SplitSentence}}
}

// transcript returns all that f writes, and then all that it reports.
func transcript(t rapid.TB, f Filter, input io.Reader) string {
	var out, reports strings.Builder
	f.Report = func(bad *LineError) { fmt.Fprintf(&reports, "<%v>", bad) }
	if _, err := f.Run(context.Background(), &out, input); err != nil {
		t.Fatal(err)
	}
	return out.String() + reports.String()
}

// A | in a source is where the answer to what is before it is due.
var sentenceCases = []struct {
	markup       phoneme.Markup
	source, want string
}{
	{"plain", "雨です。|「行く！|」と言った。|値は3.5だ。|\n\n続き\n|", "あめです。\n「いく！\n」といった。\nあたいはさんてんごだ。\nつづき\n"},
	{"plain", "「はい。|」\r\n|", "「はい。\n」\n"},
	{"plain", "小鳥遊《ことりゆ》さんだ。|小鳥遊さんだ。|", "ことりゆさんだ。\nことりゆさんだ。\n"},
	{"markdown", "- **雨です。|**[行く。か](http://a.jp/?q)`な。`よ。|\n```\nあ。い。\n```\n| 何？ | 雨 |\n絵![図。](a)だ。|", "あめです。\nいく。\nかな。\nよ。\nなに？\nあめ\nえだ。\n"},
	{"html", `<p title="あ。">雨<!-- い。 -->です。|<script>a?b:"う。"</script><ruby>明日<rt>あす</rt></ruby>だ。|</p>`, "あめです。\nあすだ。\n"},
	{"ssml", `<?xml version="1.0"?><speak>雨です。|<sub alias="あす">明日。</sub>だ。|</speak>`, "あめです。\nあすだ。\n"},
	{"aozora", "雨［＃「雨。」に傍点］です。|明日《あす》だ。|\n底本：本。題。\n", "あめです。\nあすだ。\n"},
	{"subtitles", "1\n00:00:01.000 --> 00:00:02.000\n<i>雨です。|</i>晴れだ。|\n", "あめです。\nはれだ。\n"},
	{"subtitles", "[Events]\nComment: あ。い。\nDialogue: 0,0,0,a,誰？,0,0,0,,{う。}雨です。|晴れ\\Nだ。|", "あめです。\nはれ\nだ。\n"},
}

// fragments splits a source of sentenceCases.
func fragments(source string) []string {
	parts := strings.Split(strings.NewReplacer("\n| ", "\n¦ ", " | ", " ¦ ", " |\n", " ¦\n").Replace(source), "|")
	for i := range parts {
		parts[i] = strings.ReplaceAll(parts[i], "¦", "|")
	}
	return parts
}

// stepReader gives its parts one at a time, and calls asked when it is asked for more after one.
type stepReader struct {
	parts []string
	begun bool
	asked func()
}

func (r *stepReader) Read(p []byte) (int, error) {
	if r.begun && r.asked != nil && len(r.parts) > 0 {
		r.asked()
	}
	if r.begun = true; len(r.parts) == 0 {
		return 0, io.EOF
	}
	n := copy(p, r.parts[0])
	r.parts = r.parts[1:]
	return n, nil
}

func TestEachSentenceIsAnsweredBeforeMoreIsRead(t *testing.T) {
	for _, c := range sentenceCases {
		var out strings.Builder
		input, answered := &stepReader{parts: fragments(c.source)}, 0
		input.asked = func() {
			if out.Len() == answered {
				t.Errorf("%s: no answer before %q", c.markup, input.parts)
			}
			answered = out.Len()
		}
		f := bySentence("hiragana", c.markup).Phonemes()
		if _, err := f.Run(t.Context(), &out, input); err != nil || out.String() != c.want {
			t.Errorf("%s: got %q, %v, want %q", c.markup, out.String(), err, c.want)
		}
	}
}

func TestFragmentsChangeNoAnswer(t *testing.T) {
	pieces := append(strings.Fields("雨です 行く 3 14 OK Mr www.a.jp 。 。 ！ ! ? . ． 「 」 （ ） 、 ** ` ``` [ ] ]( ) ![ $ | < > <b> </b> <!-- --> <s> </s> &amp; 《あめ》 ［＃ ］ { } 𠮷"), " ", "\n", "\r\n", "\r")
	for _, c := range sentenceCases {
		pieces = append(pieces, strings.Join(fragments(c.source), ""))
	}
	encodings := map[textenc.Encoding]encoding.Encoding{
		textenc.ShiftJIS: japanese.ShiftJIS, textenc.EUCJP: japanese.EUCJP, textenc.ISO2022JP: japanese.ISO2022JP,
		textenc.UTF16BE: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for _, markup := range phoneme.Markups() {
		t.Run(string(markup), rapid.MakeCheck(func(t *rapid.T) {
			text := "雨の" + strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 30).Draw(t, "text"), "")
			enc := rapid.SampledFrom([]textenc.Encoding{textenc.Auto, textenc.UTF8, textenc.ShiftJIS, textenc.EUCJP, textenc.ISO2022JP, textenc.UTF16BE}).Draw(t, "encoding")
			if e := encodings[enc]; e != nil {
				text, _ = encoding.HTMLEscapeUnsupported(e.NewEncoder()).String(text)
			}
			if rapid.IntRange(0, 4).Draw(t, "damaged") == 4 {
				at := rapid.IntRange(6, max(6, len(text))).Draw(t, "at")
				text = text[:min(at, len(text))] + "\xff" + text[min(at, len(text)):]
			}
			c := bySentence("kokoro", markup)
			c.Options.MaxLength = rapid.SampledFrom([]int{0, 12}).Draw(t, "max")
			maxLine, jobs := rapid.SampledFrom([]int{1 << 20, 60}).Draw(t, "max line"), rapid.IntRange(1, 2).Draw(t, "jobs")
			run := func(input io.Reader) string {
				f := c.Results(func(w io.Writer, r phoneme.Lazy) error { return json.NewEncoder(w).Encode(r.Result()) })
				f.Encoding, f.MaxLine, f.Jobs = enc, maxLine, jobs
				return transcript(t, f, input)
			}
			var parts []string
			for rest := text; rest != ""; {
				n := min(len(rest), rapid.IntRange(1, 12).Draw(t, "size"))
				parts, rest = append(parts, rest[:n]), rest[n:]
			}
			want := run(strings.NewReader(text))
			for _, input := range []io.Reader{&stepReader{parts: parts}, iotest.OneByteReader(strings.NewReader(text))} {
				if got := run(input); got != want {
					t.Fatalf("in fragments:\n%s\nat once:\n%s", got, want)
				}
			}
		}))
	}
}

func TestAFaultStandsForTheRestOfItsLine(t *testing.T) {
	f := bySentence("hiragana", "plain").Phonemes()
	f.MaxLine = 20
	got := transcript(t, f, strings.NewReader("雨だ。雪\xffだ。風だ。\n雨だ。雨だ。雨だ。長い長い長い長い文。風だ。\n雪だ"))
	want := "あめだ。\n\nあめだ。\nあめだ。\nあめだ。\n\nゆきだ\n<line 1: invalid UTF-8 at byte offset 12><line 2: longer than the limit of 20 bytes (--max-line)>"
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestUnreadTextIsReportedAndStillAnswered(t *testing.T) {
	c := Conversion{Converter: converter(), Options: phoneme.Options{Format: "hiragana"}, ReportUnread: true}
	for _, size := range []int{0, 4} { // with 4, every line is a long one
		f := c.Phonemes()
		f.BatchSize = size
		if got, want := transcript(t, f, strings.NewReader("雨だ\n🍣と🍺\n")), "あめだ\n🍣と🍺\n<line 2: not read: \"🍣\", \"🍺\">"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// BenchmarkSentence times the way from a sentence's end mark to its answer, through two pipes.
func BenchmarkSentence(b *testing.B) {
	for _, markup := range phoneme.Markups() {
		b.Run(string(markup), func(b *testing.B) {
			inR, inW := io.Pipe()
			outR, outW := io.Pipe()
			defer inW.Close()
			f := bySentence("kokoro", markup).Phonemes()
			go func() {
				_, err := f.Run(b.Context(), outW, inR)
				outW.CloseWithError(err)
			}()
			var delays []time.Duration
			for answers := bufio.NewReader(outR); b.Loop(); {
				for word := range strings.FieldsSeq("明日の 東京は 午後 3時 ごろから 雨が 降る 見込み なので、 傘を 持って 出かけて ください") {
					_, _ = io.WriteString(inW, word)
				}
				start := time.Now()
				_, _ = io.WriteString(inW, "。")
				if _, err := answers.ReadString('\n'); err != nil {
					b.Fatal(err)
				}
				delays = append(delays, time.Since(start))
			}
			slices.Sort(delays)
			b.ReportMetric(delays[len(delays)/2].Seconds()*1e3, "median-ms")
			b.ReportMetric(delays[len(delays)*99/100].Seconds()*1e3, "p99-ms")
		})
	}
}
