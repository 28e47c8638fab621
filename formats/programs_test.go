package formats_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/formats/internal/text"
	"github.com/jpserve/jpserve/formats/triepack"
	"github.com/jpserve/jpserve/jpnt"
)

func open(t *testing.T, path string) *formats.Dictionary {
	t.Helper()
	d, err := formats.ReadFile(path, formats.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestOtherProgramsSamples(t *testing.T) {
	const spelled, phrased = "星凪町=ほなぎまち 月詠堂=つきうたどう 翠嵐=みどりかぜ", "星凪町=ホ'ナ/ギマチ 月詠堂=ツ'キ/ウタドウ 翠嵐=ミ'ド/リカゼ"
	for name, want := range map[string][2]string{
		"ms-ime.txt": {"ms-ime", spelled}, "atok.txt": {"atok", spelled}, "google-ime.txt": {"google-ime", spelled},
		"reading-first.csv": {"csv", spelled}, "SKK-JISYO.user": {"skk", spelled}, "edict": {"edict", spelled},
		"sudachi.csv": {"sudachi", spelled}, "kagome.txt": {"kagome", spelled}, "lexicon.pls": {"pls", spelled},
		"aivis.json": {"aivis", phrased}, "ReplaceWord.dic": {"bouyomi", "YMMV=ヒトニヨル ♪= " + phrased},
	} {
		content, err := os.ReadFile(filepath.Join("testdata/programs", name))
		if err != nil {
			t.Fatal(err)
		}
		d := open(t, save(t, "unnamed", string(content)))
		if got := [2]string{d.Format, summary(d.Entries)}; got != want {
			t.Errorf("%s: got %v", name, got)
		}
		path := filepath.Join(t.TempDir(), "out.trie")
		if _, err := formats.WriteFile(path, d.Entries, formats.WriteOptions{Details: d.Details}); err != nil {
			t.Fatal(err)
		}
		if back := open(t, path); !slices.Equal(back.Entries, d.Entries) || !slices.Equal(back.Details, d.Details) {
			t.Errorf("%s: came back from JPNT as %v, %q", name, back.Entries, back.Details)
		}
		// A reader that knows nothing of details finds a value of one phrase.
		trie, err := d.Trie()
		if err != nil {
			t.Fatal(err)
		}
		if value, _ := trie.Lookup("翠嵐"); string(value) != "みどりかぜ" && string(value) != "ミ'ドリカゼ" {
			t.Errorf("%s: the plain value is %s", name, value)
		}
	}
}

const sudachiTail = ",*,*,*,*,*,*\n"

var realFiles = []struct{ content, want, note string }{
	{"# mine\nばず\tバズ\t動詞ラ行五段\nえも\tエモ\t形容詞\tメモ\nかお\t(^^)\t顔文字\nよろ\tよろしく\t短縮よみ\n", "エモい=えもい バズる=ばずる", "skipped 2 entries, the first on line 4: a shortcut"},
	{"!!ATOK_TANGO_TEXT_HEADER_1\nｱｲ\t藍\t固有人名$\nabc\t略\t名詞*\n", "藍=あい", "line 3: the reading is not kana"},
	{"かみ /紙;paper/神/(concat \"a\")/\n#かい /#1回/\nちょう> /超/\nおおk /多/[く/多/]/\n", "神=かみ 紙=かみ", "the word is Lisp"},
	{"生物 [なまもの] /(n) raw/\n生物 [せいぶつ] /(n) life/(P)/\nパン /(n) bread/\n", "生物=せいぶつ", "line 3: a word in kana"},
	{"甲(P);乙 [こう(甲)(P);おつ(乙)] /(n) x/EntL1X/\n", "乙=おつ 甲=こう", ""},
	{`A\u002cB,1,1,9,x,名詞,普通名詞,一般,*,*,*,エービー` + sudachiTail + "片,-1,-1,0,片,名詞,普通名詞,一般,*,*,*,ヘン" + sudachiTail, "A,B=えーびー", "only a part"},
	{"1\tN\t猫\tネコ\n5\tN\t猫\tにゃ'ん+_こ\n1\tN\t\"\tクオート\n1\tN\tｗ\t笑い\n", `"=クオート 猫=ニャ'ン/コ ｗ=`, "highest priority"},
	{`<lexicon alphabet="ipa"><lexeme><grapheme>猫</grapheme><grapheme>貓</grapheme><phoneme>ne.ko</phoneme></lexeme>
	<lexeme><grapheme>箸</grapheme><alias>はし</alias><phoneme alphabet="x-amazon-pron-kana" prefer="true">ハ'シ</phoneme></lexeme>
	<lexeme><grapheme>the</grapheme><phoneme>θøŋ€</phoneme></lexeme></lexicon>`, "猫=ねこ 箸=ハ'シ 貓=ねこ", "line 3: the phoneme"},
	{"あいふぉーん,iPhone\nぐーぐる,Google\n", "Google=ぐーぐる iPhone=あいふぉーん", "readings come first"},
	{"ねこ,neko\nほん,hoN\n", "ねこ=neko ほん=hoN", ""},
	{"猫,ネコ\n果物,\n梨,ナシ\n", "果物= 梨=ナシ 猫=ネコ", `1 row with no reading, such as "果物" on line 2`},
	{"word\treading\talternatives\tcount\tconfidence\texample\n方\tかた\tほう\t3\t0.55\t\"あの方\" は、言った。\n'+α\tぷらすあるふぁ\t\t1\t0.6\t'+αです\n", "+α=ぷらすあるふぁ 方=かた", ""},
	{"モーニング娘。\nNew York\nRe:ゼロ\nおはようございます\n", "New York= Re:ゼロ= おはようございます= モーニング娘。=", ""},
}

func TestWhatRealFilesAdd(t *testing.T) {
	for _, tc := range realFiles {
		d := open(t, save(t, "in.txt", tc.content))
		notes := strings.Join(d.Notes, "\n")
		if got := summary(d.Entries); got != tc.want || !strings.Contains(notes, tc.note) || tc.note == "" && notes != "" {
			t.Errorf("%.30q as %s: got %s, with the notes %q", tc.content, d.Format, got, notes)
		}
	}
}

func TestOtherTextIsRefused(t *testing.T) {
	for content, want := range map[string]string{
		"<!DOCTYPE html>\n<html>\n<p>猫, 犬</p>\n</html>\n": "HTML",
		"words:\n  - surface: 猫\n    reading: ネコ\n":       "YAML",
		"吾輩は猫である。名前はまだ無い。\nどこで生れたか見当がつかぬ。\n":              "prose",
		"This is a note, and not a list of words.\n":      "prose",
		"| 単語 | 読み |\n|---|---|\n| 猫 | ネコ |\n":            "Markdown",
		"## 用語\n1. **鬼滅**\n2. [猫](a.md)\n犬\n":             "Markdown",
		"林檎,120\n蜜柑,80\n":                                 "table of something else",
		"東京,日本\n巴里,仏国\n":                                  "table of something else",
		"<lexicon>\n<lexeme></lexicon>":                   "line 2: not valid XML",
	} {
		if _, err := formats.ReadFile(save(t, "in.txt", content), formats.ReadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %s", content, err, want)
		}
	}
}

func TestWritingForOtherPrograms(t *testing.T) {
	entries := []jpnt.Entry{{Key: "C,", Value: "シ'ー"}, {Key: "京都", Value: "きょうと"}, {Key: "犬"}, {Key: "猫", Value: "neko"}, {Key: "青空", Value: "ア'オ/ソ'ラ"}}
	for format, want := range map[string][2]string{
		"jpho":     {summary(entries), "JPHO\x01\x00\x00\x00\x05\x00\x00\x00\x02C,\x07シ'ー"},
		"voicevox": {"京都=キョート 猫=ネコ 青空=ア'オソラ Ｃ，=シ'ー", `"context_id": 1348`},
		"mecab":    {"京都=キョート 猫=ネコ 青空=ア'オソラ Ｃ，=シ'ー", "青空,1348,1348,3000,名詞,固有名詞,一般,*,*,*,青:空,アオ:ソラ,アオ:ソラ,1/2:1/2,*\n"},
	} {
		path := filepath.Join(t.TempDir(), "out")
		notes, err := formats.WriteFile(path, entries, formats.WriteOptions{Format: format})
		if err != nil || len(notes) == 0 {
			t.Fatal(format, notes, err)
		}
		content, _ := os.ReadFile(path)
		if d := open(t, path); d.Format != format || summary(d.Entries) != want[0] || !strings.Contains(string(content), want[1]) {
			t.Errorf("%s: got %s from %q", format, summary(d.Entries), content)
		}
	}
}

func TestTriePackRootEntry(t *testing.T) {
	for root, want := range map[triepack.Value]string{triepack.Uint(1): "猫=neko", triepack.String("x"): "\x01root=x 猫=neko"} {
		var file bytes.Buffer
		if err := triepack.Encode(&file, []triepack.Item{{Key: "\x01root", Value: root}, {Key: "猫", Value: triepack.String("neko")}}); err != nil {
			t.Fatal(err)
		}
		if got := summary(open(t, save(t, "in.trp", file.String())).Entries); got != want {
			t.Errorf("got %q", got)
		}
	}
}

// FuzzPrograms gives any text to the reader of each program's format, and what it reads to the writers.
func FuzzPrograms(f *testing.F) {
	for _, tc := range realFiles {
		f.Add(tc.content)
	}
	readers := []func(string, text.Options) (*text.Result, error){text.ReadPLS, text.ReadVoicevox}
	for _, p := range text.Programs {
		readers = append(readers, p.Read)
	}
	f.Fuzz(func(t *testing.T, content string) {
		for _, read := range readers {
			r, err := read(strings.ToValidUTF8(content, ""), text.Options{})
			if err != nil {
				continue
			}
			if _, err := jpnt.Sorted(r.Entries); err != nil {
				t.Error(err)
			}
			for _, write := range []func(io.Writer, []jpnt.Entry, []jpnt.Entry) ([]string, error){text.WriteMeCab, text.WriteVoicevox} {
				if _, err := write(io.Discard, r.Entries, r.Details); err != nil {
					t.Error(err)
				}
			}
		}
	})
}
