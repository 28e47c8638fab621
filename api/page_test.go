package api_test

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
	"golang.org/x/text/encoding/japanese"

	"github.com/jpserve/jpserve/api"
)

func TestInBrowser(t *testing.T) {
	if testing.Short() {
		t.Skip("a browser takes a while")
	}
	browser := launch(t)
	for name, test := range map[string]func(*testing.T, *rod.Browser){
		"reading": testReading, "correcting": testCorrecting, "markup": testMarkup, "token": testTokenForm, "swagger": testSwaggerUI,
		"doubts": testDoubts, "documents": testDocuments, "japanese": testJapanese,
		"accents": testAccents, "outage": testOutage, "history": testHistory, "learning": testLearning, "saving": testSavingToTheService,
	} {
		t.Run(name, func(t *testing.T) { test(t, browser) })
	}
}

func testReading(t *testing.T, browser *rod.Browser) {
	s := start(t, api.Config{})
	p := visit(browser, s, "/")
	p.await("#words rt", "ねこ")
	p.choose("#format", "prosody")
	p.await("#output", "^ s a")
	p.MustEval(`() => document.activeElement.blur()`)
	p.shoot("page")

	p.MustSetViewport(360, 700, 2, true)
	if p.MustEval(`() => document.documentElement.scrollWidth`).Int() > 360 {
		t.Error("the page is wider than a phone")
	}
	p.shoot("phone")

	p.fill("#text", "𠮷田《よしだ》の箸を渡す🍣")
	p.await("#words .unread", "🍣")
	p.await("#words rt", "はし|わた")
	p.await("#pitch .nucleus + text", "ハ")
	p.await("#curl", s.url+`/phonemes' -d '{"text":"𠮷田《よしだ》の箸を渡す🍣","format":"prosody"}'`)
	p.press(`[data-copy="curl"]`)
	p.await("#announce", "Copied")

	p.MustElementR(".word", "箸").MustClick()
	p.await("dialog[open] #accents label:has(:checked)", "は")
}

func testDoubts(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.await("#words rt", "ねこ")
	p.choose("#format", "hiragana")
	p.fill("#text", "猫は辛い")
	p.await(".doubtful", "辛")
	other := p.MustElement("#doubts button").MustText()
	if other != "からい" && other != "つらい" || strings.Contains(p.MustElement("#doubts").MustText(), "猫") {
		t.Fatalf("the page offers %q", p.MustElement("#doubts").MustText())
	}
	p.shoot("doubts")
	p.press("#doubts button")
	p.await("#corrections", "辛い → "+other)
	p.await("#output", "ねこは"+other)
	p.MustElement(".word:focus, #doubts button:focus")
}

func testCorrecting(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.await("#words rt", "ねこ")
	p.choose("#format", "aquestalk")
	p.fill("#text", "犬と猫")
	p.await("#words rt", "いぬ|ねこ")

	p.MustElement(".word").MustFocus()
	p.Keyboard.MustType(input.End, input.ArrowLeft, input.ArrowRight, input.Enter)
	if got := p.MustElement("dialog[open] #reading").MustText(); got != "ねこ" {
		t.Fatalf("the dialog offers %q", got)
	}
	p.fill("#reading", "<b>")
	p.Keyboard.MustType(input.Enter)
	p.await("#editor-error", "<b>")
	p.fill("#reading", "みけねこ")
	p.MustElement(`#accents [value="2"]`).MustClick()
	if *screenshots != "" {
		p.MustScreenshot(filepath.Join(*screenshots, "editor.png"))
	}
	p.Keyboard.MustType(input.Enter)
	p.await("#output", "ミケ'ネコ")
	p.await(".corrected:focus rt", "みけねこ")
	p.await("#curl", `"overrides":{"猫":"ミケ'\''ネコ"}`)

	p.MustReload()
	p.await("#corrections", "猫 → ミケ'ネコ")
	downloaded := browser.MustWaitDownload()
	p.press("#download")
	file := writeFile(t, "corrections.json", string(downloaded()))
	if got := start(t, api.Config{Tries: []string{file}}).get("/phonemes?format=aquestalk&text=猫"); !strings.Contains(got.body, "ミケ'ネコ") {
		t.Errorf("with the downloaded file: %s", got.body)
	}
}

