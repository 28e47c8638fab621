// Package unidic reads the entries of UniDic 3.1, from its CSV file.
package unidic

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
)

// Entry is one row, with its fields as the dictionary has them.
type Entry struct {
	Surface             string
	Left, Right, Cost   int
	POS                 string // all four levels, with commas
	Conjugation, Form   string
	Lemma, LemmaReading string // a loanword's lemma ends with "-" and its source
	Base, BaseReading   string // of the dictionary form, in modern kana
	Reading             string // in kana as spelled, which may be historical
	Pronunciation       string
	Origin              string // 和, 漢, 外 and so on
	InitialForm         string // 濁音形 after rendaku
	Accent, Chain       string
}

// Read calls visit with each entry of the file, in order.
func Read(path string, visit func(Entry)) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := parse(file, visit); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func parse(file io.Reader, visit func(Entry)) error {
	r := csv.NewReader(file)
	r.FieldsPerRecord, r.ReuseRecord = 33, true
	for {
		f, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		e := Entry{
			Surface: f[0], POS: strings.Join(f[4:8], ","), Conjugation: f[8], Form: f[9], LemmaReading: f[10], Lemma: f[11],
			Pronunciation: f[13], Base: f[14], Origin: f[16], InitialForm: f[18], Reading: f[24], BaseReading: f[26],
			Accent: f[28], Chain: f[29],
		}
		for i, number := range []*int{&e.Left, &e.Right, &e.Cost} {
			if *number, err = strconv.Atoi(f[1+i]); err != nil {
				line, _ := r.FieldPos(0)
				return fmt.Errorf("line %d: %w", line, err)
			}
		}
		visit(e)
	}
}
