package api_test

import (
	"encoding/base64"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/launcher/flags"
	"github.com/go-rod/rod/lib/proto"
	"golang.org/x/text/encoding/japanese"

	"github.com/jpserve/jpserve/api"
)

var screenshots = flag.String("screenshots", "", "write screenshots of the pages to this `directory`")

// launch starts the Chromium on PATH. It never downloads one.
func launch(t *testing.T) *rod.Browser {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	l := launcher.New().Bin(path).Leakless(false).Headless(true).NoSandbox(os.Geteuid() == 0).
		Set("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
	for _, name := range []flags.Flag{
		"disable-gpu", "disable-quic", "no-first-run", "disable-background-networking", "disable-component-update", "disable-sync",
	} {
		l.Set(name)
	}
	control, err := l.Launch()
	if err != nil {
		t.Fatal(err)
	}
	browser := rod.New().ControlURL(control).NoDefaultDevice()
	t.Cleanup(func() {
		if browser.Close() != nil {
			l.Kill()
		}
		l.Cleanup()
	})
	if err := browser.Connect(); err != nil {
		t.Fatal(err)
	}
	return browser
}

// tab is a page whose failures are those of a test.
type tab struct {
	*rod.Page
	t *testing.T
}

// visit opens a page of s. A script error, or a request outside the service, fails the test.
func visit(browser *rod.Browser, s service, path string) tab {
	t := s.t
	page := browser.MustPage().Timeout(2 * time.Minute).WithPanic(func(cause any) { t.Fatalf("%v\n%s", cause, debug.Stack()) })
	var listening sync.WaitGroup
	events, stop := page.WithCancel()
	listening.Go(events.EachEvent(
		func(e *proto.RuntimeExceptionThrown) {
			t.Errorf("script error: %s", e.ExceptionDetails.Exception.Description)
		},
		func(e *proto.LogEntryAdded) {
			if e.Entry.Source == proto.LogLogEntrySourceSecurity {
				t.Errorf("blocked: %s", e.Entry.Text)
			}
		},
		func(e *proto.NetworkRequestWillBeSent) {
			if u := e.Request.URL; strings.HasPrefix(u, "http") && !strings.HasPrefix(u, s.url+"/") {
				t.Errorf("request outside the service: %s", u)
			}
		},
	))
	t.Cleanup(func() { stop(); listening.Wait(); _ = page.Close() })
	page.MustSetViewport(1000, 760, 1, false).MustNavigate(s.url + path)
	return tab{page, t}
}

// await waits until the elements that selector finds hold the text want.
func (p tab) await(selector, want string) {
	p.t.Helper()
	var got string
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		got = p.MustEval(`s => [...document.querySelectorAll(s)].map(e => e.textContent).join("|")`, selector).Str()
		if strings.Contains(got, want) {
			return
		}
	}
	p.t.Fatalf("%s holds %.500q, want %q", selector, got, want)
}

func (p tab) fill(selector, text string) {
	p.MustElement(selector).MustSelectAllText().MustInput(text)
}

// press works a button from the keyboard. A click could miss, as results that
// arrive move what is below them.
func (p tab) press(selector string) { p.MustElement(selector).MustType(input.Enter) }

func (p tab) shoot(name string) {
	if *screenshots != "" {
		p.MustScreenshotFullPage(filepath.Join(*screenshots, name+".png"))
	}
}

func TestInBrowser(t *testing.T) {
	if testing.Short() {
		t.Skip("a browser takes a while")
	}
	browser := launch(t)
	for name, test := range map[string]func(*testing.T, *rod.Browser){
		"reading": testReading, "correcting": testCorrecting, "markup": testMarkup, "token": testTokenForm, "swagger": testSwaggerUI,
		"doubts": testDoubts, "documents": testDocuments, "japanese": testJapanese,
	} {
		t.Run(name, func(t *testing.T) { test(t, browser) })
	}
}

func testReading(t *testing.T, browser *rod.Browser) {
	s := start(t, api.Config{})
	p := visit(browser, s, "/")
	p.await("#furigana rt", "ねこ")
	p.MustElement("#format").MustSelect("prosody")
	p.await("#output", "^ s a")
	p.MustEval(`() => document.activeElement.blur()`)
	p.shoot("page")

	p.MustSetViewport(360, 700, 2, true)
	if p.MustEval(`() => document.documentElement.scrollWidth`).Int() > 360 {
		t.Error("the page is wider than a phone")
	}
	p.shoot("phone")

	p.fill("#text", "𠮷田《よしだ》の箸を渡す🍣")
	p.await("#furigana .unread", "🍣")
	p.await("#furigana rt", "はし|わた")
	p.await("#pitch .nucleus + text", "ハ")
	p.await("#curl", s.url+`/phonemes' -d '{"text":"𠮷田《よしだ》の箸を渡す🍣","format":"prosody"}'`)
	p.press(`[data-copy="curl"]`)
	p.await("#announce", "Copied")

	p.MustElementR(".word", "箸").MustClick()
	p.await("dialog[open] #accents label:has(:checked)", "は")
}

