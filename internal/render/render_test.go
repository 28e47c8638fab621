package render_test

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/speechtest"
)

const (
	ta     = " た/タ/助動詞/特殊・タ/基本形/0/動詞%F2@1|形容詞%F4@-2"
	desu   = " です/デス/助動詞/特殊・デス/基本形/1/名詞%F2@1|動詞%F1|形容詞%F2@0"
	bridge = "私/ワタシ/名詞,代名詞,一般/0/C3 は/ワ/ハ/助詞,係助詞/0/名詞%F1|動詞%F2@0|形容詞%F2@0 橋/ハシ/2/C3 " +
		"を/ヲ/助詞,格助詞,一般/0/動詞%F5|名詞%F1 渡っ/ワタッ/動詞,自立/五段・ラ行/連用タ接続/0" + ta + " 。"
)

func analyse(spec string) *speech.Utterance {
	u := speechtest.Parse(spec)
	accent.Model("").Apply(u) // the rules alone, which no training changes
	return u
}

func TestAppend(t *testing.T) {
	for _, c := range []struct {
		format     render.Format
		spec, want string
	}{
		{render.IPA, bridge, "ɰᵝataɕi ɰᵝa haɕi o ɰᵝatatːa。"},
		{render.IPANarrow, bridge, "wataɕi wa haɕiꜜ o watatta。"},
		{render.Kokoro, bridge, "βataɕi βa haɕi o βataʔta."},
		{render.Phones, bridge, "w a t a sh i w a h a sh i o w a t a cl t a"},
		{render.Prosody, bridge, "^ w a [ t a sh i w a # h a [ sh i ] o # w a [ t a cl t a $"},
		{render.AquesTalk, bridge, "ワタシワ'/ハシ'オ/ワタッタ'"},
		{render.Kana, bridge, "ワタシワハシヲワタッタ。"},
		{render.Hiragana, bridge, "わたしははしをわたった。"},
		{render.Romaji, bridge, "watashi wa hashi o watatta."},

		{render.IPA, "行き/イキ/動詞,自立/連用形 まし/マシ/助動詞/連用形" + ta, "ikimaɕita"},
		{render.IPA, "読ん/ヨン/動詞,自立/連用タ接続 で/デ/助詞,接続助詞 いる/イル/動詞,非自立/基本形 から/カラ/助詞,接続助詞", "joɴde iɾɯ kaɾa"},
		{render.IPA, "お/オ/接頭詞,名詞接続 客/キャク 様/サマ/名詞,接尾,人名" + desu, "okjakɯsama desɯ"},
		{render.IPA, "二/ニ/名詞,数 万/マン/名詞,数 五/ゴ/名詞,数 百/ヒャク/名詞,数 円/エン/名詞,接尾,助数詞", "nimaɴ goçjakɯeɴ"},
		{render.IPA, "特急/トッキュー 、 あっ/アッ !", "tokːjɯː、 aʔ!"},
		{render.IPA, "彼/カレ 「 ア/ア ・ イ/イ 」 と/ト/助詞,格助詞,引用", "kaɾe 「a・i」 to"},
		{render.IPA, `ア/ア " イ/イ " _ 한/unread 글/unread ウ/ウ`, `a "i" 한글 ɯ`},
		{render.IPA, "Wi/ワイ -/silent Fi/ファイ/join", "ɰᵝaiɸai"},
		{render.IPANarrow, "散歩/サンポ/0 、 銀行/ギンコー/0 、 本屋/ホンヤ/1 、 本/ホン/1", "sampo、 ɡʲiŋkoː、 hoꜜɰ̃ja、 hoꜜɴ"},
		{render.IPANarrow, "京都/キョート/1 、 地下/チカ/2 、 漢字/カンジ/0 、 風/カゼ/0 、 グッズ/グッズ/1", "kʲoꜜːto、 tɕi̥kaꜜ、 kaɲdʑi、 kaze、 ɡɯꜜddzɯ"},
		{render.Kokoro, "「 銀座/ギンザ 、 散歩/サンポ 、 今日/コンニチ 」 😀/unread 月/ツキ ?", "“ɡʲiɴʣa, sampo, koɲɲiʨi” ʦɨkʲi?"},
		{render.Phones, "好き/スキ/2" + desu + " 、 北/キタ/0", "s U k i d e s U pau k I t a"},
		{render.Phones, "ー/ー 、 ー/ー ッ/ッー ン/ンー", "cl cl N N"},
		{render.Prosody, "雨/アメ/1 ? 木/キ/1 ?", "^ a ] m e _ k i ?"},
		{render.Prosody, "。 한/unread", ""},
		{render.AquesTalk, "地図/チヅ/1 ? 塔/トー/1" + desu + " 。", "チ'ズ？、ト'オデ_ス"},
		{render.Kana, "東京/トーキョー/トウキョウ _ 한/unread 《/silent", "トーキョー 한"},
		{render.Romaji, "東京/トーキョー/トウキョウ 、 先生/センセー/センセイ 、 ビール/ビール", "tōkyō, sensei, bīru"},
		{render.Romaji, "「 抹茶/マッチャ ・ 本屋/ホンヤ 」 あっ/アッ 、 あーー/アーー", `"matcha hon'ya" a', āa`},
	} {
		if got := string(render.Append([]byte(">"), analyse(c.spec), c.format)); got != ">"+c.want {
			t.Errorf("format %d of %s:\n got %s\nwant >%s", c.format, c.spec, got, c.want)
		}
	}
}