func testMarkup(t *testing.T, browser *rod.Browser) {
	const script, image = "<script>document.title=1</script>", "<img src=x onerror=document.title=1>"
	p := visit(browser, start(t, api.Config{}), "/")
	p.await("#words rt", "ねこ")
	p.choose("#format", "ruby")
	p.fill("#text", script+"猫｜"+image+"《え》犬《"+script+"》")
	p.await("#words", script)
	p.press("#add")
	p.fill("#surface", script)
	p.fill("#reading", "たぐ")
	p.Keyboard.MustType(input.Enter)
	p.await("#corrections", script)
	p.await("#words .corrected", script)
	p.await("#words", image)
	p.await("#output", "&lt;script&gt;")
	if p.MustHas("body script, main img") || p.MustInfo().Title != "jpserve" {
		t.Errorf("text became markup: %s", p.MustElement("main").MustHTML())
	}
}

func testDocuments(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.await("#words rt", "ねこ")
	p.choose("#format", "kana")
	p.choose("#markup", "markdown")
	p.fill("#text", "# 予定\n\n**3**人で[寿司](https://example.com)🍣")
	p.await("#output", "サンニンデスシ")
	p.await("#words", "予よ定てい\n3人さんにんで寿す司し🍣")
	p.await("#words .unread", "🍣")
	p.await("#curl", `"markup":"markdown"`)
	p.shoot("markdown")

	novel, err := japanese.ShiftJIS.NewEncoder().String("［＃３字下げ］下人《げにん》がゐた。\r\n")
	if err != nil {
		t.Fatal(err)
	}
	p.drop("novel.txt", novel)
	p.await("#output", "ゲニンガイタ。")
	p.await("#markup :checked", "Aozora")
	p.drop("episode", "1\n00:00:01,000 --> 00:00:02,000\n鳥")
	p.await("#markup :checked", "ubtitles")
	p.drop("web-novel.txt", "本気《マジ》だ")
	p.await("#markup :checked", "Aozora")
	p.drop("mail.txt", "\x1b$BG-\x1b(B") // ISO-2022-JP
	p.await("#output", "ネコ")
	p.drop("post.md", "---\ntitle: x\n---\n\n犬")
	p.await("#output", "イヌ")
	if got := p.MustEval(`() => output.textContent`).Str(); got != "イヌ" {
		t.Errorf("the front matter left %q", got)
	}
	p.drop("large.txt", strings.Repeat("猫", 400_000))
	p.await("#error", "large.txt is too large")
	p.drop("picture.png", "\x89PNG\x00\xff")
	p.await("#error", "picture.png is not text")
	p.drop("broken.ssml", "<speak>犬</p>")
	p.await("#error", "line 1, column 9")
	p.drop("long.srt", strings.Repeat("犬と猫。\n", 500)+"終点")
	p.await("#output", "シューテン")
	p.await("#abridged:not([hidden])", "Only the start")

	p.choose("#format", "ruby")
	p.MustElement("#file").MustSetFiles(writeFile(t, "page.html", "<script>document.title=1</script><p>犬<img src=x onerror=document.title=1>&lt;i&gt;"))
	p.await("#output", "<p><ruby>犬<rt>いぬ</rt></ruby><img src=x")
	p.await("#words", "犬いぬ<i>")
	if p.MustHas("body script, main img, main i") || p.MustInfo().Title != "jpserve" {
		t.Errorf("the document is live: %s", p.MustElement("main").MustHTML())
	}
}

