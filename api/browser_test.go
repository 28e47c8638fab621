package api_test

import (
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
