package userdict

import (
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/lexicon/lexicontest"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/speechtest"
)

// layerOf makes a dictionary of "key=value" entries.
func layerOf(t *testing.T, entries string) *Layer {
	t.Helper()
	return NewLayer(lexicontest.Trie(t, entries), speech.FromTrie)
}

// flatReader charges a little for each forced word, so that a key's length alone decides whether it may cut words.
type flatReader struct{}

func (flatReader) Words(dst []speech.Word, _ *speech.Utterance, _ speech.Span, marks []segment.Mark) ([]speech.Word, int) {
	return dst, len(marks)
}

// begin returns a matcher at words, which are as speechtest.Parse takes them, with layers between commas.
func begin(t *testing.T, words, layers string) *Matcher {
	t.Helper()
	u := speechtest.Parse(words)
	var list []*Layer
	for entries := range strings.SplitSeq(layers, ",") {
		list = append(list, layerOf(t, entries))
	}
	m, segmented := NewMatcher(lexicontest.New(t, "本 ホン 0"), flatReader{}), u.Words
	u.Words = nil
	m.Begin([]string{u.Text}, list, false)
	m.Next(u, segmented)
	return m
}

func TestVerdicts(t *testing.T) {
	const (
		tokyo = "東京/トーキョー 都/ト/名詞,接尾,地域 に/ニ/助詞,格助詞,一般"
		made  = "出来/デキ/動詞,自立/一段/連用形 たら/タラ/助動詞/特殊・タ/仮定形"
		count = "十/ジュー/名詞,数 三/サン/名詞,数 "
	)
	for _, c := range []struct {
		words, layers string
		want          []Verdict // of each key in the text, the longest and then the latest first
	}{
		{tokyo, "東京=エド", []Verdict{Applied}},
		{tokyo, "東京=エド 東京都=ミヤコ 都=ミヤコ", []Verdict{Applied, Outranked, Outranked}},
		{tokyo, "東京=エド,東京=アズマ", []Verdict{Applied, Outranked}},
		{tokyo, "東=ヒガシ 京都=キョート に=ヌ", []Verdict{InsideWord, InsideWord, FunctionWord}},
		{tokyo, "東京=江戸", []Verdict{BadValue}},
		{"Go/unread", "ＧＯ=ゴー", []Verdict{Applied}},
		{"3/unread/名詞,数 本/ホン/名詞,接尾,助数詞", "本=モト", []Verdict{InsideNumber}},
		{"絵/エ 本/ホン/名詞,接尾,一般", "本=hoɴ", []Verdict{Affix}},
		{count + "人/ニン/名詞,接尾,助数詞", "十三=ジューソー", []Verdict{InsideNumber}},
		{count + "さん/サン/名詞,接尾,人名", "十三=ジューゾー 三=ミツ", []Verdict{Applied, InsideNumber}},
		{made, "出来=イデキタル", []Verdict{Stem}},
		{made, "出来=デケ", []Verdict{Applied}},
	} {
		m := begin(t, c.words, c.layers)
		var got []Verdict
		m.Explain(m.Find(t.Context(), nil, speech.Span{End: int32(len(m.u.Text))}), func(o Outcome) { got = append(got, o.Verdict) })
		if !slices.Equal(got, c.want) {
			t.Errorf("%s in %s: got %q, want %q", c.layers, m.u.Text, got, c.want)
		}
	}
}

func TestOutcomeNamesTheWinner(t *testing.T) {
	m := begin(t, "東京/トーキョー 都/ト", "都=ミヤコ,東京都=エド")
	var got []Outcome
	m.Explain(m.Find(t.Context(), nil, speech.Span{End: 9}), func(o Outcome) { got = append(got, o) })
	want := []Outcome{
		{Span: speech.Span{End: 9}, Key: "東京都", Value: "エド", Layer: 1},
		{Span: speech.Span{Start: 6, End: 9}, Key: "都", Value: "ミヤコ", Verdict: Outranked, Winner: "東京都"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
