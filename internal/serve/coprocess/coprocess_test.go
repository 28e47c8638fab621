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

// replies returns each reply after the first, as its status and its bytes.
func replies(t *testing.T, s coprocess.Server, requests string) (list []string) {
	var out bytes.Buffer
	if err := s.Serve(t.Context(), &out, strings.NewReader(requests)); err != nil {
		t.Fatal(err)
	}
	for out.Len() > 0 {
		status := string(out.Next(1))
		list = append(list, status+string(out.Next(int(binary.LittleEndian.Uint64(out.Next(8))))))
	}
	return list[1:]
}

var cases = []struct{ request, start string }{
	{`{"want":"phonemes","texts":["猫","","犬"],"options":{"format":"kana","overrides":{"犬":"ポチ"}}}`, "+ネコ\xff\xffポチ\xff"},
	{`{"want":"phonemes","options":{"format":"x"}}`, `-unknown format "x"`},
	{`{"want":"result","texts":["猫"]}`, "+ねこ\xff"},
	{`{"want":"features","texts":["猫"]}`, `+[{"string":"猫","pos":"名詞",`},
	{`{"want":"labels","features":[{"pron":"ア"}]}`, "+xx^xx-sil+a=sil/A:"},
	{`{"want":"tea","texts":["猫","犬"]}`, `-texts[0]: unknown request "tea"`},
	{`{"want":"phonemes","options":{"formt":"kana"}}`, `-unknown option "formt"`},
	{`{"want":"phonemes","options":{"overrides":["猫"]}}`, "-overrides must be of type dict, not array"},
	{`{"want":"labels","features":[{"acc":"1"}]}`, "-acc must be of type int, not string"},
	{`{`, "-unexpected EOF"},
}

func TestServe(t *testing.T) {
	var requests strings.Builder
	for _, c := range cases {
		requests.WriteString(c.request + "\n")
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
		f.Add(c.request + "\n")
	}
	f.Fuzz(func(t *testing.T, requests string) {
		if got := replies(t, s, requests); len(got) != strings.Count(requests, "\n") {
			t.Fatalf("the replies are %q", got)
		}
	})
}