func TestVerbatim(t *testing.T) {
	u := analyse("真っ/マッ/接頭詞,名詞接続 茶/チャ" + desu)
	u.Verbatim, u.Words[1].Verbatim = []string{"tɕa"}, 1
	if got, want := string(render.Append(nil, u, render.IPA)), "maʔtɕa desɯ"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAppendWords(t *testing.T) {
	u := analyse(bridge)
	for f, want := range map[render.Format]string{
		render.IPA:       "ɰᵝataɕi|ɰᵝa|haɕi|o|ɰᵝatatːa|。",
		render.Prosody:   "w a [ t a sh i|w a|h a [ sh i ]|o|w a [ t a cl t a|",
		render.AquesTalk: "ワタシ|ワ'|ハシ'|オ|ワタッタ'|",
	} {
		var groups []string
		for i, end := 0, 0; i < len(u.Words); i = end {
			end = render.GroupEnd(u, i)
			groups = append(groups, string(render.AppendWords(nil, u, speech.Span{Start: int32(i), End: int32(end)}, f)))
		}
		if got := strings.Join(groups, "|"); got != want {
			t.Errorf("format %d: got %s, want %s", f, got, want)
		}
	}
}

func TestAccentPhrases(t *testing.T) {
	want := []render.AccentPhrase{
		{Moras: []render.Mora{{"キ", "k", "I"}, {"タ", "t", "a"}}, Accent: 2, Pause: true},
		{Moras: []render.Mora{{"ト", "t", "o"}, {"オ", "", "o"}, {"ン", "", "N"}}, Accent: 1, Interrogative: true},
	}
	if diff := cmp.Diff(want, slices.Collect(render.AccentPhrases(analyse("北/キタ/0 、 トーン/トーン/1 ?")))); diff != "" {
		t.Error(diff)
	}
}

// The grammars are written from the consumers' conventions, not from the mora table.
func TestClosedFormats(t *testing.T) {
	const (
		consonant = `(?:(?:[kgtdnhbpmr]y?|[kg]w|sh?|ts|ch|[zjfywv]) )?`
		spoken    = `(?:` + consonant + `[aiueo]|N|cl)`
		phones    = `(?:` + consonant + `[aiueoIU]|N|cl)`
		phrase    = spoken + `(?: \](?: ` + spoken + `)+| \[(?: ` + spoken + `)+(?: \](?: ` + spoken + `)+)?)?`
		kana      = `(?:[ンッ]|_?(?:[キギシジチニヒビピミリ][ャュョェ]|[テデ][ャュョィ]|デェ|[トド]ゥ|[スズ]ィ|イェ|ウ[ィェォ]|[ツフヴ][ァィェォ]|[クグ][ヮィゥェォ]|[アイウエオカ-チツ-モヤユヨ-ロワヴ]))`
		voicevox  = kana + `+'` + kana + `*？?`
	)
	grammars := map[render.Format]*regexp.Regexp{
		render.Kokoro:    regexp.MustCompile(`^[aiuɯɨeokɡszɕʥʨʦʣtdnɲhçfɸbpmjrɾwɰᵝβvɴŋʔːʲ ;:,.!?—…"()“”]*$`),
		render.Phones:    regexp.MustCompile(`^(?:` + phones + `(?:(?: pau)? ` + phones + `)*)?$`),
		render.Prosody:   regexp.MustCompile(`^(?:\^ ` + phrase + `(?: [#_] ` + phrase + `)* [$?])?$`),
		render.AquesTalk: regexp.MustCompile(`^(?:` + voicevox + `(?:[/、]` + voicevox + `)*)?$`),
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		u := speechtest.Random(r, r.IntN(9))
		accent.Apply(u)
		for f := range render.Romaji + 1 {
			if got := render.Append(nil, u, f); grammars[f] != nil && !grammars[f].Match(got) {
				t.Fatalf("format %d breaks its grammar: %s", f, got)
			}
		}
		for p := range render.AccentPhrases(u) {
			if p.Accent < 1 || p.Accent > len(p.Moras) {
				t.Fatalf("accent out of range: %+v", p)
			}
		}
		var pieces []string
		for i := range int32(len(u.Words)) {
			pieces = append(pieces, strings.Fields(string(render.AppendWords(nil, u, speech.Span{Start: i, End: i + 1}, render.Phones)))...)
		}
		whole := slices.DeleteFunc(strings.Fields(string(render.Append(nil, u, render.Phones))), func(p string) bool { return p == "pau" })
		if !slices.Equal(pieces, whole) {
			t.Fatalf("the words give %v, the whole text %v", pieces, whole)
		}
	}
}

func TestNoAllocation(t *testing.T) {
	u, dst := analyse(bridge), make([]byte, 0, 256)
	for f := range render.Romaji + 1 {
		if n := testing.AllocsPerRun(10, func() { accent.Apply(u); render.Append(dst, u, f) }); n != 0 {
			t.Errorf("format %d allocates %v times", f, n)
		}
	}
}

func BenchmarkAppend(b *testing.B) {
	u, dst := analyse(bridge), make([]byte, 0, 256)
	for f, name := range []string{"ipa", "ipa-narrow", "kokoro", "phones", "prosody", "aquestalk", "kana", "hiragana", "romaji"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				render.Append(dst, u, render.Format(f))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(u.Words)), "ns/word")
		})
	}
}
