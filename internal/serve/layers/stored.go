package layers

import (
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"os"

	"github.com/jpserve/jpserve/internal/base/cache"
	"github.com/jpserve/jpserve/internal/base/fingerprint"
	"github.com/jpserve/jpserve/internal/read/userdict"
	"github.com/jpserve/jpserve/jpnt"
)

// storedLayout must change whenever verifying or summing up a trie does.
const storedLayout = 1

// The files of a stored trie.
const (
	copyFile = iota
	summaryFile
)

// loadStored takes the private copy of a large trie from the cache, where it is kept, verified,
// under the fingerprint of its content. It reports false if the file is small, damaged or
// changing, or the cache unusable: loading it the plain way will then tell what is wrong.
func (s *Snapshot) loadStored(f *os.File, cacheDir string) bool {
	info, err := f.Stat()
	if err != nil || info.Size() < userdict.LargeTrie {
		return false
	}
	sum, err := fingerprint.OfFile(f, info.Size())
	if err != nil {
		return false
	}
	c, err := cache.Open(cacheDir, cache.Entry{
		Kind: "trie", Layout: storedLayout, Sum: sum, Files: []string{copyFile: "japanese.trie", summaryFile: "summary.json"},
		Users: true, OnlyStored: true,
		Build: func(keep cache.Keep) error { return store(io.NewSectionReader(f, 0, info.Size()), sum, keep) },
	}, slog.New(slog.DiscardHandler))
	if err != nil {
		return false
	}
	trie, err := jpnt.Load(c.Files[copyFile])
	if errors.Join(err, json.Unmarshal(c.Files[summaryFile], &s.Summary)) != nil {
		_ = c.Close()
		return false
	}
	forget := fingerprint.Remember(c.Files[copyFile], sum)
	s.Trie, s.stored, s.unmap = trie, c, func() { forget(); _ = c.Close() }
	return true
}

func store(f *io.SectionReader, sum string, keep cache.Keep) error {
	content := make([]byte, f.Size())
	if _, err := io.ReadFull(f, content); err != nil || fingerprint.Of(content) != sum {
		return errBeingWritten
	}
	trie, err := jpnt.Load(content)
	if err != nil {
		return err
	}
	summary := Summary{Format: "jpnt"}
	if err := summary.survey(trie); err != nil {
		return err
	}
	text, err := json.Marshal(summary)
	if err == nil {
		keep(copyFile, content)
		keep(summaryFile, text)
	}
	return err
}
