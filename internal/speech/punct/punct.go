// Package punct says what punctuation marks do, from data/punctuation.tsv.
package punct

import (
	"sync"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
)

// Role is what a mark does to the speech and the spacing around it.
type Role uint8

// The roles. Those up to Aside bring a pause.
const (
	Pause    Role = iota // 、
	Stop                 // 。
	Question             // ?
	Dash                 // ―
	Aside                // (
	Open                 // 「
	Close                // 」
	AsideEnd             // ), which brings a pause if a new phrase follows
	Quote                // ", which opens and closes by turns
	Link                 // ・
)

// Pauses reports whether speech pauses at a mark with this role.
func (r Role) Pauses() bool { return r <= Aside }

// Mark describes a punctuation mark. The zero Mark is that of an unlisted one.
type Mark struct {
	Role   Role
	Kokoro string // empty if Kokoro has no symbol for it
	Romaji string // empty if it stays as it is
}

var marks = sync.OnceValue(func() map[rune]Mark {
	roles := map[string]Role{
		"pause": Pause, "stop": Stop, "question": Question, "dash": Dash,
		"aside": Aside, "open": Open, "close": Close, "aside-end": AsideEnd, "quote": Quote, "link": Link,
	}
	m := make(map[rune]Mark, 64)
	for _, f := range table.Rows(data.Punctuation) {
		m[[]rune(f[0])[0]] = Mark{roles[f[1]], f[2], f[3]}
	}
	return m
})

// Of describes the normalised mark r.
func Of(r rune) Mark { return marks()[r] }
