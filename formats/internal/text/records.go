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
// wherever they are: they are the items of any array or object whose items carry a word
// and a reading. data/dictionary/columns.tsv has the names of their fields.

// record is what an item says, by the roles of its fields. A word may have several spellings and readings.
type record [roleCount][]*node

// first returns the value of a field, or nil.
func (r *record) first(of role) *node {
	if len(r[of]) == 0 {
		return nil
	}
	return r[of][0]
}

func (r *record) text(of role) string {
	if n := r.first(of); n != nil && n.kind != 'n' {
		return n.text
	}
	return ""
}

// recordOf takes an item of parent apart. It may be an object with named fields; a word, its reading and its accent in an
// array; or a reading or a list of them. A member that does not give its word has that as its name.
func recordOf(item, parent *node) (r record) {
	switch item.kind {
	case '"':
		r.add(untypedRole, item)
	case '[':
		cells := item.children
		if len(cells) > 0 && (parent.kind != '{' || !isKana(tidyReading(cells[0].text)) || isNumber(item.name)) {
			r[keyRole], cells = []*node{&cells[0]}, cells[1:]
		}
		for i := range cells {
			if i == 1 && isNumber(cells[i].text) {
				r.add(accentRole, &cells[i])
			} else if cells[i].isText() && (i == 0 || r[keyRole] == nil) {
				r.add(untypedRole, &cells[i])
			}
		}
	case '{':
		if parent.kind == '{' && isWordMap(item) {
			return r
		}
		for i := range item.children {
			if role := fieldRole(item.children[i].name); r.text(role) == "" {
				r[role] = nil
				r.add(role, &item.children[i])
			}
		}
	}
	if r[keyRole] == nil {
		r[keyRole] = r[replacedRole]
	}
	if r[keyRole] == nil && parent.kind == '{' {
		r[keyRole] = []*node{{kind: '"', text: item.name}}
	}
	return r
}

// isWordMap reports whether the members of an object are words, though some have the names of fields: "key": "キー".
func isWordMap(n *node) bool {
	words := 0
	for i := range n.children {
		member := &n.children[i]
		if fieldRole(member.name) == noRole && (isKana(tidyReading(member.text)) || member.field(valueRole, readingRole, replacementRole) != nil) {
			words++
		}
	}
	return words*2 > len(n.children) || words > 0 && fieldRole(n.name) == entriesRole
}

// add takes the value of a field. That may be a list, or an object around the text: "kana": [{"text": "ねこ"}].
func (r *record) add(as role, value *node) {
	switch {
	case value.kind != '[' && value.kind != '{':
		r[as] = append(r[as], value)
	case as > accentRole:
	case value.kind == '[':
		for i := range value.children {
			if item := &value.children[i]; item.kind != '[' {
				r.add(as, item)
			}
		}
	default:
		word, reading := value.field(keyRole), value.field(valueRole, readingRole)
		if word != nil && reading != nil { // an entry of its own
			return
		}
		if text := cmp.Or(word, reading); text.isText() {
			r[as] = append(r[as], text)
		}
		if accent := value.field(accentRole); accent != nil && as != keyRole && len(r[as]) == 1 && r[accentRole] == nil {
			r.add(accentRole, accent)
		}
	}
}

// isEntry reports whether r carries a word and a reading. Text under no name for a reading has to be kana.
func (r *record) isEntry() bool {
	return r.first(keyRole).isText() && (r.first(readingRole).isText() || r.first(replacementRole).isText() ||
		r.first(valueRole).isText() && isReading(tidyReading(r.text(valueRole))) || isKana(tidyReading(r.text(untypedRole))))
}

func isComment(item node) bool { return strings.HasPrefix(item.name, "//") }

func isNumber(s string) bool {
	_, err := wholeNumber(s)
	return err == nil
}

// evidence is what shows that the items of an array or an object are entries.
type evidence int