func testJapanese(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.await("h2", "Furigana")
	p.MustSetUserAgent(&proto.NetworkSetUserAgentOverride{UserAgent: "test", AcceptLanguage: "ja-JP,en"}).MustReload()
	p.await("html[lang=ja] h2", "ふりがな")
	p.await("#words rt", "ねこ")
	p.shoot("japanese")
	english := p.MustEval(`() => {
		const page = document.body.cloneNode(true);
		for (const e of page.querySelectorAll("h1, option, pre, code, noscript")) e.remove();
		const labels = [...page.querySelectorAll("[aria-label]")].map((e) => e.ariaLabel);
		return [page.textContent, ...labels].join("\n").match(/[A-Z][a-z]+.*/g)?.filter((s) => s !== "Enter）").join("|") ?? "";
	}`).Str()
	if english != "" {
		t.Errorf("add to strings.js: %s", english)
	}
	p.fill("#text", "Save🍣")
	p.await("#unread", "読めない文字: 🍣")
	p.await("#words", "Save")
	p.choose("#markup", "ssml")
	p.fill("#text", "<speak>\n犬</p>")
	p.await("#error", "文章の書式に誤りがあります。2 行目")
	bare := p.MustEval(`() => [...document.querySelectorAll("option")].filter((o) => o.text === o.value).map((o) => o.value).join()`).Str()
	if bare != "" {
		t.Errorf("add to choices.js: %s", bare)
	}
}

func testTokenForm(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{Token: "sesame"}), "/")
	p.MustElement("#token").MustWaitVisible().MustInput("barley").MustType(input.Enter)
	p.await("#error", "the token is wrong")
	p.fill("#token", "sesame")
	p.Keyboard.MustType(input.Enter)
	p.await("#words rt", "ねこ")
	p.await("#curl", "Bearer $JPSERVE_TOKEN")
}

func testSwaggerUI(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/docs/")
	for _, step := range [][2]string{{"getPhonemes", "ɰᵝataɕi"}, {"postPhonemes", "^ t a [ k a ] n a sh i"}} {
		operation := "#operations-Conversion-" + step[0]
		for _, button := range []string{" .opblock-summary-control", " .try-out__btn", " .execute"} {
			p.MustElement(operation + button).MustEval(`() => this.click()`)
		}
		p.await(operation+" .live-responses-table", step[1])
	}
	p.shoot("docs")
}

func testAccents(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.settle()
	p.choose("#format", "aquestalk")
	p.fill("#text", "橋を渡った。会いましょう")
	p.await(`[data-state="current"] #output`, "ハシ'オ/ワタッタ")
	p.MustElementR(".word", "橋").MustClick()
	p.await("#accents label:has(:checked)", "し")
	p.MustElement(`#accents [value="0"]`).MustClick()
	p.press("#save")
	p.await(`[data-state="current"] #output`, "ハシオ'")

	p.MustElementR(".word", "いましょう").MustClick()
	p.press("#save")
	p.await("#corrections", "会いましょう → あいましょ'う")
	p.await(".corrected", "いましょう")
	p.await(`[data-state="current"] #output`, "アイマショ'オ")

	downloaded := browser.MustWaitDownload()
	p.press("#download")
	s := start(t, api.Config{Tries: []string{writeFile(t, "corrections.json", string(downloaded()))}})
	if got := s.get("/phonemes?format=aquestalk&text=橋を、会いましょう").body; !strings.Contains(got, "ハシオ'、アイマショ'オ") {
		t.Errorf("with the downloaded file: %s", got)
	}

	p.press("#corrections button")
	p.await("#accents label:has(:checked)", "flat")
	p.fill("#surface", "端")
	p.press("#save")
	p.await("#corrections", "端 → ハシ")
	p.await("#output", "ハシ'オ") // 橋 is no longer corrected
}

