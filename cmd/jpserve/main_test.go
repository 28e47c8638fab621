package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/phoneme"
)

// asProgram makes the test binary behave as jpserve, for tests that need a process.
const asProgram = "TEST_AS_JPSERVE"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "JPSERVE_") {
			os.Unsetenv(name)
		}
	}
	// With the cache built, no test sees the messages of a first start.
	if c, err := phoneme.New(phoneme.Config{}); err == nil {
		c.Builtin()
		c.Close()
	}
	m.Run()
}

type outcome struct {
	status         int
	stdout, stderr string
}

func invoke(t *testing.T, stdin string, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	status := run(process{t.Context(), strings.NewReader(stdin), &stdout, &stderr}, args)
	return outcome{status, stdout.String(), stderr.String()}
}

func tempFile(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestCommands(t *testing.T) {
	first, second := tempFile(t, "a,b.json", `{"猫":"タマ","犬":"ポチ"}`), tempFile(t, "c.tsv", "猫\tミケ\n")
	damaged, blank := tempFile(t, "damaged.trie", "JPNT\x02\x00"), tempFile(t, "token", "\n")
	for _, tc := range []struct {
		stdin  string
		args   []string
		status int
		stdout string // all of it
		stderr string // part of it
	}{
		{"", []string{"phonemes"}, 0, "", ""},
		{"ignored", []string{"phonemes", "食べた", "", "猫"}, 0, "tabeta\n\nneko\n", ""},
		{"食べた", []string{"phonemes", "--mode=longest"}, 0, "tabeta\n", ""},
		{"\ufeff猫\r\n\r\n犬", []string{"phonemes", "-f", "kana", "--jobs=0"}, 0, "ネコ\n\nイヌ\n", ""},
		{"\x94\x4c\x82\xaa\x82\xa2\x82\xe9\n", []string{"phonemes", "-f", "kana"}, 0, "ネコガイル\n", ""},
		{"\xc7\xad\n", []string{"phonemes", "--encoding=euc-jp"}, 0, "neko\n", ""},
		{"猫と犬", []string{"phonemes", "-f", "kana", "--trie", first, "--trie", second}, 0, "ミケトポチ\n", "c.tsv: tsv, 1 entry"},
		{"猫\n\xff\n犬\n", []string{"phonemes"}, 1, "neko\n\ninɯ\n", "line 2: invalid"},
		{"猫猫猫\n犬\n", []string{"phonemes", "--max-line=8"}, 1, "\ninɯ\n", "line 1: longer than the limit of 8 bytes"},
		{"猫だ。犬だ", []string{"phonemes", "--split=sentence"}, 0, "neko da。\ninɯ da\n", ""},
		{"猫と犬\n\n", []string{"phonemes", "--max-length=8"}, 0, "neko to\ninɯ\n\n", ""},
		{"a|猫\nb|🍣\n", []string{"phonemes", "--column=2", "--fail-on-unread", "-j2"}, 1, "a|猫|neko\nb|🍣|🍣\n", `line 2: not read: "🍣"`},
		{"id,text\n", []string{"phonemes", "--column=txt"}, 1, "", `found "id", "text"`},
		{"\xe2\xe3\xcf\xd3\n", []string{"phonemes"}, 1, "\n", "name it with --encoding"},
		{"", []string{"phonemes", "--column=text", "rows.csv"}, 2, "", "--file"},
		{"", []string{"phonemes", "--column=1", "--json"}, 2, "", "--column"},
		{"", []string{"phonemes", "--max-length=-1"}, 2, "", "max_length"},
		{"猫", []string{"phonemes", "--trie=absent.trie"}, 1, "", "absent.trie"},
		{"猫", []string{"phonemes", "--trie", damaged}, 1, "", damaged},
		{"", []string{"--addr=127.0.0.1:0", "--trie", damaged}, 1, "", damaged},
		{"", []string{"--addr=127.0.0.1:0", "--token-file", blank}, 1, "", "not empty"},
		{"", []string{"prepare"}, 0, "", ""},
		{"", []string{"phonemes", "--format=cyrillic"}, 2, "", "hiragana"},
		{"", []string{"phonemes", "--encoding=ebcdic"}, 2, "", "shift_jis"},
		{"", []string{"phonemes", "--jobs=-1"}, 2, "", "--jobs"},
		{"", []string{"--max-body=1MB"}, 2, "", "1MiB"},
		{"", []string{"serve", "--max-texts=0"}, 2, "", "--max-texts"},
		{"", []string{"--addr=8080"}, 2, "", ":8080"},
		{"", []string{"phonems"}, 2, "", "phonems"},
	} {
		got := invoke(t, tc.stdin, tc.args...)
		if got.status != tc.status || got.stdout != tc.stdout || !strings.Contains(got.stderr, tc.stderr) || tc.stderr == "" && got.stderr != "" {
			t.Errorf("%q:\ngot  %+v\nwant %+v", tc.args, got, outcome{tc.status, tc.stdout, tc.stderr})
		}
	}
}

func TestHelpAndVersion(t *testing.T) {
	for want, args := range map[string][]string{"jpserve devel\n": {"--version"}, "prepare": {"--help"}, "$JPSERVE_MAX_BODY": {"serve", "-h"}} {
		if got := invoke(t, "", args...); got.status != 0 || !strings.Contains(got.stdout, want) {
			t.Errorf("%q: %+v", args, got)
		}
	}
}

func TestVariablesStandForFlags(t *testing.T) {
	t.Setenv("JPSERVE_VERSION", "1.2")
	t.Setenv("JPSERVE_FORMAT", "kana")
	t.Setenv("JPSERVE_TRIE", tempFile(t, "a.json", `{"猫":"タマ"}`)+","+tempFile(t, "b.json", `{"犬":"ポチ"}`))
	if got := invoke(t, "", "phonemes", "猫と犬"); got.stdout != "タマトポチ\n" {
		t.Errorf("got %+v", got)
	}
	if got := invoke(t, "", "phonemes", "--format=phones", "猫"); got.stdout != "t a m a\n" {
		t.Errorf("with a flag: %+v", got)
	}
}

func TestJSON(t *testing.T) {
	got := invoke(t, "猫\n\xff\n", "phonemes", "--json")
	var result wire.Result
	var failed wire.FailedLine
	first, second, _ := strings.Cut(got.stdout, "\n")
	if json.Unmarshal([]byte(first), &result) != nil || json.Unmarshal([]byte(second), &failed) != nil ||
		len(result.Words) != 1 || len(result.AccentPhrases) != 1 || failed.Error.Line != 2 || got.status != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestMarkupIsCarriedAcrossBatches(t *testing.T) {
	const lines = 5000 // several batches
	input := strings.Repeat("**犬**\n```\n"+strings.Repeat("code\n", lines)+"```\n", 3)
	want := strings.Repeat("イヌ\n"+strings.Repeat("\n", lines+2), 3)
	for _, jobs := range []string{"1", "3"} {
		if got := invoke(t, input, "phonemes", "-f", "kana", "--markup", "markdown", "-j", jobs); got.stdout != want {
			t.Errorf("with %s jobs: %.100q %s", jobs, strings.Fields(got.stdout), got.stderr)
		}
	}
}

func TestDocumentComesBackByteForByte(t *testing.T) {
	got := invoke(t, "\uFEFF<p\r\n>犬\n\r\n</p>", "phonemes", "-f", "ruby", "--markup", "html")
	if want := "\uFEFF<p\r\n><ruby>犬<rt>いぬ</rt></ruby>\n\r\n</p>"; got.stdout != want {
		t.Errorf("got %q %s", got.stdout, got.stderr)
	}
}

func TestBrokenSSML(t *testing.T) {
	got := invoke(t, "<speak>犬\n猿</p>\n猫\n", "phonemes", "-f", "kana", "--markup", "ssml")
	want := "jpserve: line 2, column 2: <speak> is closed by </p>\njpserve: line 1, column 1: <speak> is not closed\n"
	if got.stdout != "イヌ\n\nネコ\n" || got.stderr != want || got.status == 0 {
		t.Errorf("got %+v", got)
	}
}

func TestJobsKeepTheOrder(t *testing.T) {
	text := strings.Repeat("猫\n\n犬が走る\n\xff\n", 3000)
	if one, four := invoke(t, text, "phonemes"), invoke(t, text, "phonemes", "--jobs=4"); one != four || strings.Count(one.stdout, "\n") != 12000 {
		t.Errorf("one job wrote %d bytes, four %d", len(one.stdout), len(four.stdout))
	}
}

// A page names its encoding, so it has to keep it.
func TestDocumentKeepsItsEncoding(t *testing.T) {
	const page, want = "<meta charset=x>\r\n<p>これはかわいい犬です。\r\n", "<meta charset=x>\r\n<p>これはかわいい<ruby>犬<rt>いぬ</rt></ruby>です。\r\n"
	for _, e := range []encoding.Encoding{japanese.ShiftJIS, japanese.EUCJP, japanese.ISO2022JP} {
		input, _ := e.NewEncoder().String(page)
		output, _ := e.NewEncoder().String(want)
		for _, jobs := range []string{"1", "2"} {
			if got := invoke(t, input, "phonemes", "-f", "ruby", "--markup", "html", "-j", jobs); got.stdout != output {
				t.Errorf("%v: got %q %s", e, got.stdout, got.stderr)
			}
		}
		if got := invoke(t, input, "phonemes", "-f", "kana", "--markup", "html"); got.stdout != "\nコレワカワイイイヌデス。\n" {
			t.Errorf("%v: got %q %s", e, got.stdout, got.stderr)
		}
	}
}
