package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jpserve/jpserve/internal/text/textenc"
)

// rewrite returns the table with fill of each cell in the new column, and then the errors.
func rewrite(input, column string, fill func(string) string) string {
	r := NewReader(textenc.NewLineReader(strings.NewReader(input), textenc.Auto, 1<<10), column, 1<<10)
	var out []byte
	for faults := ""; ; {
		row, err := r.Next()
		if errors.Is(err, io.EOF) {
			return string(out) + faults
		} else if err != nil {
			return string(out) + "!" + err.Error()
		}
		if out = row.Append(out, fill(row.Cell)); row.Err != nil {
			faults += fmt.Sprintf("<%d: %v>", row.Line, row.Err)
		}
	}
}

func TestRows(t *testing.T) {
	for _, c := range []struct{ name, column, input, want string }{
		{"LJSpeech", "2", "a|x, y|z\nb|\"x|\"x\nc|y\"|y\"", "a|x, y|z|X, Y\nb|\"x|\"x|\"X\nc|y\"|y\"|Y\"\n"},
		{"a spreadsheet's CSV", "text", "\uFEFFtext,id\r\n\"x,\n\"\"y\"\"\",1\r\n\r\nz\r\n", "\uFEFFtext,id,phonemes\r\n\"x,\n\"\"y\"\"\",1,\"X, \"\"Y\"\"\"\r\n\r\nz,,Z\r\n"},
		{"semicolons", "text", "a,b;text\n1,5;=x\n", "a,b;text;phonemes\n1,5;=x; =X\n"},
		{"an old Mac's line ends", "text", "id,TEXT\r1,\"x\ny\"\r2,z\r", "id,TEXT,phonemes\r1,\"x\ny\",X Y\r2,z,Z\r"},
		{"a line that names the delimiter", "1", "sep=;\nx,y;z\n", "sep=;\nx,y;z;X,Y\n"},
		{"one column", "text", "text\nx|y\n", "text,phonemes\nx|y,X|Y\n"},
		{"TSV with stray quotes", "2", "a, b\t\"x\nc\ty\"\nd\t\"x\ny\"\n", "a, b\t\"x\t\"\"\"X\"\nc\ty\"\tY\"\nd\t\"x\ny\"\tX Y\n"},
		{"Shift_JIS", "本文", "\x96\x7b\x95\xb6,\x94\xd4\x8d\x86\n\x82\xb1\x82\xf1\x82\xc9\x82\xbf\x82\xcd,1\n", "本文,番号,phonemes\nこんにちは,1,こんにちは\n"},
		{"JSON lines", "text", "{\"id\": 1.0, \"text\": \"<x>\\n\"} \n{\"text\":1}\n[]\n{\"b\":1,\"a\":2}\n", "{\"id\": 1.0, \"text\": \"<x>\\n\",\"phonemes\":\"<X>\\n\"} \n{\"text\":1}\n[]\n{\"b\":1,\"a\":2}\n" +
			`<2: "text" is 1, and not a string><3: not a JSON object><4: no column "text"; found "a", "b">`},
		{"a missing name", "txt", "id,text\n", `!line 1: no column "txt"; found "id", "text"`},
		{"a missing number", "3", "a|b\n", `!line 1: no column "3"; found 1 "a", 2 "b"`},
		{"a second run", "text", "text,phonemes\n", `!line 1: there is a column "phonemes" already`},
		{"bad rows", "b", "a,b\n1\n1,2,3\n1,\"x\n2,y\n", "a,b,phonemes\n1,,\n1,2,3,\n1,\"x,\n2,y,Y\n" +
			`<2: no column "b"; found "1"><3: 3 cells, but the header has 2><4: a cell opens a quote, and does not close it>`},
	} {
		if got := rewrite(c.input, c.column, strings.ToUpper); got != c.want {
			t.Errorf("%s:\n got %q\nwant %q", c.name, got, c.want)
		}
	}
}

func TestAgreesWithEncodingCSV(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringOf(rapid.SampledFrom([]rune("あa,;|\"\n")))
		rows := slices.Insert(rapid.SliceOf(rapid.SliceOfN(cell, 2, 2)).Draw(t, "rows"), 0, []string{"id", "text"})
		var input strings.Builder
		w := csv.NewWriter(&input)
		w.Comma, w.UseCRLF = rapid.SampledFrom([]rune(",;\t")).Draw(t, "delimiter"), rapid.Bool().Draw(t, "CRLF")
		_ = w.WriteAll(rows)
		r := csv.NewReader(strings.NewReader(rewrite(input.String(), "text", func(cell string) string { return fmt.Sprintf("%q", cell) })))
		r.Comma = w.Comma
		got, err := r.ReadAll()
		if err != nil || len(got) != len(rows) {
			t.Fatalf("got %q, %v", got, err)
		}
		for i, row := range rows[1:] {
			if want := append(row, fmt.Sprintf("%q", row[1])); !slices.Equal(got[i+1], want) {
				t.Fatalf("got %q, want %q", got[i+1], want)
			}
		}
	})
}

func FuzzEveryLineComesBack(f *testing.F) {
	f.Add("a,b\n\"x\ny\",\"\n{}\n", "b")
	f.Add("{\"1\":\"x\"}\n}\n", "1")
	f.Fuzz(func(t *testing.T, input, column string) {
		input = strings.ToValidUTF8(strings.NewReplacer("\x00", "", "\x1b", "").Replace(input), "") + "\n"
		got := rewrite(input, column, strings.ToUpper)
		if !strings.Contains(got, "!line") && strings.Count(got, "\n") < strings.Count(input, "\n") {
			t.Errorf("got %q", got)
		}
	})
}
