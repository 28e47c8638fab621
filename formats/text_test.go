package formats_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/jpnt"
)

func save(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// summary spells a dictionary as key=value pairs.
func summary(entries []jpnt.Entry) string {
	var pairs []string
	for _, e := range entries {
		pairs = append(pairs, e.Key+"="+e.Value)
	}
	return strings.Join(pairs, " ")
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const want = "会議=カ'イギ 犬= 猫=ネコ"
	encodings := []encoding.Encoding{
		encoding.Nop, unicode.UTF8BOM, japanese.ShiftJIS, japanese.EUCJP,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	for name, content := range map[string]string{
		"plain.csv":        "猫,ネコ\n会議,カ'イギ\n犬,\n",
		"no-ending.tsv":    "猫\tネコ\n会議\tカ'イギ\n犬",
		"tabs-in.csv":      "猫\tネコ\r\n会議\tカ'イギ\r\n犬\r\n",
		"semicolons.CSV":   "Word;Reading\r猫;ネコ\r会議;カ'イギ\r犬;\r;\r",
		"quoted.txt":       "\"単語\",\"読み（カナ）\"\n\"猫\", \"ネコ\"\n\"\",\"\"\n\"会議\",\"カ'イギ\"\n\"犬\",\"\"\n",
		"title.csv":        "私の辞書,\n作成日,2024-05-01\n\n表記,よみ\n 猫 , ﾈｺ\n  \n会議,カ’イギ\n犬\n",
		"only-title.csv":   "私の辞書\n猫,ネコ\n会議,カ'イギ\n犬,\n",
		"reordered.csv":    "メモ,アクセント,読み,単語\nx,0,ネコ,猫\n\"a,\nb\",1,カイギ,会議\n,,,犬\n",
		"accents.tsv":      "猫\tネコ\t0\n会議\tカイギ\t1\n犬\n",
		"own-heading.csv":  "商品名,読み\n猫,ネコ\n会議,カ'イギ\n犬,\n",
		"excel.csv":        "sep=|\n猫|ネコ\n会議|カ'イギ\n犬|\n",
		"fenced.csv":       "```csv\n# notes\n猫,ネコ\n会議,カ'イギ\n犬,\n```\n",
		"repeated.csv":     "猫,ビョー\n猫,ネコ\n猫,\n会議,カ'イギ\n犬,\n",
		"flat.json":        `{"猫": "ネコ", "\u4f1a議": "カ'イギ", "犬": null}`,
		"json-in.trie":     `{"猫": "ネコ", "会議": "カ'イギ", "犬": ""}`,
		"mecab.csv":        "猫,,,9,名詞,一般,*,*,*,*,猫,ビョウ,ビョー,1/2,C1\n猫,1,1,-5,名詞,一般,*,*,*,*,猫,ネコ,ネコ\n会議,1,1,5,名詞,一般,*,*,*,*,会議,カイ:ギ,カ’イ:ギ,1/2:1/1,*\n犬,1,1,5,名詞,一般,*,*,*,*,*,*,*\n",
		"mecab-header.csv": "表層形,左,右,コスト,品詞,a,b,c,d,e,原形,読み,発音,アクセント\n猫,1,1,5,名詞,一般,*,*,*,*,猫,ネコ,*,0/2\n会議,1,1,5,名詞,一般,*,*,*,*,会議,カイギ,カイギ,1/3\n犬,1,1,5,名詞,一般,*,*,*,*,*\n",
	} {
		for i, enc := range encodings {
			encoded, err := enc.NewEncoder().String(content)
			if err != nil {
				t.Fatal(name, err)
			}
			if d, err := formats.ReadFile(save(t, name, encoded), formats.ReadOptions{}); err != nil {
				t.Errorf("encoding %d: %v", i, err)
			} else if got := summary(d.Entries); got != want {
				t.Errorf("%s, encoding %d: got %s", name, i, got)
			}
		}
	}
}

const voicevox = `{
 "a": {"surface": "猫", "priority": 9, "pronunciation": "ニャンコ", "accent_type": 1, "part_of_speech": "名詞", "inflectional_type": "*"},
 "b": {"surface": "猫", "priority": 5, "pronunciation": "ネコ", "accent_type": 0},
 "c": {"surface": "ググる", "priority": 5, "pronunciation": "ググル", "accent_type": 2, "part_of_speech": "動詞", "inflectional_type": "*"}
}`

func TestOtherInputs(t *testing.T) {
	for _, tc := range []struct{ name, content, format, want string }{
		{"v.json", voicevox, "voicevox", "ググる=ググ'ル 猫=ニャ'ンコ"},
		{"w.txt", "単語\r\n New York \r\n\r\nカ\u3099ス\n1,000\n単語", "words", "1,000= New York= ガス= 単語="},
		{"one.csv", "単語\n猫\n", "csv", "猫="},
		{"quote.tsv", "\"a\"b\tエー\n5\"\tゴ\n", "tsv", `"a"b=エー 5"=ゴ`},
		{"header.csv", "key,value\n", "csv", ""},
		{"unidic.csv", "橋,1,1,5,名詞,普通名詞,一般,*,*,*,ハシ,橋,橋,ハシ" + strings.Repeat(",*", 14) + ",\"2,0\"\n", "mecab", "橋=ハシ'"},
	} {
		d, err := formats.ReadFile(save(t, tc.name, tc.content), formats.ReadOptions{})
		if err != nil {
			t.Error(err)
		} else if got := summary(d.Entries); got != tc.want || d.Format != tc.format {
			t.Errorf("%s: got %s as %s", tc.name, got, d.Format)
		}
	}
}

func TestAmbiguityNamesItsFlag(t *testing.T) {
	for _, tc := range []struct {
		content, flag string
		options       formats.ReadOptions
		want          string
	}{
		{"黄泉,ヨミ\n猫,ネコ\n", "--header", formats.ReadOptions{Header: new(false)}, "猫=ネコ 黄泉=ヨミ"},
		{"品名,呼称\n猫,ネコ\n", "--header", formats.ReadOptions{Header: new(true)}, "猫=ネコ"},
		{"猫,ネコ\nkey,value\n", "--header", formats.ReadOptions{Header: new(false)}, "key=value 猫=ネコ"},
		{"ねこ\t猫\tメモ\n", "--columns", formats.ReadOptions{Columns: []int{2, 1}}, "猫=ねこ"},
		{"猫,ネコ,ねこ\n", "--columns", formats.ReadOptions{Columns: []int{1, 3}}, "猫=ねこ"},
		{"a,b;c\n", "--delimiter", formats.ReadOptions{Delimiter: ';'}, "a,b=c"},
		{"猫 ネコ\n犬 イヌ\n", "--delimiter", formats.ReadOptions{Delimiter: ' '}, "犬=イヌ 猫=ネコ"},
		{"\xb1\xb2\xb3\xb4\n", "--encoding", formats.ReadOptions{Encoding: "cp932"}, "ｱｲｳｴ="},
	} {
		path := save(t, "in.txt", tc.content)
		if _, err := formats.ReadFile(path, formats.ReadOptions{}); err == nil || !strings.Contains(err.Error(), tc.flag) {
			t.Errorf("%q: got %v, want a mention of %s", tc.content, err, tc.flag)
		}
		if d, err := formats.ReadFile(path, tc.options); err != nil || summary(d.Entries) != tc.want {
			t.Errorf("%q with %s: got %v, %v", tc.content, tc.flag, d, err)
		}
	}
}

func TestErrorsNamePlaceAndCause(t *testing.T) {
	for _, tc := range []struct{ name, content, want string }{
		{"a.json", "{\"a\": \"1\",\n\"a\": \"2\"}", `line 2: key "a": it occurs twice`},
		{"a.json", "{\n\"a\": 1}", `line 2: not a dictionary: the value of "a"`},
		{"a.json", "{\"a\": \"1\",\n}", "line 2: not valid JSON"},
		{"a.json", "// note, here\n{\"a\": \"1\"}", "line 1: not valid JSON"},
		{"a.json", `{"\ud800": ""}`, "half of a surrogate pair"},
		{"a.json", "[]", "not a dictionary"},
		{"a.json", strings.Repeat("[", 100_000), "not valid JSON"},
		{"a.json", strings.Replace(voicevox, `"accent_type": 0`, `"accent_type": 3`, 1), `line 3: word "b": the accent is outside`},
		{"a.csv", "key,value\n\"a\nb\",c\n\"d,e\n", "line 4: the quote"},
		{"a.csv", "key,value\na,b,c\n", "line 2: 3 fields"},
		{"a.csv", "key,value\n,ネコ\n", "line 2: column 1 has no key"},
		{"a.csv", "猫,ネコ\n犬,\xff\n", "line 2: invalid UTF-8"},
		{"a.csv", "猫,1,1,5,名詞,一般,*,*,*,*,猫,ネコ,ネコ\n犬,イヌ\n", "line 2: not a MeCab entry"},
		{"a.csv", "猫,1,1,高,名詞,一般,*,*,*,*,猫,ネコ,ネコ\n", `line 1: the cost "高"`},
		{"a.csv", "", "empty"},
		{"a.trie", "XPNT", "not a jpnt file"},
		{"a.xlsx", "PK\x03\x04\xff\xfe", "not text"},
	} {
		_, err := formats.OpenTrie(save(t, tc.name, tc.content))
		if err == nil || !strings.Contains(err.Error(), tc.want) || !strings.Contains(err.Error(), tc.name) {
			t.Errorf("%.30q: got %v, want %s", tc.content, err, tc.want)
		}
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	var entries []jpnt.Entry
	for _, s := range []string{"", "\t=1", "\r=1", " =1", "'", "''=1", "'=1", "+1", "-1", "=1+1", "@SUM(A1)", "＝1"} {
		entries = append(entries, jpnt.Entry{Key: s, Value: s})
	}
	path := filepath.Join(t.TempDir(), "out.csv")
	if _, err := formats.WriteFile(path, entries, formats.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(path)
	rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	if err != nil || len(rows) != len(entries)+1 {
		t.Fatal(rows, err)
	}
	for _, row := range rows[2:] {
		if row[0][0] != '\'' || row[1][0] != '\'' {
			t.Errorf("unguarded row %q", row)
		}
	}
	d, err := formats.ReadFile(path, formats.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(entries, d.Entries); diff != "" {
		t.Error(diff)
	}
}
