package source

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"github.com/klauspost/compress/zstd"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/arena"
	"github.com/jpserve/jpserve/internal/base/sorting"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/speech"
)

// Source is a lexicon that is ready to be compiled.
type Source struct {
	Classes Classes
	// Matrix holds the cost of class b after class a at a + b*len(Classes).
	Matrix  []int16
	Entries []Entry
	// Usage says how much text uses each part; package lexicon has its features.
	Usage weights.Table
	// Pruning holds what is added to the estimates by which surfaces are pruned.
	Pruning weights.Table
}

// Load returns the embedded lexicon, with all that was learned.
func Load() (*Source, error) {
	s, err := LoadUntrained()
	if err != nil {
		return nil, err
	}
	s.Tune(weights.Table(data.LexiconCosts))
	s.Usage, s.Pruning = weights.Table(data.LexiconUsage), weights.Table(data.LexiconPruning)
	return s, nil
}

// LoadUntrained returns the imported lexicon with the project's corrections,
// which is where training starts.
func LoadUntrained() (*Source, error) {
	classes, err := ParseClasses(data.LexiconClasses)
	if err != nil {
		return nil, err
	}
	z, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(2))
	if err != nil {
		return nil, err
	}
	defer z.Close()
	matrix, err := z.DecodeAll(data.LexiconMatrix, nil)
	if err != nil {
		return nil, fmt.Errorf("matrix.bin.zst: %w", err)
	}
	s := &Source{Classes: classes, Matrix: make([]int16, len(matrix)/2)}
	for i := range s.Matrix {
		s.Matrix[i] = int16(binary.LittleEndian.Uint16(matrix[2*i:]))
	}
	if err := s.readEntries(z); err != nil {
		return nil, err
	}
	s.addSinoPieces()
	s.each(func(e *Entry) { e.Spoken = asSpoken(e, s.Classes[e.Class]) })
	s.addStandIns()
	if err := s.amend(data.LexiconWords); err != nil {
		return nil, fmt.Errorf("words.tsv:%w", err)
	}
	if err := s.amend(data.LexiconChat); err != nil {
		return nil, fmt.Errorf("chat.tsv:%w", err)
	}
	s.markCommon()
	sorting.NearlySorted(s.Entries, func(a, b *Entry) int { return strings.Compare(a.Surface, b.Surface) })
	s.markNamesakes()
	return s, nil
}

// readEntries parses the imported entries as they are decompressed, and keeps only their strings of the text.
func (s *Source) readEntries(z *zstd.Decoder) error {
	const bytesPerRow = 60 // a little under the average, which leaves room for additions
	var frame zstd.Header
	if err := errors.Join(frame.Decode(data.LexiconEntries), z.Reset(bytes.NewReader(data.LexiconEntries))); err != nil {
		return fmt.Errorf("entries.tsv.zst: %w", err)
	}
	s.Entries = make([]Entry, 0, frame.FrameContentSize/bytesPerRow)
	var kept arena.Strings
	var last Entry
	rows := bufio.NewScanner(z)
	for line := 1; rows.Scan(); line++ {
		row := unsafe.String(unsafe.SliceData(rows.Bytes()), len(rows.Bytes()))
		if table.IsComment(row) {
			continue
		}
		e, err := parseRow(row)
		if err != nil {
			return fmt.Errorf("entries.tsv.zst:%d: %w", line, err)
		}
		e.Surface = kept.Share(e.Surface, last.Surface)
		e.Spelled = kept.Share(e.Spelled, e.Surface, last.Spelled)
		e.Spoken = kept.Share(e.Spoken, e.Spelled, last.Spoken)
		s.Entries, last = append(s.Entries, e), e
	}
	if err := rows.Err(); err != nil {
		return fmt.Errorf("entries.tsv.zst: %w", err)
	}
	s.each(func(e *Entry) {
		e.Spoken = asWritten(e)
		if pos := s.Classes[e.Class].POS; e.Provider == BySudachi && e.Chain == 0 && pos.IsNoun() {
			if e.Chain = speech.ChainOwn; !pos.IsProper() {
				e.Chain = compoundChain(utf8.RuneCountInString(e.Spoken))
			}
		}
	})
	return nil
}

// each calls change for every entry, on all cores.
func (s *Source) each(change func(*Entry)) {
	var wg sync.WaitGroup
	for part := range slices.Chunk(s.Entries, len(s.Entries)/runtime.GOMAXPROCS(0)+1) {
		wg.Go(func() {
			for i := range part {
				change(&part[i])
			}
		})
	}
	wg.Wait()
}

// deleteFunc is slices.DeleteFunc on the entries, without a copy of each for gone.
func (s *Source) deleteFunc(gone func(*Entry) bool) {
	kept := s.Entries[:0]
	for i := range s.Entries {
		if e := &s.Entries[i]; !gone(e) {
			kept = append(kept, *e)
		}
	}
	s.Entries = kept
}

// Connection returns the cost of class b after class a.
func (s *Source) Connection(a, b uint16) int { return int(s.Matrix[int(a)+int(b)*len(s.Classes)]) }
