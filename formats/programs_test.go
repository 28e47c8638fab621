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
	"github.com/jpserve/jpserve/internal/speech/sense"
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

func TestSpeechProgramsJSON(t *testing.T) {
	const plain, accented = "Zyxel=ざいせる 月見里=やまなし 鬼滅=きめつ", "Zyxel=ザ'イセル 月見里=ヤマ'ナシ 鬼滅=キ'メツ"
	for name, want := range map[string]string{
		"coeiroink": accented, "surface-array": accented, "voicepeak": accented, "piper-plus-v1": plain, "piper-plus-v2": plain,
		"novelspeaker-backup-v1": plain, "novelspeaker-backup-v2": plain, "novelspeaker-list": "月見里=やまなし 鬼滅=きめつ 魔導書=",
	} {
		if d := open(t, "testdata/json/"+name+".json"); summary(d.Entries) != want || len(d.Notes) > 0 {
			t.Errorf("%s: got %s, with the notes %q", name, summary(d.Entries), d.Notes)
		}
	}
}

func TestPriorities(t *testing.T) {
	const word = `{"a": {"surface": "語", "pronunciation": "ゴ", "accent_type": 0, `
	for content, want := range map[string]int{
		word + `"part_of_speech": "動詞", "cost": 13433}}`: -5, word + `"part_of_speech": "形容詞", "cost": 10001}}`: -5,
		word + `"part_of_speech": "名詞", "cost": 10001}}`: 0, word + `"priority": 7}}`: 2,
		`{"entries": {"語": {"pronunciation": "ゴ", "priority": 9}}}`: 4,
	} {
		if d := open(t, save(t, "in.json", content)); sense.Parse(nil, d.Details[0].Value)[0].Priority != want {
			t.Errorf("%s: got %q, want the priority %d", content, d.Details, want)
		}
	}
}

