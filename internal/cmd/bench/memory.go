package bench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/jpserve/jpserve/api/wire"
)

// The limits of ulimit -d, in MB, under which a first start and a loaded service run.
const firstStartLimit, serviceLimit = 450, 512

// limited returns a command that runs args with at most so many MB of private memory.
func limited(megabytes int, args ...string) []string {
	return append([]string{"sh", "-c", fmt.Sprintf(`ulimit -d %d && exec "$0" "$@"`, megabytes*1e6/1024)}, args...)
}

// server is a service on loopback, under serviceLimit.
type server struct {
	*exec.Cmd
	url string
}

func startServer(program string, args ...string) (*server, error) {
	addr, err := freeAddress()
	if err != nil {
		return nil, err
	}
	args = limited(serviceLimit, append([]string{program, "serve", "--addr", addr}, args...)...)
	s := &server{exec.Command(args[0], args[1:]...), "http://" + addr}
	if err := s.Start(); err != nil {
		return nil, err
	}
	for range 100 {
		time.Sleep(100 * time.Millisecond)
		var resp *http.Response
		if resp, err = http.Get(s.url + "/readyz"); err == nil { // it waits for a first start
			return s, resp.Body.Close()
		}
	}
	s.stop()
	return nil, err
}

func (s *server) stop() { _, _ = s.Process.Kill(), s.Wait() }

// peak returns the most memory that has been resident, in MB.
func (s *server) peak() (kib int, err error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.Process.Pid))
	if err == nil {
		_, figure, _ := strings.Cut(string(status), "VmHWM:")
		_, err = fmt.Sscan(figure, &kib)
	}
	return kib * 1024 / 1e6, err
}

// load sends body n times at once, and prints how that went. Any outcome but an answer or a call to retry is an error.
func (s *server) load(name string, body []byte, n int) error {
	var answered atomic.Int32
	var wg sync.WaitGroup
	errs, start := make([]error, n), time.Now()
	for i := range n {
		wg.Go(func() {
			resp, err := http.Post(s.url+"/phonemes", wire.MediaJSON, bytes.NewReader(body))
			if errs[i] = err; err != nil {
				return
			}
			defer resp.Body.Close()
			if _, errs[i] = io.Copy(io.Discard, resp.Body); resp.StatusCode == http.StatusOK {
				answered.Add(1)
			} else if resp.Header.Get("Retry-After") == "" {
				errs[i] = errors.New(resp.Status)
			}
		})
	}
	wg.Wait()
	peak, err := s.peak()
	if err := errors.Join(append(errs, err)...); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	fmt.Printf("%-28s %9v %5d MB  %d answered, %d told to retry\n", name, time.Since(start).Round(time.Millisecond), peak, answered.Load(), n-int(answered.Load()))
	return nil
}

// measureMemory sends text as a detailed request of 1 MiB: once, and then 128 times at
// once to a service that has just compiled its lexicon and now reloads a changed trie.
func measureMemory(program string, text []byte, emptyCache, trie, otherTrie string) error {
	const size = 1<<20 - 100
	joined := strings.NewReplacer("\n", "", `"`, "", `\`, "", "<", "", ">", "", "&", "").Replace(string(text))
	joined = strings.ToValidUTF8(strings.Repeat(joined, size/max(len(joined), 1)+1)[:size], "")
	body, err := json.Marshal(wire.Request{Text: &joined, Options: wire.Options{Detail: true}})
	if err != nil {
		return err
	}
	s, err := startServer(program)
	if err != nil {
		return err
	}
	err = s.load("1 MiB with detail", body, 1)
	if s.stop(); err != nil {
		return err
	}
	if s, err = startServer(program, "--cache-dir", emptyCache, "--trie", trie); err != nil {
		return err
	}
	defer s.stop()
	if err := errors.Join(os.Rename(otherTrie, trie), s.Process.Signal(syscall.SIGHUP)); err != nil {
		return err
	}
	return s.load("128 at once, and a reload", body, 128)
}
