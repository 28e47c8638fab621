package text

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/internal/speech/voicevox"
)

// This file reads the JSON that speech programs keep their words in. One rule finds the entries,
// wherever they are: they are the items of any array or object of which at least half carry a word
// and a reading. data/dictionary/columns.tsv has the names of their fields.

// node is a JSON value.
type node struct {
	name     string // if it is a member of an object
	at       int    // its offset in the text
	kind     byte   // {, [ or ", or else the first byte of a number, true, false or null
	text     string // of a string, or as anything else but an array or object is written
	children []node
}

// node reads the value that is next.
func (s *jsonScanner) node() (n node, err error) {
	s.skipSpace()
	switch n.at, n.kind = s.at, s.text[s.at]; n.kind {
	case '"':
		n.text, err = s.string()
	case '{', '[':
		s.at++
		for s.skipSpace(); s.text[s.at] != '}' && s.text[s.at] != ']'; s.skipSpace() {
			at, name := s.at, ""
			if n.kind == '{' {
				if name, err = s.string(); err != nil {
					return n, err
				}
			}
			child, err := s.node()
			if err != nil {
				return n, err
			}
			child.at, child.name = at, name
			n.children = append(n.children, child)
		}
		s.at++
	default:
		for s.at < len(s.text) && strings.IndexByte(",]}"+jsonSpace, s.text[s.at]) < 0 {
			s.at++
		}
		n.text = s.text[n.at:s.at]
	}
	return n, err
}

// record is what an item says, by the roles of its fields. A field that it lacks is nil.
type record [roleCount]*node

func (r *record) text(of role) string {
	if n := r[of]; n != nil && n.kind != 'n' {
		return n.text
	}
	return ""
}

// recordOf takes an item of parent apart. It may be an object with named fields, whose own name
// is the word if they have none; a word, its reading and its accent in an array; or a member whose value is text.
func recordOf(item, parent *node) (r record) {
	switch item.kind {
	case '"':
		r[untypedRole] = item
	case '[':
		for i, role := range []role{keyRole, untypedRole, accentRole}[:min(len(item.children), 3)] {
			r[role] = &item.children[i]
		}
	case '{':
		for i := range item.children {
			field := &item.children[i]
			if role := fieldRole(field.name); field.children == nil && r.text(role) == "" {
				r[role] = field
			}
		}
	}
	if r[keyRole] == nil && parent.kind == '{' {
		r[keyRole] = &node{kind: '"', text: item.name}
	}
	return r
}

// isEntry reports whether r carries a word and a reading. Text under no name for a reading has to be kana.
func (r *record) isEntry() bool {
	isText := func(n *node) bool { return n != nil && n.kind == '"' }
	return isText(r[keyRole]) && (isText(r[readingRole]) || isText(r[replacementRole]) ||
		isText(r[valueRole]) && isReading(tidyReading(r.text(valueRole))) || isKana(tidyReading(r.text(untypedRole))))
}

func isComment(item node) bool { return strings.HasPrefix(item.name, "//") }

// holdsEntries reports whether the items of n are entries. The top object has settings beside them, so text alone does not show it.
func holdsEntries(n *node, top bool) bool {
	var items, entries, objects int
	for i := range n.children {
		item := &n.children[i]
		if r := recordOf(item, n); r.isEntry() || item.kind == '"' && n.kind == '{' && fieldRole(n.name) == entriesRole {
			entries, objects = entries+1, objects+min(len(item.children), 1)
		}
		if !isComment(*item) {
			items++
		}
	}
	isRecord := n.kind == '{' && objects == 0 && slices.ContainsFunc(n.children, func(field node) bool { return fieldRole(field.name) == readingRole && isASCII(field.name) })
	return entries > 0 && (entries*2 >= items || n.kind == '[' || fieldRole(n.name) == entriesRole) && (objects > 0 || !top) && !isRecord
}

