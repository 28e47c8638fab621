// Package vectors reads word vectors from the vocabulary of a spaCy model, and sorts their words into classes.
package vectors

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
)

// Vectors are of length one. Many words share each.
type Vectors struct {
	Rows  [][]float32
	Words map[string]Word
}

// Word is a word that has a vector.
type Word struct {
	Row  int
	Rank int // by frequency, from 0
}

// Read returns the vectors of a vocab directory.
func Read(dir string) (*Vectors, error) {
	var contents [3][]byte
	for i, name := range [...]string{"vectors", "key2row", "strings.json"} {
		var err error
		if contents[i], err = os.ReadFile(filepath.Join(dir, name)); err != nil {
			return nil, err
		}
	}
	v, err := parse(contents[0], contents[1], contents[2])
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	return v, nil
}

func parse(matrix, keys, names []byte) (*Vectors, error) {
	rows, err := parseMatrix(matrix)
	if err != nil {
		return nil, err
	}
	byHash, err := parseKeys(keys)
	if err != nil {
		return nil, err
	}
	var words []string
	if err := json.Unmarshal(names, &words); err != nil {
		return nil, fmt.Errorf("strings.json: %w", err)
	}
	v := &Vectors{rows, map[string]Word{}}
	for _, word := range words {
		if w, ok := byHash[murmur([]byte(word))]; ok && w.Row >= 0 && w.Row < len(rows) {
			v.Words[word] = w
		}
	}
	return v, nil
}

// parseMatrix reads NumPy's file of 32-bit numbers.
func parseMatrix(b []byte) (rows [][]float32, err error) {
	header, b, _ := bytes.Cut(b, []byte("\n"))
	_, header, _ = bytes.Cut(header, []byte("'<f4', 'fortran_order': False, 'shape': "))
	var count, width uint16
	if _, err := fmt.Sscanf(string(header), "(%d, %d)", &count, &width); err != nil || len(b) != 4*int(count)*int(width) {
		return nil, errors.New("vectors: not a matrix of 32-bit numbers")
	}
	for range count {
		row := make([]float32, width)
		for i := range row {
			row[i], b = math.Float32frombits(binary.LittleEndian.Uint32(b)), b[4:]
		}
		rows = append(rows, normalized(row))
	}
	return rows, nil
}

// parseKeys reads a large MessagePack map from the hashes of words, the most frequent first, to their rows.
func parseKeys(b []byte) (map[uint64]Word, error) {
	const map32, uint8Tag, uint64Tag = 0xDF, 0xCC, 0xCF
	bad := errors.New("key2row: not a map of numbers")
	if len(b) < 5 || b[0] != map32 {
		return nil, bad
	}
	var numbers []uint64
	for b = b[5:]; len(b) > 0; {
		n, size := uint64(b[0]), 0
		if uint8Tag <= n && n <= uint64Tag {
			n, size = 0, 1<<(n-uint8Tag)
		}
		if n >= 0x80 || len(b) <= size {
			return nil, bad
		}
		for _, c := range b[1 : 1+size] {
			n = n<<8 | uint64(c)
		}
		numbers, b = append(numbers, n), b[1+size:]
	}
	m := make(map[uint64]Word, len(numbers)/2)
	for ; len(numbers) > 1; numbers = numbers[2:] {
		m[numbers[0]] = Word{int(numbers[1]), len(m)}
	}
	return m, nil
}

// murmur is MurmurHash64A with a seed of 1, by which spaCy knows a word.
func murmur(b []byte) uint64 {
	const m, r = 0xC6A4A7935BD1E995, 47
	h := 1 ^ uint64(len(b))*m
	for ; len(b) >= 8; b = b[8:] {
		k := binary.LittleEndian.Uint64(b) * m
		h = (h ^ (k^k>>r)*m) * m
	}
	if len(b) > 0 {
		var last [8]byte
		copy(last[:], b)
		h = (h ^ binary.LittleEndian.Uint64(last[:])) * m
	}
	h = (h ^ h>>r) * m
	return h ^ h>>r
}
