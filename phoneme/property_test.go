package phoneme_test

import (
	"flag"
	"html"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/phoneme"
)

func TestMain(m *testing.M) {
	// Defaults, which the command line can still change.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "1000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// pieces are what the stages look for, so that random text reaches all of them.
var pieces = strings.Split("私|は|を|行|った|う|東京|京都|都|本|人|々|十|万|3|0|1,000|.5|/|:|-|〜|ー|ッ|ァ|ょ|ン|ク|ふ|ヴ|ロボット|デス|ｶﾞ|゛|ゝ|㍻|㌔|½|Ⅱ|學|𠮷|\U000E0100|\u200b|"+
	"C++|New York|NHK|iPhone|é|a|http://|@|%|¥|&|<b>|\"|'| |　|\n|。|、|？|「|」|《|》|｜|[|]|（|）|《かな》|「ほん」|🍣|\uFE0F\u20E3|한|Ж|\x00|\uE000", "|")

const (
	phone     = `(?:[aiueoAIUEON]|cl|[kgnhbpmrtd]y|[kg]w|sh|ts|ch|[kgszjtdnhfbpmyrwv])`
	talkMora  = `_?[ァ-ヶ][ァィゥェォャュョヮ]?`
	talkGroup = `(?:` + talkMora + `)+'(?:` + talkMora + `)*？?`
)

var (
	alphabets = map[phoneme.Format]*regexp.Regexp{
		phoneme.FormatPhones:      regexp.MustCompile(`^(?:` + phone + `(?: (?:` + phone + `|pau))*)?$`),
		phoneme.FormatProsody:     regexp.MustCompile(`^(?:\^(?: (?:` + phone + `|[_#\[\]]))+ [$?])?$`),
		phoneme.FormatAquesTalk:   regexp.MustCompile(`^(?:` + talkGroup + `(?:[/、]` + talkGroup + `)*)?$`),
		phoneme.FormatKokoro:      regexp.MustCompile(`^[aiuɯɨeokɡszɕʥʨʦʣtdnɲhçfɸbpmjrɾwɰᵝβvɴŋʔːʲ ;:,.!?—…"()“”]*$`),
		phoneme.FormatRomajiASCII: regexp.MustCompile(`^[[:ascii:]]*$`),
	}
	rubyTags = regexp.MustCompile(`<ruby>|<rt>[^<>]*</rt></ruby>`)
)

// checkResult holds what is true of every result.
func checkResult(t fataler, c *phoneme.Converter, text string, opts phoneme.Options) {
	opts.Detail = true
	r, runes, at := convert(t, c, text, opts), []rune(text), 0
	unread := make([]bool, len(runes))
	for _, u := range r.Unread {
		if u.Start < at || u.End <= u.Start || string(runes[u.Start:u.End]) != u.Text {
			t.Fatal("misplaced unread text: ", r.Unread)
		}
		for at = u.Start; at < u.End; at++ {
			unread[at] = true
		}
	}
	at = 0
	for i, w := range r.Words {
		if w.Start != at || w.End <= at || string(runes[at:w.End]) != w.Surface {
			t.Fatal("misplaced word: ", w)
		}
		// A hint's brackets, an apostrophe and a small kana are read with the word beside them.
		read := w.Pronunciation != "" || w.Source != "none" || i > 0 && r.Words[i-1].Pronunciation != "" && strings.ContainsAny(w.Surface, "ʼʻぁぃぅぇぉゃゅょゎァィゥェォャュョヮｧｨｩｪｫｬｭｮ")
		for ; at < w.End; at++ {
			if (unicode.IsLetter(runes[at]) || unicode.IsDigit(runes[at])) && !read && !unread[at] {
				t.Fatal("neither read nor listed: ", w)
			}
		}
	}
	if at != len(runes) {
		t.Fatal("the words do not cover the text: ", r.Words)
	}
	if alphabet := alphabets[opts.Format]; alphabet != nil && !alphabet.MatchString(r.Phonemes) {
		t.Fatal("outside the alphabet: ", r.Phonemes)
	}
	if opts.Format == phoneme.FormatRuby {
		if bare := rubyTags.ReplaceAllString(r.Phonemes, ""); strings.ContainsAny(bare, "<>") || html.UnescapeString(bare) != text && !hinted(r) {
			t.Fatal("the ruby is not the text: ", r.Phonemes)
		}
	}
	for _, p := range r.AccentPhrases {
		if p.Accent < 1 || p.Accent > len(p.Moras) {
			t.Fatal("the accent is outside its phrase: ", p)
		}
	}
}

func TestAnyText(t *testing.T) {
	c := converter(t)
	text := rapid.Custom(func(t *rapid.T) string {
		piece := rapid.OneOf(rapid.SampledFrom(pieces), rapid.SampledFrom(pieces), rapid.SampledFrom(pieces), rapid.StringN(1, 2, -1))
		return strings.Join(rapid.SliceOfN(piece, 1, 14).Draw(t, "pieces"), "")
	})
	rapid.Check(t, func(t *rapid.T) {
		s := text.Draw(t, "text")
		opts := phoneme.Options{
			Format: rapid.SampledFrom(phoneme.Formats()).Draw(t, "format"),
			Mode:   rapid.SampledFrom(slices.Concat(phoneme.Modes(), phoneme.Modes()[:1])).Draw(t, "mode"),
			Hints:  rapid.SampledFrom(phoneme.HintModes()).Draw(t, "hints"),
			Emoji:  rapid.SampledFrom(phoneme.EmojiModes()).Draw(t, "emoji"),
		}
		view := c
		if runes := []rune(s); rapid.Bool().Draw(t, "layer") {
			from := rapid.IntRange(0, len(runes)-1).Draw(t, "from")
			key := string(runes[from:rapid.IntRange(from+1, len(runes)).Draw(t, "to")])
			view = c.With(trie(t, key, rapid.SampledFrom([]string{"ネ'コ", "ー", "っ", "neko", "€", ""}).Draw(t, "value")))
		}
		checkResult(t, view, s, opts)
	})
}

func FuzzConvert(f *testing.F) {
	converter(f).Builtin() // compiling the cache takes longer than one input may
	f.Add(strings.Join(pieces, ""), "京都", "キョ'ート", uint8(0))
	f.Add("健太「けんた」は3本のC++を行《おこな》った", "本の", "hoɴno", uint8(9))
	f.Fuzz(func(t *testing.T, text, key, value string, choice uint8) {
		if !utf8.ValidString(text) {
			t.Skip()
		}
		opts := phoneme.Options{Format: phoneme.Formats()[int(choice)%len(phoneme.Formats())], Mode: phoneme.Modes()[choice/16%2], Hints: phoneme.HintModes()[choice/32%3]}
		opts.Overrides, _ = phoneme.NewOverrides(map[string]string{key: value})
		checkResult(t, converter(t), text, opts)
		checkLines(t, converter(t), text, opts)
	})
}

// hinted reports whether r has a hint, whose brackets ruby drops.
func hinted(r phoneme.Result) bool {
	return slices.ContainsFunc(r.Words, func(w phoneme.Word) bool { return w.Source == "hint" })
}
