//go:build unix

package main

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/jpserve/jpserve/api/client"
	"github.com/jpserve/jpserve/jpnt"
)

var soak = flag.Bool("soak", false, "run the load tests at full length")

const (
	connections = 64
	onLinux     = runtime.GOOS == "linux"
)

var kana = client.Options{Format: "kana"}

// load calls request from many goroutines until the returned function is
// called, which returns the number of calls. Any error fails the test.
func load(t *testing.T, request func(worker int) error) (stop func() int64) {
	ctx, cancel := context.WithCancel(t.Context())
	var workers sync.WaitGroup
	var calls atomic.Int64
	for worker := range connections {
		workers.Go(func() {
			for ; ctx.Err() == nil; calls.Add(1) {
				if err := request(worker); err != nil {
					t.Error(err)
					return
				}
			}
		})
	}
	stop = func() int64 { cancel(); workers.Wait(); return calls.Load() }
	t.Cleanup(func() { stop() })
	return stop
}

// reading spells a version number in two kana, so that all versions have one size.
func reading(version int) string {
	digits := []rune("カキクケコサシスセソ")
	return string([]rune{digits[version/10], digits[version%10]})
}

// dictionary returns a trie whose first and last words both have the version's reading.
func dictionary(t *testing.T, version int) []byte {
	entries := []jpnt.Entry{{Key: "一郎", Value: reading(version)}, {Key: "龍之介", Value: reading(version)}}
	for i := range 20000 {
		entries = append(entries, jpnt.Entry{Key: "語" + strconv.Itoa(i), Value: "ゴ"})
	}
	b, err := jpnt.Build(entries, jpnt.V1)
	must(t, err)
	return b
}

// overwriteSlowly rewrites a file in place, and has the service look at it halfway.
func overwriteSlowly(t *testing.T, d *daemon, path string, content []byte) {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	must(t, err)
	defer f.Close()
	for half := range slices.Chunk(content, len(content)/2+1) {
		_, err = f.Write(half)
		must(t, err)
		d.signal(syscall.SIGHUP)
		time.Sleep(500 * time.Millisecond)
	}
}

// memory describes the process's memory, for the record.
func (d *daemon) memory() string {
	metrics, _ := d.Metrics(d.t.Context())
	var parts []string
	for _, m := range regexp.MustCompile(`(?m)^(process_resident_memory_bytes|go_memstats_next_gc_bytes) (.*)$`).FindAllSubmatch(metrics, -1) {
		n, _ := strconv.ParseFloat(string(m[2]), 64)
		parts = append(parts, fmt.Sprintf("%s %.1f MB", m[1], n/1e6))
	}
	return strings.Join(parts, ", ")
}

func TestReloadsUnderLoad(t *testing.T) {
	reloads, length := 4, time.Duration(0)
	if *soak {
		reloads, length = 50, time.Minute
	}
	path := tempFile(t, "names.trie", string(dictionary(t, 0)))
	d := serve(t, freeAddr(t), "--trie", path, "--watch=100ms")
	read := func() (string, error) {
		result, err := d.Phonemes(context.Background(), "一郎と龍之介", kana)
		return result.Phonemes, err
	}
	answer := func(version int) string { return reading(version) + "ト" + reading(version) }

	var inService, written atomic.Int64
	stop := load(t, func(int) error {
		oldest := int(inService.Load())
		got, err := read()
		newest := int(written.Load())
		for version := oldest; version <= newest; version++ {
			if got == answer(version) {
				return nil
			}
		}
		return fmt.Errorf("got %q and error %v, want a version from %d to %d", got, err, oldest, newest) //nolint:errorlint // err may be nil
	})
	start := time.Now()
	for version := 1; version <= reloads; version++ {
		content := dictionary(t, version)
		written.Store(int64(version))
		switch {
		case version == reloads/2 && onLinux:
			overwriteSlowly(t, d, path, content)
		case version%2 == 0: // as cp does
			must(t, os.WriteFile(path, content, 0o600))
		default:
			must(t, os.WriteFile(path+".new", content, 0o600))
			must(t, os.Rename(path+".new", path))
			d.signal(syscall.SIGHUP)
		}
		eventually(t, "the new version is in service", func() bool { got, _ := read(); return got == answer(version) })
		inService.Store(int64(version))
		if version%10 == 0 {
			t.Logf("after %d reloads: %s", version, d.memory())
		}
		time.Sleep(time.Until(start.Add(length * time.Duration(version) / time.Duration(reloads))))
	}
	t.Logf("%d requests in %v", stop(), time.Since(start).Round(time.Second))

	if onLinux {
		eventually(t, "one version alone is mapped", func() bool {
			maps, err := os.ReadFile(fmt.Sprintf("/proc/%d/maps", d.cmd.Process.Pid))
			must(t, err)
			return strings.Count(string(maps), ".trie (deleted)") == 1
		})
	}
}

