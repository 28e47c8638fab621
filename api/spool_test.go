package api

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func useTempDir(t *testing.T, dir string) {
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
}

func TestSpoolKeepsOrderAcrossMemoryAndFile(t *testing.T) {
	dir := t.TempDir()
	useTempDir(t, dir)
	random := rand.New(rand.NewPCG(1, 2))
	s := newSpool(16)
	var want, got []byte
	for i := range 5000 {
		if s.Starved() || random.IntN(2) == 0 {
			p := bytes.Repeat([]byte{byte(i)}, 1+random.IntN(12))
			want = append(want, p...)
			if _, err := s.Write(p); err != nil {
				t.Fatal(err)
			}
		} else {
			p := make([]byte, 1+random.IntN(14))
			n, _ := s.Read(p)
			got = append(got, p[:n]...)
		}
		if s.head.Len() > 16+12 {
			t.Fatalf("%d bytes in memory", s.head.Len())
		}
	}
	cut := errors.New("cut")
	s.Finish(cut)
	rest, err := io.ReadAll(s)
	if !errors.Is(err, cut) || !bytes.Equal(append(got, rest...), want) {
		t.Errorf("read %d bytes of %d, then %v", len(got)+len(rest), len(want), err)
	}
	s.Close()
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestSpoolWriterWaitsWhenThereIsNoTempDir(t *testing.T) {
	useTempDir(t, filepath.Join(t.TempDir(), "absent"))
	s := newSpool(4)
	defer s.Close()
	want := bytes.Repeat([]byte("0123456789"), 100)
	go func() {
		for p := range slices.Chunk(want, 7) {
			_, _ = s.Write(p)
		}
		s.Finish(nil)
	}()
	if got, err := io.ReadAll(s); err != nil || !bytes.Equal(got, want) {
		t.Errorf("read %d bytes of %d, then %v", len(got), len(want), err)
	}
}

func TestSpoolCloseWakesTheReader(t *testing.T) {
	s := newSpool(4)
	go s.Close()
	if _, err := s.Read(make([]byte, 1)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
