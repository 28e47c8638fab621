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
		result, err := p.Eval(`s => [...document.querySelectorAll(s)].map(e => e.textContent).join("|")`, selector)
		if err != nil { // the tab is between two pages
			got = err.Error()
			continue
		}
		got = result.Value.Str()
		if strings.Contains(got, want) {
			return
		}
	}
	p.t.Fatalf("%s holds %.500q, want %q", selector, got, want)
}

func (p tab) fill(selector, text string) {
	p.MustElement(selector).MustSelectAllText().MustInput(text)
}

// choose picks the choice of a menu that has the given value.
func (p tab) choose(selector, value string) {
	p.MustEval(`(s, value) => {
		document.querySelector(s).value = value;
		document.querySelector(s).dispatchEvent(new Event("input", { bubbles: true }));
	}`, selector, value)
}

// settle waits until the results are those of the form.
func (p tab) settle() {
	p.t.Helper()
	p.await(`[data-state="current"] h1`, "jpserve")
}

// press works a button from the keyboard. A click could miss, as results that
// arrive move what is below them.
func (p tab) press(selector string) { p.MustElement(selector).MustType(input.Enter) }

func (p tab) shoot(name string) {
	if *screenshots != "" {
		p.MustScreenshotFullPage(filepath.Join(*screenshots, name+".png"))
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
