package number

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// segment stands in for the segmenter: a run of digits or of letters is a word,
// and so is every other character.
func segment(text string) (words []speech.Word) {
	var prev rune
	for i, c := range text {
		_, n := utf8.DecodeRuneInString(text[i:])
		if cjk.IsDigit(c) && cjk.IsDigit(prev) || cjk.IsLetter(c) && cjk.IsLetter(prev) {
			words[len(words)-1].End++
			continue
		}
		w := speech.Word{Span: span(i, i+n), Kind: speech.Unread, POS: speech.Symbol}
		if isNumeral(c) {
			w.POS = speech.Numeral
		}
		words, prev = append(words, w), c
	}
	return words
}

// readAll offers every word to Read, as the pipeline does. It changes words.
func readAll(u *speech.Utterance, words []speech.Word) {
	for len(words) > 0 {
		end := words[0].Start
		if c, _ := utf8.DecodeRuneInString(u.Text[end:]); Starts(c) {
			end = Read(u, words)
		}
		if end == words[0].Start {
			u.Words, end = append(u.Words, words[0]), words[0].End
		}
		for len(words) > 0 && words[0].End <= end {
			words = words[1:]
		}
		if len(words) > 0 {
			words[0].Start = end
		}
	}
}

func analyse(text string) *speech.Utterance {
	u := &speech.Utterance{Original: text, Text: text}
	readAll(u, segment(text))
	return u
}

func TestWordsHaveTheirOwnText(t *testing.T) {
	for text, want := range map[string]string{
		"二千八年":    "二千/ニセン 八/ハチ 年/ネン",
		"25本":     "25/ニジュウ /ゴ 本/ホン",
		"二十日":     "二十日/ハツカ",
		"二十四日":    "二十/ニジュウ 四日/ヨッカ",
		"3万600円":  "3/サン 万/マン 600/ロッピャク 円/エン",
		"¥100":    "¥/ 100/ヒャク /エン",
		"2/3":     "2/3/サン /ブンノ /ニ",
		"9:05":    "9/ク :/ジ 05/ゴ /フン",
		"1.5kg":   "1/イッ ./テン 5/ゴ kg/キログラム",
		"3日(木)":   "3日/ミッカ (/ 木/モクヨウビ )/",
		"007":     "0/ゼロ 0/ゼロ 7/ナナ",
		"10人目":    "10/ジュウ 人/ニン 目/メ",
		"1兆8000億": "1/イッ 兆/チョウ 8000/ハッセン 億/オク",
	} {
		u := analyse(text)
		var got []string
		for i := range u.Words {
			got = append(got, u.Surface(&u.Words[i])+"/"+mora.Kana(u.Spelled(&u.Words[i])))
		}
		if got := strings.Join(got, " "); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// checkCover fails unless the words cover the text in order, and exactly the
// voiced ones have morae.
func checkCover(t *testing.T, u *speech.Utterance) {
	t.Helper()
	var at int32
	for _, w := range u.Words {
		if w.Start != at || w.End < w.Start || int(w.End) < len(u.Text) && !utf8.RuneStart(u.Text[w.End]) {
			t.Fatalf("%q: a word has bytes %d to %d, after %d", u.Text, w.Start, w.End, at)
		}
		if voiced := w.Kind == speech.Voiced; voiced != (len(u.Spoken(&w)) > 0) || int(w.Accent) > w.Spoken.Len() {
			t.Fatalf("%q: the word at %d is %+v", u.Text, w.Start, w)
		}
		at = w.End
	}
	if int(at) != len(u.Text) {
		t.Fatalf("%q: the words end at %d", u.Text, at)
	}
}

// TestTables says every row, so that none can hold a fault that panics.
func TestTables(t *testing.T) {
	tables := load()
	say := func(kana string) {
		r := reader{u: &speech.Utterance{}}
		if w := r.say(kana, kana, speech.Noun, 0); w.Spoken.Len() == 0 {
			t.Errorf("%q has no morae", kana)
		}
	}
	for _, row := range append(tables.counters.rows[:len(tables.counters.rows):len(tables.counters.rows)], tables.tails.rows...) {
		say(row.value.kana)
		for _, n := range strings.Fields("0 1 2 3 4 5 6 7 8 9 10 14 20 100 1000 10000 何") {
			checkCover(t, analyse(n+row.text))
		}
	}
	for _, x := range []index[entry]{tables.words, tables.signs, tables.operators, tables.weekdays, tables.eras, tables.prefixes, tables.links} {
		for _, row := range x.rows {
			if row.value.kana != asLexicon && row.value.kana != asNumber {
				say(row.value.kana)
			}
		}
	}
	for _, e := range tables.english {
		say(e.cardinal)
		say(e.ordinal)
	}
}

func TestLongRunsAreReadWhole(t *testing.T) {
	for _, unit := range []string{"7", "一", "1-", "1.", "1,", "1:", "1/", "十", "1万", "0 ", "1+"} {
		u := analyse(strings.Repeat(unit, 5000))
		checkCover(t, u)
		for _, w := range u.Words {
			if c, _ := utf8.DecodeRuneInString(u.Surface(&w)); isNumeral(c) && w.Kind == speech.Unread {
				t.Fatalf("a run of %q is unread at byte %d", unit, w.Start)
			}
		}
	}
}

func TestReadDoesNotAllocate(t *testing.T) {
	u := &speech.Utterance{Text: "2024年3月14日(木)の18:30に1,200円で三百本と1.5kg、03-1234-5678"}
	words := segment(u.Text)
	scratch := make([]speech.Word, len(words))
	if n := testing.AllocsPerRun(10, func() {
		u.Words, u.Morae = u.Words[:0], u.Morae[:0]
		copy(scratch, words)
		readAll(u, scratch)
	}); n != 0 {
		t.Errorf("%v allocations, want 0", n)
	}
}

func FuzzRead(f *testing.F) {
	for _, s := range []string{
		"2025/03/10(月・祝) 18:30:05.5〜", "+81 (3) 1234-5678", "¥1,200円", "二、三十人", "1億2千500万3.5", "R5.4.1",
		"第XIV章", "10^3×2-1=", "5mg/dL", "308号室", "〒100-0001", "22nd", "二〇〇八・五%", "1:2:3", "#9110", "何十日間", "3Dx2", "残り0:00後",
	} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			t.Skip("the pipeline refuses invalid UTF-8")
		}
		u := analyse(text)
		checkCover(t, u)
		for _, w := range u.Words {
			if w.Kind == speech.Unread && strings.ContainsAny(u.Surface(&w), "0123456789") {
				t.Fatalf("%q: the digits at %d are unread", text, w.Start)
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	u := &speech.Utterance{Text: "2024年3月14日に三百本を1,200円で"}
	words := segment(u.Text)
	scratch := make([]speech.Word, len(words))
	for b.Loop() {
		u.Words, u.Morae = u.Words[:0], u.Morae[:0]
		copy(scratch, words)
		readAll(u, scratch)
	}
}

func BenchmarkLoad(b *testing.B) {
	for b.Loop() {
		parseTables()
	}
}