func testDoubts(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.await("#furigana rt", "ねこ")
	p.MustElement("#format").MustSelect("hiragana")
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
	p.press("#corrections button:last-child") // the other tests share the browser's storage
}

func testCorrecting(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.await("#furigana rt", "ねこ")
	p.MustElement("#format").MustSelect("aquestalk")
	p.fill("#text", "犬と猫")
	p.await("#furigana rt", "いぬ|ねこ")

	p.Keyboard.MustType(input.Tab, input.End, input.ArrowLeft, input.ArrowRight, input.Enter)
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
	p.await("#curl", `"overrides":{"猫":"みけ'\''ねこ"}`)

	p.MustReload()
	p.await("#corrections", "猫 → みけ'ねこ")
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
	p.await("#furigana rt", "ねこ")
	p.MustElement("#format").MustSelect("ruby")
	p.fill("#text", script+"猫｜"+image+"《え》犬《"+script+"》")
	p.await("#furigana", script)
	p.press("#add")
	p.fill("#surface", script)
	p.fill("#reading", "たぐ")
	p.Keyboard.MustType(input.Enter)
	p.await("#corrections", script)
	p.await("#furigana .corrected", script)
	p.await("#furigana", image)
	p.await("#output", "&lt;script&gt;")
	if p.MustHas("body script, main img") || p.MustInfo().Title != "jpserve" {
		t.Errorf("text became markup: %s", p.MustElement("main").MustHTML())
	}
}

// drop drops a file on the page.
func (p tab) drop(name, content string) {
	p.MustEval(`(name, base64) => {
		const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
		document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
	}`, name, base64.StdEncoding.EncodeToString([]byte(content)))
}

func testDocuments(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.await("#furigana rt", "ねこ")
	p.MustElement("#format").MustSelect("kana")
	p.MustElement("#markup").MustSelect("markdown")
	p.fill("#text", "# 予定\n\n**3**人で[寿司](https://example.com)🍣")
	p.await("#output", "サンニンデスシ")
	p.await("#furigana", "予よ定てい\n3人にんで寿す司し🍣")
	p.await("#furigana .unread", "🍣")
	p.await("#curl", `"markup":"markdown"`)
	p.shoot("markdown")

	novel, err := japanese.ShiftJIS.NewEncoder().String("［＃３字下げ］下人《げにん》がゐた。\r\n")
	if err != nil {
		t.Fatal(err)
	}
	p.drop("novel.txt", novel)
	p.await("#output", "ゲニンガイタ。")
	p.await("#markup :checked", "aozora")
	p.drop("picture.png", "\x89PNG\x00\xff")
	p.await("#error", "picture.png is not text")
	p.drop("broken.ssml", "<speak>犬</p>")
	p.await("#error", "line 1, column 9")
	p.drop("long.srt", strings.Repeat("犬と猫。\n", 500)+"終点")
	p.await("#output", "シューテン")
	p.await("#abridged:not([hidden])", "Only the start")

	p.MustElement("#format").MustSelect("ruby")
	p.MustElement("#file").MustSetFiles(writeFile(t, "page.html", "<script>document.title=1</script><p>犬<img src=x onerror=document.title=1>&lt;i&gt;"))
	p.await("#output", "<p><ruby>犬<rt>いぬ</rt></ruby><img src=x")
	p.await("#furigana", "犬いぬ<i>")
	if p.MustHas("body script, main img, main i") || p.MustInfo().Title != "jpserve" {
		t.Errorf("the document is live: %s", p.MustElement("main").MustHTML())
	}
}

func testJapanese(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{}), "/")
	p.await("h2", "Furigana")
	p.MustSetUserAgent(&proto.NetworkSetUserAgentOverride{UserAgent: "test", AcceptLanguage: "ja-JP,en"}).MustReload()
	p.await("html[lang=ja] h2", "ふりがな")
	p.await("#furigana rt", "ねこ")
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
	p.await("#furigana", "Save")
}

func testTokenForm(t *testing.T, browser *rod.Browser) {
	p := visit(browser, start(t, api.Config{Token: "sesame"}), "/")
	p.MustElement("#token").MustWaitVisible().MustInput("barley").MustType(input.Enter)
	p.await("#error", "the token is wrong")
	p.fill("#token", "sesame")
	p.Keyboard.MustType(input.Enter)
	p.await("#furigana rt", "ねこ")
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