func TestExportsAsOpenJTalkHasThem(t *testing.T) {
	entries := []jpnt.Entry{{Key: "Qx-Zk", Value: "フュー'ジョン"}, {Key: "叫", Value: "キャァ"}}
	for format, wanted := range map[string][]string{
		"voicevox": {`"Ｑｘ−Ｚｋ"`, `"accent_type": 3`, `"mora_count": 5`, `"pronunciation": "キャア"`},
		"mecab":    {"Ｑｘ−Ｚｋ,", ",3/5,"},
	} {
		path := filepath.Join(t.TempDir(), "out")
		if _, err := formats.WriteFile(path, entries, formats.WriteOptions{Format: format}); err != nil {
			t.Fatal(err)
		}
		content, _ := os.ReadFile(path)
		for _, want := range wanted {
			if !strings.Contains(string(content), want) {
				t.Errorf("%s lacks %s: %s", format, want, content)
			}
		}
		if back := open(t, path).Entries; back[0] != entries[0] {
			t.Errorf("%s comes back as %v", format, back)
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
	{`<lexicon alphabet="ipa"><lexeme><grapheme>箸</grapheme><phoneme>haꜜɕi</phoneme></lexeme></lexicon>`, "箸=ハ'シ", ""},
	{"Ｑｘ−Ｚｋ,1348,1348,1,名詞,固有名詞,一般,*,*,*,*,クァク,クァク,3/3,*\n", "Qx-Zk=クァク' Ｑｘ−Ｚｋ=クァク'", ""},
	{`{"a": {"surface": "融", "pronunciation": "フュージョン", "accent_type": 5}, "b": {"surface": "合", "pronunciation": "フュージョン", "accent_type": 3, "mora_count": 5},
	"c": {"surface": "", "pronunciation": "カラ", "accent_type": 0}, "ours": {"surface": "旧", "pronunciation": "フュージョン", "accent_type": 3, "mora_count": 4}}`,
		"合=フュー'ジョン 旧=フュージョ'ン 融=フュージョン'", "1 entry, the first on line 2: there is no word"},
	{`[{"before": "第(.)話", "after": "$1", "isRegexp": true}, {"before": "♪", "after": ""},
	{"word": "猫", "reading": "ネコ", "priority": 2}, {"word": "猫", "reading": "ニャン", "accent": 1, "priority": 7}]`, "♪= 猫=ニャ'ン", "line 1: the word is a pattern"},
	{`{"v": 1, "meta": {"a": "b"}, "words": [{"word": "猫", "yomi": "ねこ", "accent": 3},` + "\n" + `{"word": "犬", "ipa": "inɯ"}, {"word": "鳥"}, {"word": "魚", "yomi": "魚"}]}`, "犬=inɯ", "line 2: there is no reading"},
	{`{"word": "猫", "reading": "ねこ"}` + "\n" + `{"word": "犬", "reading": "イヌ", "accent": "2"}`, "犬=イヌ' 猫=ねこ", ""},
	{`{"a": {"surface": "猫", "pronunciation": "ネコ", "accent_type": 1.0, "priority": "5"}}`, "猫=ネ'コ", ""},
	{"犬,いぬ\n猫\x00,ねこ\n", "犬=いぬ 猫\x00=ねこ", "line 2 holds a control character"},
	{`[["猫", "ネコ", 1], ["犬", "いぬ"]]`, "犬=いぬ 猫=ネ'コ", ""},
	{`{"猫": "ねこ", "犬": {"reading": "いぬ"}}`, "犬=いぬ 猫=ねこ", ""},
	{`[{"word": "猫", "readings": ["ねこ", "びょう"], "pitch": [1]}]`, "猫=ね'こ", "a further reading"},
	{`{"猫": ["ねこ", "びょう"], "AI": ["エーアイ", 3], "7": ["イヌ", "いぬ"]}`, "AI=エーア'イ イヌ=いぬ 猫=ねこ", "a further reading"},
	{`{"words": [{"kanji": [{"text": "猫"}, {"text": "貓"}], "kana": [{"text": "ねこ"}]}]}`, "猫=ねこ 貓=ねこ", ""},
	{`[{"word": "猫", "pronunciation": {"kana": "ネコ", "accent": 1}}]`, "猫=ネ'コ", ""},
	{`[["猫", "ねこ", "n", "", 0, ["cat"]]]`, "猫=ねこ", ""},
	{`{"word": {"0": "猫", "1": "犬"}, "reading": {"0": "ねこ", "1": "いぬ"}, "accent": {"0": 1, "1": null}}`, "犬=いぬ 猫=ね'こ", ""},
	{`{"data": {"words": ["猫", "犬"], "readings": ["ねこ", "いぬ"]}}`, "犬=いぬ 猫=ねこ", ""},
	{`{"data": {"readings": [{"word": "猫", "kana": "ねこ"}, {"word": "犬", "kana": "いぬ"}]}}`, "犬=いぬ 猫=ねこ", ""},
	{`{"entries": {"key": "キー", "value": "バリュー", "AI": "エーアイ"}}`, "AI=えーあい key=きー value=ばりゅー", ""},
	{`{"entries": {"key": {"pron": "キー", "priority": 5}, "value": {"pron": "バリュー", "priority": 5}, "AI": {"pron": "エーアイ"}}}`, "AI=えーあい key=きー value=ばりゅー", ""},
	{`{"tech": {"reading": "リーディング", "API": "エーピーアイ", "AI": "エーアイ"}}`, "AI=えーあい API=えーぴーあい reading=りーでぃんぐ", ""},
	{`{"key": ["キー"], "value": ["バリュー"], "猫": ["ねこ"]}`, "key=きー value=ばりゅー 猫=ねこ", ""},
	{`{"word": "猫", "reading": "ねこ"}`, "猫=ねこ", ""},
	{`{"word": "ワード", "reading": "リーディング"}`, "reading=リーディング word=ワード", ""},
	{`[{"from": "猫", "to": "ねこ"}, {"from": "辞書", "word": "山田 太郎", "kana": "やまだ たろう"}]`, "山田 太郎=やまだたろう 猫=ねこ", ""},
	{`{"meta": {"title": "テスト"}, "author": {"kana": "やまだ"}, "list": [{"word": "猫", "kana": "ねこ"}]}`, "猫=ねこ", ""},
	{`{"tech": {"API": "エーピーアイ"}, "names": [{"猫": "ねこ"}, {"AI": "エーアイ"}]}`, "AI=えーあい API=えーぴーあい 猫=ねこ", ""},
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
		`[{"foo": "猫", "bar": "ねこ"}]`:                     "nothing in it has a word and a reading",
		`[{"foo": "ネコ", "bar": "ねこ"}]`:                    "nothing in it has a word and a reading",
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
		"pls":      {"C,=シー 京都=キョート 猫=ネコ 青空=アオソラ", "<lexeme><grapheme>京都</grapheme><alias>キョート</alias></lexeme>"},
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
	readers := []func(string, text.Options) (*text.Result, error){text.ReadPLS, text.ReadVoicevox, text.ReadJSON}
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
			for _, write := range []func(io.Writer, []jpnt.Entry, []jpnt.Entry) ([]string, error){text.WriteMeCab, text.WriteVoicevox, text.WritePLS} {
				if _, err := write(io.Discard, r.Entries, r.Details); err != nil {
					t.Error(err)
				}
			}
		}
	})
}
