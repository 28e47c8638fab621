//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jpserve/jpserve/api/client"
	"github.com/jpserve/jpserve/api/wire"
)

func numberedWord(n int) client.NewWord {
	return client.NewWord{Surface: fmt.Sprint("語", n), Pronunciation: "ポチ", AccentType: 1}
}

func TestAnsweredWordsSurviveAKill(t *testing.T) {
	path := filepath.Join(t.TempDir(), "words.json")
	d := serve(t, freeAddr(t), "--user-dict", path)
	var answered sync.Map
	var sent atomic.Int32
	var clients sync.WaitGroup
	for range 4 {
		clients.Go(func() {
			for {
				id, err := d.AddWord(t.Context(), numberedWord(int(sent.Add(1))))
				if err != nil {
					return
				}
				answered.Store(id, true)
			}
		})
	}
	eventually(t, "some words are in", func() bool { return sent.Load() > 20 })
	d.signal(os.Kill)
	_ = d.cmd.Wait()
	clients.Wait()

	words, err := serve(t, freeAddr(t), "--user-dict", path).Words(t.Context())
	must(t, err)
	for id := range answered.Range {
		if _, ok := words[id.(string)]; !ok {
			t.Errorf("%s is lost", id)
		}
	}
}

// A limit on the size of files fails a write halfway, as a full disk does.
func TestAFullDiskLeavesTheWordsAsTheyWere(t *testing.T) {
	dir, addr := t.TempDir(), freeAddr(t)
	path := filepath.Join(dir, "words.json")
	serve(t, addr).stop() // which prepares the cache
	self, err := os.Executable()
	must(t, err)
	cmd := exec.Command("sh", "-c", `ulimit -f 8 && exec "$@"`, "sh", self, "--addr", addr, "--user-dict", path)
	cmd.Env = append(os.Environ(), asProgram+"=1", "GORACE=atexit_sleep_ms=0")
	d := spawn(t, cmd, addr)
	var before []byte
	added := -1
	for ; err == nil && added < 100; added++ {
		before, _ = os.ReadFile(path)
		_, err = d.AddWord(t.Context(), numberedWord(added))
	}
	if p, ok := errors.AsType[*client.Problem](err); !ok || p.Code != wire.CodeNotSaved {
		t.Fatalf("got %v", err)
	}
	words, err := d.Words(t.Context())
	must(t, err)
	after, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(dir); string(after) != string(before) || len(words) != added || len(files) != 2 {
		t.Errorf("of %d words %d are in service; the directory has %v, and the file %s", added, len(words), files, after)
	}
}