// nginxConfig has the upstream and proxy settings that docs/operations.md gives.
const nginxConfig = `
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi;
    scgi_temp_path scgi;
    upstream jpserve {
        server %s max_fails=0;
        server %s max_fails=0;
        keepalive 64;
    }
    server {
        listen %s;
        location / {
            proxy_pass http://jpserve/;
            proxy_http_version 1.1;
            proxy_set_header Connection "";
            proxy_next_upstream error timeout http_503 non_idempotent;
            client_max_body_size 256m;
        }
    }
}
`

func TestRollingRestartBehindNginx(t *testing.T) {
	nginx, err := exec.LookPath("nginx")
	if err != nil {
		t.Skip("nginx is not on PATH")
	}
	rounds := 1
	if *soak {
		rounds = 10
	}
	addrs := []string{freeAddr(t), freeAddr(t)}
	replicas := []*daemon{serve(t, addrs[0]), serve(t, addrs[1])}
	front := freeAddr(t)
	config := tempFile(t, "nginx.conf", fmt.Sprintf(nginxConfig, addrs[0], addrs[1], front))
	proxy := spawn(t, exec.Command(nginx, "-p", filepath.Dir(config), "-c", config, "-e", "stderr"), front)

	stream := func(lines int) error {
		n := 0
		for result, err := range proxy.Stream(context.Background(), strings.NewReader(strings.Repeat("猫\n", lines)), kana) {
			if n++; err != nil || result.Phonemes != "ネコ" {
				return fmt.Errorf("line %d of a stream: %q, error %v", n, result.Phonemes, err) //nolint:errorlint // err may be nil
			}
		}
		if n != lines {
			return fmt.Errorf("%d lines of %d", n, lines)
		}
		return nil
	}
	// nginx stops sending a body once the answer starts, so this must be read whole first.
	large := strings.NewReader(strings.Repeat(strings.Repeat("猫", 1000)+"\n", 3000))
	resp, err := (&http.Client{Timeout: time.Minute}).Post("http://"+front+"/phonemes?mode=longest", "text/plain", large)
	must(t, err)
	defer resp.Body.Close()
	if answer, err := io.ReadAll(resp.Body); err != nil || bytes.Count(answer, []byte("\n")) != 3000 {
		t.Fatalf("a large stream: %d bytes, then %v", len(answer), err)
	}

	var underWay sync.RWMutex
	stop := load(t, func(worker int) error {
		underWay.RLock()
		defer underWay.RUnlock()
		switch worker % 8 {
		case 0:
			return stream(200)
		case 1, 2:
			_, _, err := proxy.Lookup(context.Background(), "猫")
			return err
		}
		result, err := proxy.Phonemes(context.Background(), "猫", kana)
		if err == nil && result.Phonemes != "ネコ" {
			err = fmt.Errorf("got %q", result.Phonemes)
		}
		return err
	})
	defer stop() // before the replicas started below are stopped
	for range rounds {
		for i := range replicas {
			// nginx tries each replica once, so no request may live through two restarts.
			underWay.Lock()
			underWay.Unlock() //nolint:staticcheck // a barrier
			time.Sleep(200 * time.Millisecond)
			replicas[i].stop()
			replicas[i] = serve(t, addrs[i])
		}
	}
	t.Logf("%d requests through %d restarts", stop(), 2*rounds)
}
