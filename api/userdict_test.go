package api_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
)

const someUUID = "0a1b2c3d-0000-4000-8000-00000000000f"

func wordQuery(surface, pronunciation string, accent int) string {
	return "?" + url.Values{"surface": {surface}, "pronunciation": {pronunciation}, "accent_type": {fmt.Sprint(accent)}}.Encode()
}

func exportOf(id, surface, pronunciation string) string {
	return fmt.Sprintf(`{%q: {"surface": %q, "pronunciation": %q, "accent_type": 0, "priority": 5}}`, id, surface, pronunciation)
}

func startWithWords(t *testing.T, config api.Config) (s service, path string) {
	config.UserDict = filepath.Join(t.TempDir(), "words.json")
	return start(t, config), config.UserDict
}

func (s service) accented(text string) string {
	s.t.Helper()
	return decode[wire.Result](s.t, s.get("/phonemes?format=aquestalk&text="+url.QueryEscape(text))).Phonemes
}

func (s service) change(method, target, body string) {
	s.t.Helper()
	if got := s.do(method, target, body); got.status != http.StatusNoContent {
		s.t.Fatalf("%s %s: %d %s", method, target, got.status, got.body)
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestAWordIsAddedReplacedAndRemoved(t *testing.T) {
	s, path := startWithWords(t, api.Config{Tries: []string{writeFile(t, "lower.tsv", "猫\tタマ\n")}})
	expect := func(text, want string) {
		t.Helper()
		if live, stored := s.accented(text), start(t, api.Config{Tries: []string{path}}).accented(text); live != want || stored != want {
			t.Errorf("%s is %s, and %s from the file; want %s", text, live, stored, want)
		}
	}
	id := decode[string](t, s.post("/user_dict_word"+wordQuery("猫", "ミケ", 1), ""))
	expect("猫が", "ミ'ケガ")
	s.Reload()
	expect("猫が", "ミ'ケガ")
	s.change("PUT", "/user_dict_word/"+strings.ToUpper(id)+wordQuery("Fz", "フュージョン", 3)+"&word_type=COMMON_NOUN&priority=7", "")
	expect("Fzが", "ヒュウ'ジョンガ")
	want := wire.UserWord{
		Surface: "Ｆｚ", Priority: 7, ContextID: 1345, PartOfSpeech: "名詞", Detail1: "一般", Detail2: "*", Detail3: "*", InflectionalType: "*",
		InflectionalForm: "*", Stem: "*", Yomi: "フュージョン", Pronunciation: "フュージョン", AccentType: 3, MoraCount: 5, AccentRule: "*",
	}
	if got := decode[wire.UserDict](t, s.get("/user_dict")); len(got) != 1 || got[id] != want {
		t.Errorf("got %+v", got)
	}
	decode[string](t, s.post("/user_dict_word"+wordQuery("沼る", "ヌマル", 2)+"&word_type=VERB", ""))
	expect("沼った", "ヌマ'ッタ")
	if layers := decode[wire.Info](t, s.get("/info")).Dictionaries; !layers[2].Writable || layers[2].Entries != 2 || layers[1].Writable {
		t.Errorf("got %+v", layers)
	}
	s.change("DELETE", "/user_dict_word/"+id, "")
	if got := s.kana("猫とFz"); got != "タマトエフゼット" {
		t.Errorf("got %s", got)
	}
}

func TestImport(t *testing.T) {
	s, _ := startWithWords(t, api.Config{})
	for _, step := range [][3]string{{"false", "ミケ", "ミケ"}, {"false", "タマ", "ミケ"}, {"true", "タマ", "タマ"}} {
		s.change("POST", "/import_user_dict?override="+step[0], exportOf(someUUID, "猫", step[1]))
		if got := s.kana("猫"); got != step[2] {
			t.Errorf("%v: got %s", step, got)
		}
	}
	other, _ := startWithWords(t, api.Config{})
	other.change("POST", "/import_user_dict?override=true", s.get("/user_dict").body)
	if got := other.get("/user_dict").body; got != s.get("/user_dict").body {
		t.Errorf("the export came back as %s", got)
	}
	// The engine takes an empty surface, and our first exports counted フュ as one mora.
	s.change("POST", "/import_user_dict?override=true", exportOf(someUUID, "", "カラ"))
	s.change("POST", "/import_user_dict?override=true", `{"`+someUUID+`": {"surface": "融", "pronunciation": "フュージョン", "accent_type": 3, "mora_count": 4, "priority": 5}}`)
	if got := decode[wire.UserDict](t, s.get("/user_dict"))[someUUID]; got.AccentType != 4 || got.MoraCount != 5 {
		t.Errorf("got %+v", got)
	}
}

func TestABadChangeLeavesTheFileAsItWas(t *testing.T) {
	s, path := startWithWords(t, api.Config{})
	decode[string](t, s.post("/user_dict_word"+wordQuery("猫", "ミケ", 1), ""))
	before, good := readFile(t, path), exportOf(someUUID, "犬", "ポチ")
	for _, c := range []struct{ method, target, body, field, cause string }{
		{"POST", "/user_dict_word" + wordQuery("犬", "ぽち", 1), "", "", "not katakana"},
		{"POST", "/user_dict_word" + wordQuery("犬", "キャァ", 1), "", "", "ァ after ャ"},
		{"POST", "/user_dict_word" + wordQuery("犬", "ポチ", 3), "", "", "from 0 to 2"},
		{"POST", "/user_dict_word" + wordQuery("", "ポチ", 1), "", "surface", "missing"},
		{"POST", "/user_dict_word" + wordQuery("犬\n犬", "ポチ", 1), "", "surface", "control"},
		{"POST", "/user_dict_word" + wordQuery("犬", "ポチ", 1) + "&priority=11", "", "", "priority"},
		{"POST", "/user_dict_word" + wordQuery("犬", "ポチ", 1) + "&word_type=DOG", "", "word_type", "PROPER_NOUN"},
		{"POST", "/user_dict_word?surface=a&pronunciation=ア", "", "accent_type", "missing"},
		{"PUT", "/user_dict_word/" + someUUID + wordQuery("犬", "ポチ", 1), "", "word_uuid", "no word"},
		{"DELETE", "/user_dict_word/x", "", "word_uuid", "no word"},
		{"POST", "/import_user_dict", good, "override", "missing"},
		{"POST", "/import_user_dict?override=true", good[:len(good)-1], "", "line 1"},
		{"POST", "/import_user_dict?override=true", good + "{}", "", "line 1"},
		{"POST", "/import_user_dict?override=true", exportOf("x", "犬", "ポチ"), "", "not a UUID"},
		{"POST", "/import_user_dict?override=true", good[:len(good)-1] + "," + good[1:], "", "twice"},
		{"POST", "/import_user_dict?override=true", good[:len(good)-1] + "," + exportOf("1"+someUUID[1:], "猿", "x")[1:], "", "1a1b2c3d"},
	} {
		wantProblem(t, s.do(c.method, c.target, c.body), http.StatusUnprocessableEntity, c.field, c.cause)
	}
	if readFile(t, path) != before || s.kana("犬") != "イヌ" {
		t.Errorf("the file is now %s", readFile(t, path))
	}
}

func TestADamagedFileIsNeverOverwritten(t *testing.T) {
	c, _ := converter()
	good := exportOf(someUUID, "猫", "ミケ")
	for _, content := range []string{"", good[:40], "[]", `{"猫": "ミケ"}`, exportOf(someUUID, "猫", "cat"), strings.Replace(good, "priority", "cost", 1), good + "\x00\x00"} {
		path := writeFile(t, "words.json", content)
		if _, err := api.New(api.Config{Converter: c, UserDict: path}); err == nil || !strings.Contains(err.Error(), path) || readFile(t, path) != content {
			t.Errorf("%q: got %v", content, err)
		}
	}

	path := writeFile(t, "words.json", good)
	s := start(t, api.Config{UserDict: path})
	writeFile(t, path, good[:40])
	wantProblem(t, s.post("/user_dict_word"+wordQuery("犬", "ポチ", 1), ""), http.StatusInternalServerError, "", "nothing was changed", path)
	if info := decode[wire.Info](t, s.get("/info")); readFile(t, path) != good[:40] || s.kana("猫と犬") != "ミケトイヌ" || info.Dictionaries[1].Error == "" {
		t.Errorf("the file is %s, and /info has %+v", readFile(t, path), info.Dictionaries)
	}
	writeFile(t, path, good)
	s.Reload()
	if got := decode[wire.Info](t, s.get("/info")).Dictionaries[1].Error; got != "" {
		t.Errorf("the mended file has the error %s", got)
	}
}

func TestServicesThatShareAFileLoseNoWord(t *testing.T) {
	first, path := startWithWords(t, api.Config{Watch: 10 * time.Millisecond})
	services := []service{first, start(t, api.Config{UserDict: path, Watch: 10 * time.Millisecond})}
	const words = 40
	var clients sync.WaitGroup
	for i := range words {
		clients.Go(func() {
			s, surface := services[i%2], fmt.Sprintf("Qz%c%c", 'a'+i/26, 'a'+i%26)
			if got := s.post("/user_dict_word"+wordQuery(surface, "ポチ", 1), ""); got.status != http.StatusOK || s.kana(surface) != "ポチ" {
				t.Errorf("%s: got %s, and it is read %s", surface, got.body, s.kana(surface))
			}
		})
	}
	clients.Wait()
	var stored wire.UserDict
	if err := json.Unmarshal([]byte(readFile(t, path)), &stored); err != nil || len(stored) != words {
		t.Errorf("the file has %d words: %v", len(stored), err)
	}
	for _, s := range services {
		eventually(t, "each has all the words", func() bool { return len(decode[wire.UserDict](t, s.get("/user_dict"))) == words })
	}
}

func TestWhoMayWrite(t *testing.T) {
	add := "/user_dict_word" + wordQuery("猫", "ミケ", 1)
	wantProblem(t, start(t, api.Config{}).post(add, ""), http.StatusNotFound, "", "--user-dict")
	open, _ := startWithWords(t, api.Config{CORSOrigins: []string{"*"}})
	guarded, _ := startWithWords(t, api.Config{Token: "sesame"})
	for _, c := range []struct {
		s                  service
		host, origin, site string
		want               int
	}{
		{open, "localhost:8080", "", "", 200},
		{open, "localhost:8080", "http://localhost:8080", "same-origin", 200},
		{open, "192.0.2.1:8080", "http://192.0.2.1:8080", "", 200},
		{open, "upstream", "https://example.org", "same-origin", 200},
		{open, "localhost:8080", "https://example.org", "cross-site", 403},
		{open, "localhost:8080", "http://localhost:3000", "same-site", 403},
		{open, "localhost:8080", "null", "", 403},
		{open, "example.org:8080", "http://example.org:8080", "", 403},
		{guarded, "example.org:8080", "http://example.org:8080", "", 200},
		{guarded, "example.org:8080", "http://example.com", "", 403},
	} {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodPost, add, nil)
		r.Host, r.Header = c.host, http.Header{"Origin": {c.origin}, "Sec-Fetch-Site": {c.site}, "Authorization": {"Bearer sesame"}}
		if c.s.ServeHTTP(w, r); w.Code != c.want {
			t.Errorf("host %s, origin %q, site %q: got %d %s", c.host, c.origin, c.site, w.Code, w.Body)
		}
	}
}

// BenchmarkChangeAWord replaces one of 10,000 words, as far as the disk and the next conversion.
func BenchmarkChangeAWord(b *testing.B) {
	words := wire.UserDict{}
	for i := range 10_000 {
		words[fmt.Sprintf("%08x%s", i, someUUID[8:])] = wire.UserWord{
			Surface: string([]rune{'一' + rune(i%9973), '一' + rune(i*7%4999), '一' + rune(i%26)}), Pronunciation: "タカナシユル", Priority: 5,
			PartOfSpeech: "名詞", Detail1: "固有名詞", Detail2: "一般", Detail3: "*", InflectionalType: "*", Yomi: "タカナシユル",
		}
	}
	export, _ := json.Marshal(words)
	server := newServer(b, api.Config{UserDict: filepath.Join(b.TempDir(), "words.json")})
	send := func(method, target, body string) {
		w := httptest.NewRecorder()
		if server.ServeHTTP(w, httptest.NewRequest(method, target, strings.NewReader(body))); w.Code != http.StatusNoContent {
			b.Fatal(w.Body)
		}
	}
	send(http.MethodPost, "/import_user_dict?override=true", string(export))
	for i := 0; b.Loop(); i++ {
		send(http.MethodPut, "/user_dict_word/00000000"+someUUID[8:]+wordQuery("猫", "ミケ", i%3), "")
	}
}
