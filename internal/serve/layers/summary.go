package layers

import (
	"fmt"
	"io"
	"log/slog"

	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
	"github.com/jpserve/jpserve/phoneme"
)

// Summary is what the user is told of a dictionary that has been loaded.
type Summary struct {
	Format  string
	Entries int
	Notes   []string // what was skipped or assumed
	Warning string   // set if no entry has a reading
}

// survey checks the whole of t, and sets Entries and Warning.
func (s *Summary) survey(t *jpnt.Trie) error {
	values, markers, err := t.Count()
	if err != nil {
		return err
	}
	s.Entries = values + markers
	readable := false
	// Count has met any fault that a walk could.
	_ = t.Walk(sense.Prefix, "", func(_, _ []byte) bool {
		s.Entries, readable = s.Entries-1, true
		return true
	})
	if !readable && values > 0 {
		_ = t.Walk("", "", func(_, value []byte) bool {
			readable = len(value) > 0 && phoneme.CheckValue(string(value)) == nil
			return !readable
		})
	}
	switch {
	case readable, s.Entries == 0 && len(s.Notes) > 0: // the notes say why there is none
	case values > 0:
		s.Warning = "no entry has a reading in kana or Japanese IPA; the values come out only in the format ipa, as they are"
	default:
		s.Warning = "no entry has a reading, so the file only places the spaces of the mode longest"
	}
	return nil
}

// Print tells the user of a command what was loaded from path.
func (s *Summary) Print(w io.Writer, path string) {
	noun := "entries"
	if s.Entries == 1 {
		noun = "entry"
	}
	fmt.Fprintf(w, "jpserve: %s: %s, %d %s\n", path, s.Format, s.Entries, noun)
	for _, note := range s.Notes {
		fmt.Fprintf(w, "jpserve: %s: %s\n", path, note)
	}
	if s.Warning != "" {
		fmt.Fprintf(w, "jpserve: %s: warning: %s\n", path, s.Warning)
	}
}

func (s *Summary) log(log *slog.Logger, event, path string) {
	log.Info(event, "path", path, "format", s.Format, "entries", s.Entries)
	for _, note := range s.Notes {
		log.Info("dictionary note", "path", path, "note", note)
	}
	if s.Warning != "" {
		log.Warn(s.Warning, "path", path)
	}
}