const (
	noEntries  evidence = iota
	latinNames          // all the members are kana under names in ASCII, which may also be settings
	shape               // they look like words with their kana
	fieldNames          // their fields, or the object, have the names that dictionaries use
)

// holdsEntries judges the items of n. Its parent is nil at the top, where an object has settings beside them, so text alone does not show it.
func holdsEntries(n, parent *node) evidence {
	named := n.kind == '{' && fieldRole(n.name) == entriesRole
	items, entries, nested, ascii := 0, 0, 0, n.kind == '{'
	for i := range n.children {
		item := &n.children[i]
		if isComment(*item) {
			continue
		}
		if r := recordOf(item, n); r.isEntry() || item.isText() && named {
			entries, nested = entries+1, nested+min(len(item.children), 1)
			named = named || item.kind == '{'
		}
		items, ascii = items+1, ascii && isASCII(item.name)
	}
	inList := parent != nil && parent.kind == '['
	isList := func(item node) bool { return item.kind == '[' && holdsEntries(&item, n) == fieldNames }
	switch {
	case entries == 0, n.kind == '{' && entries*2 < items && fieldRole(n.name) != entriesRole, parent == nil && nested == 0:
		return noEntries
	case ascii && slices.ContainsFunc(n.children, isList): // the other members say something about that
		return noEntries
	case named:
		return fieldNames
	case !ascii:
		return shape
	case entries < items || inList && items > 1 || n.field(readingRole) != nil && !isWordMap(n): // a record, whose fields are not known
		return noEntries
	}
	return latinNames
}

// recordReader gathers the entries of a document.
type recordReader struct {
	collector
	text    string
	counted int // the offset up to which lines have been counted
}

// readRecords returns nil if valid JSON, or JSON lines, holds no entries.
func readRecords(text string) (*Result, error) {
	top, err := readNodes(text)
	if err != nil {
		return nil, err
	}
	var lists [fieldNames + 1][]*node
	findEntries(&lists, top, nil)
	found := slices.Concat(lists[fieldNames], lists[shape])
	if lists[fieldNames] == nil {
		found = append(found, lists[latinNames]...)
	}
	if len(found) == 0 {
		lone := &node{kind: '[', children: []node{*top}}
		if top.kind != '{' || holdsEntries(lone, nil) == noEntries {
			return nil, nil
		}
		found = append(found, lone)
	}
	slices.SortFunc(found, func(a, b *node) int { return a.at - b.at })
	r := recordReader{text: text, collector: collector{line: 1}}
	for _, list := range found {
		for i := range list.children {
			if item := &list.children[i]; !isComment(*item) {
				r.line += lineAt(r.text[r.counted:], item.at-r.counted) - 1
				r.counted = item.at
				r.take(recordOf(item, list))
			}
		}
	}
	return r.result("json", byPriority)
}

// findEntries sorts the outermost arrays and objects of n that may hold entries by their evidence.
func findEntries(lists *[fieldNames + 1][]*node, n, parent *node) {
	if e := holdsEntries(n, parent); e != noEntries {
		lists[e] = append(lists[e], n)
		return
	}
	for i := range n.children {
		findEntries(lists, &n.children[i], n)
	}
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
		for _, spelling := range fields[keyRole] {
			if key := tidy(spelling.text); key != "" && spelling.kind != 'n' {
				r.words = append(r.words, Word{key, s, -s.Priority})
			}
		}
		for range max(len(fields[valueRole]), len(fields[readingRole]), len(fields[untypedRole]), 1) - 1 {
			r.skip("a further reading of a word, whose first is kept")
		}
	}
}

// sense returns what r says of its word, or the reason why it says nothing.
func (r *record) sense() (s sense.Sense, reason string) {
	given := tidyReading(cmp.Or(r.text(valueRole), r.text(readingRole), r.text(replacementRole), r.text(untypedRole)))
	if joined := strings.Join(strings.FieldsFunc(given, isNameBreak), ""); isKana(joined) {
		given = joined
	}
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
