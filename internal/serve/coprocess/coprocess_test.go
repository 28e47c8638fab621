package coprocess_test

import (
	"bytes"
	"encoding/binary"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/serve/coprocess"
	"github.com/jpserve/jpserve/phoneme"
)

func server(t testing.TB) coprocess.Server {
	c, err := phoneme.New(phoneme.Config{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Close() })
	return coprocess.Server{Converter: c, AppendResult: func(dst []byte, r phoneme.Result, _ error) []byte {
		return append(dst, r.Words[0].Reading...)
	}}
}

// replies returns each reply after the first: a + before each answer and a . at the end, or else a - and the failure.
func replies(t *testing.T, s coprocess.Server, requests string) (list []string) {
	var out bytes.Buffer
	if err := s.Serve(t.Context(), &out, strings.NewReader(requests)); err != nil {
		t.Fatal(err)
	}
	for answers := ""; out.Len() > 0; {
		kind := string(out.Next(1))
		switch frame := kind + string(out.Next(int(binary.LittleEndian.Uint64(out.Next(8))))); kind {
		case "+":
			answers += frame
		case ".":
			list, answers = append(list, answers+frame), ""
		default:
			list, answers = append(list, frame), ""
		}
	}
	return list[1:]
}

// request returns that with the fields, which have | between them.
func request(fields string) string { return strings.ReplaceAll(fields, "|", "\xff") + "\xfe" }

var cases = []struct{ request, start string }{
	{`phonemes|{"format":"kana","overrides":{"犬":"ポチ"}}|猫||犬`, "+ネコ++ポチ."},
	{`phonemes|`, "."},
	{`phonemes|{"format":"kana"}` + strings.Repeat("|猫|犬|机", 500), strings.Repeat("+ネコ+イヌ+ツクエ", 500) + "."},
	{`phonemes|{"markup":"ssml"}` + strings.Repeat("|猫", 700) + strings.Repeat("|<a></b>", 700), "-texts[700]: "},
	{`phonemes|{"format":"x"}`, `-unknown format "x"`},
	{`result||猫`, "+ねこ."},
	{`features||猫`, `+[{"string":"猫","pos":"名詞",`},
	{`labels||[{"pron":"ア"}]`, "+xx^xx-sil+a=sil/A:"},
	{`tea||猫|犬`, `-texts[0]: unknown request "tea"`},
	{`phonemes|{"formt":"kana"}`, `-unknown option "formt"`},
	{`phonemes|{"overrides":["猫"]}`, "-overrides must be of type dict, not array"},
	{`labels||[{"acc":"1"}]`, "-acc must be of type int, not string"},
	{`phonemes|{"max_length":"1"}`, "-max_length must be of type int, not string"},
	{`stream|{"split":"sentence","detail":true}|{"stream":1,"first":true,"text":"猫だ。犬"}`, "+ねこ."},
	{`stream||{"stream":1,"last":true,"text":"だ\n"}`, "+いぬ."},
	{`stream||{"stream":1,"text":"猫"}`, "-the stream was lost"},
	{`phonemes|{`, "-unexpected EOF"},
	{`phonemes`, "-the request has no options"},
}

func TestServe(t *testing.T) {
	var requests strings.Builder
	for _, c := range cases {
		requests.WriteString(request(c.request))
	}
	got := replies(t, server(t), requests.String())
	if len(got) != len(cases) {
		t.Fatalf("%d requests have the replies %q", len(cases), got)
	}
	for i, c := range cases {
		if !strings.HasPrefix(got[i], c.start) {
			t.Errorf("%s gives %q", c.request, got[i])
		}
	}
}

func FuzzServe(f *testing.F) {
	s := server(f)
	s.AppendResult = func(dst []byte, _ phoneme.Result, _ error) []byte { return dst }
	for _, c := range cases {
		f.Add(request(c.request))
	}
	f.Fuzz(func(t *testing.T, requests string) {
		if got := replies(t, s, requests); len(got) != strings.Count(requests, "\xfe") {
			t.Fatalf("the replies are %q", got)
		}
	})
}
