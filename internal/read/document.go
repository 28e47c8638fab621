package read

import (
	"context"
	"slices"
	"sort"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/internal/text/markup"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// Names carries the readings of names from the lines of a document to those after them.
//
// Lines are analysed in any order, so one cannot wait for the analysis of another. Instead,
// Note copies each hint with its neighbours as the lines are parsed, which needs no lexicon, and the
// next analysis first finds the names in those excerpts. A name is in force only after its position.
type Names struct {
	mode hint.Mode
	// The excerpts so far, and the last reading of each base. They belong to Note.
	seen  map[string]bool
	last  map[string]string
	noted int

	queueMu sync.Mutex
	queue   []*markup.Text // the excerpts that have not been analysed

	learnMu sync.Mutex // keeps them in order
	tableMu sync.RWMutex
	table   nameTable
}

// maxExcerpts bounds the memory of a document. The names of later ones last for their line only.
const maxExcerpts = 1 << 16

// NewNames returns the names of a new document.
func NewNames(mode hint.Mode) *Names {
	return &Names{mode: mode, seen: map[string]bool{}, last: map[string]string{}}
}

// Note takes the next text of the document, whose Position is set. It is for one goroutine.
func (n *Names) Note(t *markup.Text) {
	for p := range t.Passages() {
		if n.noted >= maxExcerpts {
			return
		}
		for rest := p.Hints; len(rest) > 0; {
			run := 1
			for run < min(len(rest), maxNameWords) && rest[run].Start == rest[run-1].End {
				run++
			}
			base, readings := speech.Span{Start: rest[0].Start, End: rest[run-1].End}, ""
			for _, h := range rest[:run] {
				readings += h.Reading
			}
			n.enqueue(p, base, readings, rest[:run])
			rest = rest[run:]
		}
		text := normalize.String(p.Plain)
		for _, h := range hint.Find(nil, text, n.mode, func(string, []mora.Mora) bool { return true }) {
			n.enqueue(&markup.Text{Plain: text, Position: p.Position}, h.Whole, "", nil)
		}
	}
}

// enqueue adds an excerpt around a span of t, with the hints of the markup in it, unless it would tell nothing new.
func (n *Names) enqueue(t *markup.Text, s speech.Span, readings string, hints []markup.Hint) {
	const before, after = 8, 3 // characters: the rest of a compound, and a title
	base, around := t.Plain[s.Start:s.End], s
	if len(base)+len(readings) > 4*maxNameSize || n.noted >= maxExcerpts {
		return
	}
	for range before {
		if r, size := utf8.DecodeLastRuneInString(t.Plain[:around.Start]); unicode.IsLetter(r) && !cjk.IsHiragana(r) {
			around.Start -= int32(size)
		}
	}
	for range after {
		if r, size := utf8.DecodeRuneInString(t.Plain[around.End:]); unicode.IsLetter(r) {
			around.End += int32(size)
		}
	}
	text := t.Plain[around.Start:around.End]
	key, reading := text+"\n"+readings, readings
	if hints == nil { // the reading is in brackets
		if open := strings.IndexFunc(strings.TrimLeft(base, "|"), func(r rune) bool { return !unicode.IsLetter(r) }); open > 0 {
			base, reading = strings.TrimLeft(base, "|")[:open], base
		}
	}
	if n.seen[key] && n.last[base] == reading {
		return
	}
	n.seen[key], n.last[strings.Clone(base)] = true, strings.Clone(reading)
	n.noted++
	excerpt := &markup.Text{Plain: key[:len(text)], Position: t.Position, Hints: slices.Clone(hints)}
	for i := range excerpt.Hints {
		h := &excerpt.Hints[i]
		h.Start, h.End, h.Reading = h.Start-around.Start, h.End-around.Start, strings.Clone(h.Reading)
	}
	n.queueMu.Lock()
	defer n.queueMu.Unlock()
	n.queue = append(n.queue, excerpt)
}

// learn finds the names in the excerpts so far.
func (n *Names) learn(ctx context.Context, a *Analyzer) error {
	n.learnMu.Lock()
	defer n.learnMu.Unlock()
	n.queueMu.Lock()
	waiting := n.queue
	n.queueMu.Unlock()
	for len(waiting) > 0 {
		group, err := a.AnalyzeMarked(ctx, waiting, Options{Hints: n.mode})
		if err != nil {
			return err
		}
		n.tableMu.Lock()
		for i := range group {
			for _, found := range a.drafts[i].names {
				n.table.add(found, waiting[i].Position)
			}
		}
		n.tableMu.Unlock()
		n.queueMu.Lock()
		waiting, n.queue = waiting[len(group):], n.queue[len(group):]
		n.queueMu.Unlock()
	}
	return nil
}

// borrow returns the table, or nil if it is empty. It does not change until giveBack.
func (n *Names) borrow() *nameTable {
	if n.tableMu.RLock(); n.table.readings == nil {
		return nil
	}
	return &n.table
}

func (n *Names) giveBack() { n.tableMu.RUnlock() }

// nameTable holds the readings that names have been given. A nil table has none.
type nameTable struct {
	readings map[string][]givenName // in order
	initials map[rune]bool
}

type givenName struct {
	name
	position int64
}

// add notes a name at a position, which is not before any other.
func (t *nameTable) add(n name, position int64) {
	if t.readings == nil {
		t.readings, t.initials = map[string][]givenName{}, map[rune]bool{}
	}
	if list := t.readings[n.text]; len(list) == 0 || list[len(list)-1].reading != n.reading || list[len(list)-1].weak && !n.weak {
		n.text, n.reading = strings.Clone(n.text), strings.Clone(n.reading)
		initial, _ := utf8.DecodeRuneInString(n.text)
		t.readings[n.text], t.initials[initial] = append(list, givenName{n, position}), true
	}
}

// mayStart reports whether text starts as some name does.
func (t *nameTable) mayStart(text string) bool {
	initial, _ := utf8.DecodeRuneInString(text)
	return t != nil && t.initials[initial]
}

// find returns the last reading that text was given before a position, or the zero name.
func (t *nameTable) find(text string, position int64) name {
	if t == nil {
		return name{}
	}
	list := t.readings[text]
	if i := sort.Search(len(list), func(i int) bool { return list[i].position >= position }); i > 0 {
		return list[i-1].name
	}
	return name{}
}
