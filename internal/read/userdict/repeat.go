package userdict

import (
	"encoding/binary"
	"slices"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/read/reading"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/jpnt"
)

// repeats tells which entries of the lexicon a trie repeats: it has their surface, with their sounds
// in IPA. A whole japanese.trie does so for most words of a text, whose values then need be neither
// fetched, parsed nor looked up in the lexicon. It holds the [speech.Hash] of that key for each entry, or zero.
type repeats []byte

const hashSize = 4

func findRepeats(lex *lexicon.Lexicon, t *jpnt.Trie) repeats {
	r := make(repeats, hashSize*len(lex.Records))
	var buf [32]mora.Mora
	_ = t.Walk("", "", func(key, value []byte) bool { // up to any damage
		entry, end := lex.Find(view(key))
		if entry == end || reading.IsKana(value) {
			return true
		}
		for v, _ := reading.Parse(buf[:0], view(value)); v.IPA && entry < end; entry++ {
			// Keys that differ in old and new forms of kanji share an entry: the usual one is worth more.
			if slices.Equal(lex.Spoken(&lex.Records[entry]), v.Morae) && (r.at(entry) == 0 || lexicon.CanList(view(key))) {
				binary.LittleEndian.PutUint32(r[hashSize*entry:], speech.Hash(view(key)))
			}
		}
		return true
	})
	return r
}

func (r repeats) at(entry int32) uint32 { return binary.LittleEndian.Uint32(r[hashSize*entry:]) }

// has reports whether the plain value of the surface of w is its sounds. r may be nil.
func (r repeats) has(w *speech.Word) bool { return r != nil && w.Key != 0 && r.at(w.Entry) == w.Key }
