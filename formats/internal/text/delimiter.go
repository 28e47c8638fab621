package text

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"
)

// sampleRows is how many rows are looked at to find a table's delimiter and layout.
const sampleRows = 50

// Kind is the shape of a text that is not JSON.
type Kind string

// The kinds of text.
const (
	WordList Kind = "words"
	TSV      Kind = "tsv"
	CSV      Kind = "csv"
	MeCab    Kind = "mecab"
)

// Classify tells what kind of text this is. If isTable, it is not a word list.
func Classify(text string, o Options, isTable bool) (Kind, error) {
	isTable = isTable || o.Delimiter != 0 || o.Columns != nil || o.Header != nil && *o.Header
	if isPLS(text) {
		return "pls", nil
	}
	s, found, err := newScanner(text, o.Delimiter, isTable)
	var header layout
	var headed bool
	if err == nil {
		header, headed = findHeader(s.peek(sampleRows))
	}
	if o.Columns == nil {
		// A header that names the columns outweighs the looks of the rows, but not another program's banner above it.
		if p := findProgram(text, o); p != nil && (!headed || p.banner != "" && header.skip > 1 || p.Name == "sudachi") {
			return p.Name, nil
		}
		if !headed && o.Delimiter == 0 && (err != nil || !isMeCab(s.peek(sampleRows))) {
			err = cmp.Or(refuseForeign(text, !found), err)
		}
	}
	switch {
	case err != nil:
		return "", err
	case !found && !isTable:
		return WordList, nil
	case o.Columns == nil && isMeCab(s.peek(sampleRows)):
		return MeCab, nil
	case s.delimiter == "\t":
		return TSV, nil
	}
	return CSV, nil
}

// newScanner finds the delimiter, unless it is given. If the text shows none,
// the scanner splits at commas and found is false.
func newScanner(text string, delimiter rune, isTable bool) (s *scanner, found bool, err error) {
	s = &scanner{rest: text, delimiter: ","}
	first, rest := cutLine(text)
	if named, ok := strings.CutPrefix(first, "sep="); ok && utf8.RuneCountInString(named) == 1 { // Excel's convention
		s.rest, s.line, s.delimiter, found = rest, 1, named, true
	}
	if delimiter != 0 {
		s.delimiter, found = string(delimiter), true
	}
	if found {
		return s, true, nil
	}
	best, most, tied := ",", 0, false
	for _, d := range []string{"\t", ",", ";"} {
		s.delimiter = d
		rows := s.peek(sampleRows)
		if _, ok := findHeader(rows); ok {
			return s, true, nil
		}
		split := 0
		for _, r := range rows {
			split += min(len(r.cells)-1, 1)
		}
		if split > most && (isTable || d == "\t" || split*2 >= len(rows)) {
			best, most, tied = d, split, false
		} else if split == most && most > 0 && best != "\t" {
			tied = true
		}
	}
	if tied {
		return nil, false, lineError(1, "both commas and semicolons could separate the fields; choose with --delimiter")
	}
	if most == 0 && strings.Contains(text, "\t") { // many markers before the first value
		best, most = "\t", 1
	}
	if s.delimiter = best; most == 0 {
		err = checkOtherDelimiters(*s)
	}
	return s, most > 0, err
}

// checkOtherDelimiters refuses a list whose every line looks like a word and its kana.
func checkOtherDelimiters(s scanner) error {
	for _, delimiter := range []string{" ", "　", "，", "、", ":", "=", "|"} {
		s.delimiter = delimiter
		rows := s.peek(sampleRows)
		pairs := 0
		for _, r := range rows {
			if isKana(r.text(1, tidyReading)) || headingRole(r.text(1, tidy)) != noRole {
				pairs++
			}
		}
		if pairs > 0 && pairs == len(rows) {
			return fmt.Errorf("each line could be one word, or a word and its reading; choose with --from words or --delimiter '%s'", s.delimiter)
		}
	}
	return nil
}