// recordReader gathers the entries of a document.
type recordReader struct {
	collector
	text    string
	counted int // the offset up to which lines have been counted
	found   bool
}

// readRecords returns nil if valid JSON, or JSON lines, holds no entries.
func readRecords(text string) (*Result, error) {
	s := jsonScanner{text: text + "]"}
	all := node{kind: '['}
	for s.skipSpace(); s.at < len(text); s.skipSpace() {
		n, err := s.node()
		if err != nil {
			return nil, err
		}
		all.children = append(all.children, n)
	}
	if len(all.children) == 1 {
		all = all.children[0]
	}
	r := recordReader{text: text, collector: collector{line: 1}}
	if r.walk(&all, true); !r.found {
		return nil, nil
	}
	return r.result("json", byPriority)
}

// isJSONLines reports whether text has several lines, and each is an object.
func isJSONLines(text string) bool {
	count := 0
	for _, line := range lines(text) {
		if count++; !strings.HasPrefix(line, "{") || !json.Valid([]byte(line)) {
			return false
		}
	}
	return count > 1
}

func (r *recordReader) walk(n *node, top bool) {
	holds := holdsEntries(n, top)
	r.found = r.found || holds
	for i := range n.children {
		item := &n.children[i]
		if !holds {
			r.walk(item, false)
		} else if !isComment(*item) {
			r.line += lineAt(r.text[r.counted:], item.at-r.counted) - 1
			r.counted = item.at
			r.take(recordOf(item, n))
		}
	}
}

func (r *recordReader) take(fields record) {
	s, reason := fields.sense()
	switch {
	case fields.text(patternRole) == "true":
		r.skip("the word is a pattern")
	case fields.text(enabledRole) == "false":
		r.skip("it is switched off")
	case reason != "":
		r.skip(reason)
	case tidy(fields.text(keyRole)) == "":
		r.skip(noWord)
	default:
		r.words = append(r.words, Word{tidy(fields.text(keyRole)), s, -s.Priority})
	}
}

// sense returns what r says of its word, or the reason why it says nothing.
func (r *record) sense() (s sense.Sense, reason string) {
	given := tidyReading(cmp.Or(r.text(valueRole), r.text(readingRole), r.text(replacementRole), r.text(untypedRole)))
	_, isIPA := ipa.Parse(nil, given)
	switch s = replacement(given); {
	case !s.Alias:
		if !strings.Contains(given, "'") {
			s.Reading = spelling(s.Reading)
		}
	case isIPA && (r.text(valueRole) != "" || r[untypedRole] != nil && !isASCII(given)):
		s = sense.Sense{Reading: given}
	case r.text(valueRole)+r.text(readingRole) != "":
		return s, notKana
	case given == "" && r[replacementRole] == nil:
		return s, "there is no reading"
	}
	if accent := r.text(accentRole); accent != "" && isKana(s.Reading) && !strings.Contains(s.Reading, "/") {
		kana := strings.ReplaceAll(cmp.Or(soundsOf(given), s.Reading), "'", "")
		n, err := wholeNumber(accent)
		morae, _ := wholeNumber(r.text(moraeRole))
		w := Word{Sense: s}
		if err != nil || w.setPhrases([]string{kana}, []int{voicevox.Morae.Stated(kana, morae).Ours(kana, n)}) != nil {
			return s, "the accent is not one of the reading's morae"
		}
		s = w.Sense
	}
	if priority, err := wholeNumber(r.text(priorityRole)); err == nil {
		s.Priority = min(max(priority, 0), voicevox.MaxPriority) - voicevox.DefaultPriority
	}
	if class, ok := sense.ClassOf(r.text(classRole)); ok && !s.Alias {
		s.POS, s.Conjugation = class.POS, class.Conjugation
	}
	return s, ""
}

// soundsOf returns a reading that is katakana as it is, and "" for any other.
func soundsOf(reading string) string {
	if !isKana(reading) || isHiragana(reading) {
		return ""
	}
	return reading
}
