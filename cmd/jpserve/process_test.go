//go:build unix

package main

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jpserve/jpserve/api/client"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func freeAddr(t *testing.T) string {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer l.Close()
	return l.Addr().String()
}

// daemon is a server in a process of its own.
type daemon struct {
	*client.Client // makes one attempt at each call
	t              *testing.T
	cmd            *exec.Cmd
	logFile        string
}

// spawn starts cmd and waits until it answers at addr. It is stopped with the test.
func spawn(t *testing.T, cmd *exec.Cmd, addr string) *daemon {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	defer log.Close()
	cmd.Stderr = log
	must(t, cmd.Start())
	transport := &http.Transport{MaxIdleConnsPerHost: connections}
	c, err := client.New("http://"+addr, client.WithRetry(client.Retry{Attempts: 1}), client.WithHTTPClient(&http.Client{Transport: transport}))
	must(t, err)
	d := &daemon{c, t, cmd, log.Name()}
	t.Cleanup(func() {
		transport.CloseIdleConnections()
		if cmd.ProcessState == nil {
			d.stop()
		}
	})
	eventually(t, "the server is ready", func() bool { return c.Ready(t.Context()) == nil })
	return d
}

func serve(t *testing.T, addr string, args ...string) *daemon {
	self, err := os.Executable()
	must(t, err)
	cmd := exec.Command(self, append(args, "--addr", addr)...)
	cmd.Env = append(os.Environ(), asProgram+"=1", "GORACE=atexit_sleep_ms=0")
	return spawn(t, cmd, addr)
}

func (d *daemon) signal(s os.Signal) { must(d.t, d.cmd.Process.Signal(s)) }

func (d *daemon) log() string {
	log, _ := os.ReadFile(d.logFile)
	return string(log)
}

// stop fails the test unless the process ends well, which after a data race it does not.
func (d *daemon) stop() {
	d.signal(syscall.SIGTERM)
	d.wait()
}

func (d *daemon) wait() {
	if err := d.cmd.Wait(); err != nil {
		d.t.Errorf("%s: %v\n%s", filepath.Base(d.cmd.Path), err, d.log())
	}
}

func TestSIGHUPReloads(t *testing.T) {
	t.Parallel()
	path := tempFile(t, "pets.json", `{"猫":"タマ"}`)
	d := serve(t, freeAddr(t), "--trie", path, "--watch=0", "--log-format=json")
	must(t, os.WriteFile(path, []byte(`{"猫":"ミケ"}`), 0o600))
	d.signal(syscall.SIGHUP)
	eventually(t, "the new reading is given", func() bool {
		result, _ := d.Phonemes(t.Context(), "猫", client.Options{})
		return result.Phonemes == "mike"
	})
	if log := d.log(); !strings.Contains(log, `"msg":"dictionary reloaded"`) || strings.Contains(log, "WARN") {
		t.Errorf("log:\n%s", log)
	}
}

func TestSIGTERMLetsAStreamFinish(t *testing.T) {
	t.Parallel()
	d := serve(t, freeAddr(t))
	r, w := io.Pipe()
	go fmt.Fprintln(w, "猫")
	var got []string
	for result, err := range d.Stream(t.Context(), r, client.Options{}) {
		must(t, err)
		if got = append(got, result.Phonemes); len(got) == 1 {
			d.signal(syscall.SIGTERM)
			eventually(t, "connections are refused", func() bool { return d.Health(t.Context()) != nil })
			time.Sleep(500 * time.Millisecond)
			fmt.Fprintln(w, "食べた")
			w.Close()
		}
	}
	d.wait()
	if fmt.Sprint(got) != "[neko tabeta]" {
		t.Errorf("got %v", got)
	}
}

func TestSlowClientsAreCutOff(t *testing.T) {
	t.Parallel()
	addr := freeAddr(t)
	serve(t, addr, "--timeout=1s")
	const start = "POST /phonemes HTTP/1.1\r\nHost: test\r\nContent-Length: 99\r\n"
	for sent, want := range map[string]string{
		start:               "",
		start + "\r\n{\"te": "HTTP/1.1 408",
		start + "Content-Type: text/plain\r\n\r\nte": "HTTP/1.1 408",
	} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			conn, err := net.Dial("tcp", addr)
			must(t, err)
			defer conn.Close()
			must(t, conn.SetDeadline(time.Now().Add(25*time.Second)))
			fmt.Fprint(conn, sent)
			if got, err := io.ReadAll(conn); err != nil || !strings.HasPrefix(string(got), want) {
				t.Errorf("after %q: %q, %v", sent, got, err)
			}
		})
	}
}
