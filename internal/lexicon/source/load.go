package source

import (
	"encoding/binary"
	"fmt"
	"unicode/utf8"
	"unsafe"

	"github.com/klauspost/compress/zstd"

	"github.com/jpserve/jpserve/data"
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
}

// Load returns the embedded lexicon, with all that was learned.
func Load() (*Source, error) {
	s, err := LoadUntrained()
	if err != nil {
		return nil, err
	}
	s.Tune(weights.Table(data.LexiconCosts))
	s.Usage = weights.Table(data.LexiconUsage)
	return s, nil
}

// LoadUntrained returns the imported lexicon with the project's corrections,
// which is where training starts.
func LoadUntrained() (*Source, error) {
	classes, err := ParseClasses(data.LexiconClasses)
	if err != nil {
		return nil, err
	}
	z, err := zstd.NewReader(nil)
	if err != nil {
		return nil, err
	}
	defer z.Close()
	matrix, err := z.DecodeAll(data.LexiconMatrix, nil)
	if err != nil {
		return nil, fmt.Errorf("matrix.bin.zst: %w", err)
	}
	text, err := z.DecodeAll(data.LexiconEntries, nil)
	if err != nil {
		return nil, fmt.Errorf("entries.tsv.zst: %w", err)
	}
	const bytesPerRow = 60 // a little under the average, which leaves room for additions
	s := &Source{Classes: classes, Matrix: make([]int16, len(matrix)/2), Entries: make([]Entry, 0, len(text)/bytesPerRow)}
	for i := range s.Matrix {
		s.Matrix[i] = int16(binary.LittleEndian.Uint16(matrix[2*i:]))
	}
	for line, f := range table.Rows(unsafe.String(unsafe.SliceData(text), len(text))) {
		e, err := parseRow(f)
		if err != nil {
			return nil, fmt.Errorf("entries.tsv.zst:%d: %w", line, err)
		}
		e.Spoken = asWritten(&e)
		if pos := classes[e.Class].POS; e.Provider == BySudachi && e.Chain == 0 && pos.IsNoun() {
			if e.Chain = speech.ChainOwn; !pos.IsProper() {
				e.Chain = compoundChain(utf8.RuneCountInString(e.Spoken))
			}
		}
		s.Entries = append(s.Entries, e)
	}
	s.addSinoPieces()
	for i := range s.Entries {
		s.Entries[i].Spoken = asSpoken(&s.Entries[i], s.Classes[s.Entries[i].Class])
	}
	s.addStandIns()
	if err := s.amend(data.LexiconWords); err != nil {
		return nil, fmt.Errorf("words.tsv:%w", err)
	}
	if err := s.amend(data.LexiconChat); err != nil {
		return nil, fmt.Errorf("chat.tsv:%w", err)
	}
	if err := s.markUsual(data.LexiconUsual); err != nil {
		return nil, err
	}
	s.markCommon()
	s.keepUsual()
	s.markNamesakes()
	return s, nil
}

// Connection returns the cost of class b after class a.
func (s *Source) Connection(a, b uint16) int { return int(s.Matrix[int(a)+int(b)*len(s.Classes)]) }