func testOutage(t *testing.T, browser *rod.Browser) {
	const up, down, hung = 0, 1, 2
	var state atomic.Int32
	server := newServer(t, api.Config{})
	listener := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for state.Load() == hung && t.Context().Err() == nil {
			time.Sleep(10 * time.Millisecond)
		}
		if state.Load() == down {
			panic(http.ErrAbortHandler)
		}
		server.ServeHTTP(w, r)
	}))
	t.Cleanup(listener.Close)
	p := visit(browser, service{server, t, listener.URL}, "/")
	p.settle()

	state.Store(down)
	p.fill("#text", "犬")
	p.await("#error", "cannot be reached")
	p.await(`#retry:not([hidden]), [data-copy="output"]:disabled`, "Try again now|Copy")
	state.Store(up)
	p.await(`[data-state="current"] #output`, "inɯ")
	p.await(`#error[hidden], [data-copy="output"]:enabled`, "|Copy")

	state.Store(hung)
	p.fill("#text", "猿")
	p.MustElement("#waiting").MustWaitVisible()
	p.await(`[data-copy="output"]:disabled`, "Copy")
	state.Store(up)
	p.await(`[data-state="current"] #output`, "saɾɯ")
}

func testHistory(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.settle()
	p.choose("#format", "kana")
	p.fill("#text", "犬が走る")
	p.await("#output", "イヌガハシル")
	p.MustReload()
	p.await("#output", "イヌガハシル")

	p.fill("#text", "猿が笑う")
	p.MustElement("header a").MustClick()
	p.await("#swagger-ui", "Convert one text")
	p.MustEval(`() => setTimeout(() => history.back())`)
	p.await("#output", "サルガワラウ")
	if got := p.MustElement("#text").MustText(); got != "猿が笑う" {
		t.Errorf("the box has %q", got)
	}
}

func testSavingToTheService(t *testing.T, browser *rod.Browser) {
	s, _ := startWithWords(t, api.Config{})
	p := visit(browser, s, "/")
	p.fill("#text", "融合の猫")
	for _, c := range []struct{ reading, accent, want string }{{"ふゅうじょん", "3", "ヒュウジョ'ンノ"}, {"とうごう", "0", "トオゴオノ'"}} {
		p.await(`[data-state="current"] .word`, "融")
		p.MustElementR(".word", "融").MustClick()
		p.fill("#reading", c.reading)
		p.MustElement(`#accents [value="` + c.accent + `"]`).MustClick()
		p.press("#save")
		p.await(`.writable #publish:enabled`, "Save")
		p.press("#publish")
		p.await(`#publish:disabled:not([inert])`, "Save")
		p.await("#saved", "融合 → ")
		if got := s.accented("融合の"); got != c.want {
			t.Errorf("everyone gets %s, want %s", got, c.want)
		}
	}
	p.await("#saved", "トーゴー")
	p.await("#saved-count", ": 1.")
	p.shoot("saved")
	p.press("#saved button")
	p.await("#saved-count", ": 0.")
	p.await(`[data-state="current"] #output`, "jɯːgoː")
}

func testLearning(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.fill("#text", "花、鼻、橋、端、橋。食べた")
	p.await("#words rt", "はな|はな|はし|はし|はし|た")
	contours := p.MustEval(`() => [...document.querySelectorAll("#pitch svg")].slice(0, 2).map((e) => e.ariaLabel).join("|")`).Str()
	if contours != "ハ 低、ナ 高、助詞 低|ハ 低、ナ 高、助詞 高" {
		t.Errorf("花 and 鼻 are drawn as %s", contours)
	}
	p.MustElementR(".word", "べた").MustFocus()
	p.await("#about", "食べる（たべる） · accent 2")
	p.shoot("learning")

	p.choose("#known", "grade1")
	p.choose("#furigana", "first")
	p.fill("#known_words", "食べる、端")
	p.await("#words", "花、鼻はな、橋はし、端、橋。食べた")

	novel, err := japanese.ShiftJIS.NewEncoder().String("［＃３字下げ］下人《げにん》と猫と犬。\r\n猫。\r\n")
	if err != nil {
		t.Fatal(err)
	}
	p.drop("novel.txt", novel)
	p.await(`[data-state="current"] #words`, "猫ねこと犬")
	downloaded := browser.MustWaitDownload()
	p.press("#annotate")
	if got := string(downloaded()); got != "\ufeff［＃３字下げ］下人《げにん》と｜猫《ねこ》と犬。\r\n猫。\r\n" {
		t.Errorf("the download has %q", got)
	}
}
