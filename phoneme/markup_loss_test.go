package phoneme_test

import (
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/phoneme"
)

// In a construct, S stands for a word that is to be spoken, R for its reading in kana, and H for text
// that docs/markup.md says is not read. B is a base that a reading replaces, and ? has no reading.
var constructs = map[phoneme.Markup]struct {
	frame string
	parts []string
}{
	phoneme.MarkupPlain: {"*", []string{"S", "「S」", "B《R》", "S\n", "?"}},
	phoneme.MarkupMarkdown: {"---\ntitle: H\n---\n*", []string{
		"S", "**S**", "`S`", "[S](a \"H\")", "![H](a)S", "\n# S\n", "\n- S\n", "\n> S\n", "\n```H\nH\n```\nS", "\n|S|S|\n", "S[^H]", "<!-- H -->S",
		"<ruby>B<rt>R</rt></ruby>", "\n[^1]: S\n", "\n:::details S\n", "<S>", "[S", "?",
	}},
	phoneme.MarkupHTML: {"<head><title>H</title>*", []string{
		"S", "<p>S", "<a title=H>S</a>", "<script>H</script>S", "<div><pre>H</div>S", "<ruby>B<rp>H</rp><rt>R</ruby>", "<ruby><rb>B<rb>B<rt>R<rt>R</ruby>",
		"<ruby><img alt=H><rt>R</rt></ruby>", "<ruby>S<rt>H</ruby>", "<ruby>B<rt>R<rtc>H</ruby>", "<ruby><ruby>B<rt>R</ruby><rt>H</ruby>", "<![CDATA[S]]>", "<noscript>S</noscript>", "?",
	}},
	phoneme.MarkupSSML: {"<!DOCTYPE speak PUBLIC 'a'\n'b'><speak>*</speak>", []string{
		"S", "<s>S</s>", "<audio><desc>H</desc>S</audio>", "<metadata>H</metadata>S", "<sub alias='R'>B</sub>", "<sub alias='S'>H</sub>", "<phoneme ph='^R'>B</phoneme>",
		"<say-as interpret-as='date'>S</say-as>", "<![CDATA[S、\nS]]>", "<!-- H -->S", "?",
	}},
	phoneme.MarkupAozora: {"--------------------\n［表記について］\nH\n--------------------\n*\n底本：H", []string{
		"S", "｜B《R》", "S［＃「H」に傍点］", "※［＃H、1-2-3］《R》", "S※［＃H、1-1-52］R※［＃H、1-1-53］", "S※［＃H、1-1-46］R※［＃H、1-1-47］", "\n《R》", "《S》", "〔S〕", "S［＃H\nS", "※［＃H］",
	}},
	phoneme.MarkupSubtitles: {"WEBVTT H\n\n00:01.000 --> 00:02.000\n*", []string{
		"S", "<v H>S</v>", "S\n \nS", "<ruby.a>B<rt>R</rt></ruby>", "\n\nNOTE H\n\nH\n00:01.000 --> 00:02.000\nS", "{S}", "?",
	}},
}

// Each word of a document is spoken, once and in order, or is listed as unread, or is in a construct that is not read.
func TestNoTextIsLost(t *testing.T) {
	words := [][3]string{{"猫", "ねこ", "ネコ"}, {"机", "つくえ", "ツクエ"}, {"桜", "さくら", "サクラ"}, {"狐", "きつね", "キツネ"}}
	slot, notKana := regexp.MustCompile(`[SRB?]`), regexp.MustCompile(`[^ァ-ー]`)
	for _, markup := range phoneme.Markups() {
		t.Run(string(markup), rapid.MakeCheck(func(t *rapid.T) {
			parts := rapid.SliceOfN(rapid.SampledFrom(constructs[markup].parts), 1, 6).Draw(t, "parts")
			head, tail, _ := strings.Cut(constructs[markup].frame, "*")
			body, want, unread := strings.Join(parts, "、"), "", 0
			body = slot.ReplaceAllStringFunc(body, func(s string) string {
				word := rapid.SampledFrom(words).Draw(t, "word")
				switch s {
				case "S":
					want += word[2]
					return word[0]
				case "R":
					want += word[2]
					return word[1]
				case "?":
					unread++
					return "𪛖"
				}
				return strings.ReplaceAll(s, "B", "鯨")
			})
			source := strings.ReplaceAll(head+body+tail, "H", "隠")
			source = strings.ReplaceAll(source, "\n", rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line end"))

			opts := phoneme.Options{Format: phoneme.FormatKana, Markup: markup}
			whole := convert(t, converter(t), source, opts)
			lines, err := converter(t).AppendLines(t.Context(), nil, source, opts)
			if err != nil {
				t.Fatal(err)
			}
			for _, got := range []string{whole.Phonemes, string(lines)} {
				if got = notKana.ReplaceAllString(got, ""); got != want {
					t.Fatalf("%q\n got %s\nwant %s", source, got, want)
				}
			}
			if len(whole.Unread) != unread+strings.Count(body, "※［＃H］") {
				t.Fatalf("%q: unread is %v", source, whole.Unread)
			}
		}))
	}
}
