package text

import (
	"slices"
	"strings"
)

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
			if child.at, child.name = at, name; n.kind == '{' {
				child.turnColumns()
			}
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

// readNodes reads valid JSON. Several values, as JSON lines have, become an array.
func readNodes(text string) (*node, error) {
	s := jsonScanner{text: text + "]"}
	all := &node{kind: '['}
	for s.skipSpace(); s.at < len(text); s.skipSpace() {
		n, err := s.node()
		if err != nil {
			return nil, err
		}
		all.children = append(all.children, n)
	}
	if len(all.children) == 1 {
		all = &all.children[0]
		all.turnColumns()
	}
	return all, nil
}

func (n *node) isText() bool { return n != nil && n.kind == '"' }

// field returns the first member of n that has one of the roles, or nil.
func (n *node) field(roles ...role) *node {
	i := slices.IndexFunc(n.children, func(f node) bool { return slices.Contains(roles, fieldRole(f.name)) })
	if i < 0 {
		return nil
	}
	return &n.children[i]
}

// turnColumns makes an array of rows of an object that has a column of words and one of readings, as pandas writes a table.
func (n *node) turnColumns() {
	isColumn := func(c node) bool {
		return len(c.children) > 0 && !slices.ContainsFunc(c.children, func(cell node) bool { return cell.children != nil })
	}
	if n.kind != '{' || !slices.ContainsFunc(n.children, isColumn) {
		return
	}
	keys, readings := n.field(keyRole, entriesRole), n.field(valueRole, readingRole)
	lineUp := func(c node) bool {
		return isColumn(c) && slices.EqualFunc(keys.children, c.children, func(a, b node) bool { return a.name == b.name })
	}
	if keys == nil || readings == nil || !isColumn(*keys) || !lineUp(*readings) {
		return
	}
	// In a dictionary of English words, "key" and "value" have readings or fields.
	if !slices.ContainsFunc(keys.children, func(cell node) bool { return !isKana(cell.text) }) || keys.kind == '{' && !isNumber(keys.children[0].name) {
		return
	}
	rows := make([]node, len(keys.children))
	for _, column := range n.children {
		if lineUp(column) {
			for i, cell := range column.children {
				if cell.name = column.name; cell.name == keys.name {
					cell.name = "key"
				}
				rows[i] = node{kind: '{', at: keys.children[i].at, children: append(rows[i].children, cell)}
			}
		}
	}
	n.kind, n.children = '[', rows
}
