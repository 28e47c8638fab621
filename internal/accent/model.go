package accent

import "encoding/binary"

// A feature has a weight for each of these things that may be true of a word.
const (
	laneStart     = iota // it starts a phrase
	laneLow              // the pitch has already fallen in its phrase
	laneAlone            // it is a whole phrase
	laneFlatEnd          // it ends a flat phrase
	laneFallStart        // it holds the nucleus and starts the phrase
	laneFallJoin         // it holds the nucleus and does not
	laneFallEnd          // it holds the nucleus and ends the phrase
	laneOwnStart         // the nucleus is its own accent, and it starts the phrase
	laneOwnJoin          // the nucleus is the accent that it has when it joins a phrase, and it does
	laneSecond           // the nucleus is its accent in the second dictionary
	laneRule             // the nucleus is where the rules put it
	laneEarlier          // the nucleus is before its own accent
	laneLater            // the nucleus is after that

	// Lanes is the number of weights that a feature has.
	Lanes
)

// rowSize is the number of bytes in a row of a [Model].
const rowSize = 16

// MaxWeight bounds the size of a weight.
const MaxWeight = 127

// Model is a hash table of weights, used in place. It has a power of two rows. A row holds the
// weights of one feature, each a byte with 128 for zero, and at its end a check byte that tells that feature from others.
type Model string

// NewModel returns the model in which the feature owners[i] has the weights rows[i].
func NewModel(owners []uint32, rows [][Lanes]int8) Model {
	table := make([]byte, 0, len(rows)*rowSize)
	for i, weights := range rows {
		for _, w := range weights {
			table = append(table, byte(MaxWeight+1+int(w)))
		}
		_, check := Place(owners[i], len(rows))
		table = append(append(table, make([]byte, rowSize-1-Lanes)...), check)
	}
	return Model(table)
}

// Place returns the row that a feature may have in a Model of the given number of rows, and its check byte.
func Place(feature uint32, rows int) (row int, check byte) {
	return int(feature>>12) & (rows - 1), byte(feature >> 4)
}

// scores are the sums of some rows, 16 bits to a lane.
type scores struct {
	sums [4]uint64 // the even and the odd lanes of each half of a row
	zero int32
}

func (s *scores) at(lane int) int32 {
	return int32(uint16(s.sums[lane>>3<<1|lane&1]>>(lane&6*8))) - s.zero
}

// sum adds up the rows of the features, four lanes at a time. It does not branch on
// whether a feature has a row, which the processor could not foresee.
func (m Model) sum(features []uint32, s *scores) {
	var even0, odd0, even1, odd1, found uint64
	for _, feature := range features {
		at, check := Place(feature, len(m)/rowSize)
		row := []byte(m[at*rowSize : at*rowSize+rowSize])
		lo, hi, owns := binary.LittleEndian.Uint64(row), binary.LittleEndian.Uint64(row[8:]), uint64(bit(row[rowSize-1] == check))
		mask := 0x00FF00FF00FF00FF & -owns
		even0, odd0, even1, odd1, found = even0+lo&mask, odd0+lo>>8&mask, even1+hi&mask, odd1+hi>>8&mask, found+owns
	}
	s.sums[0], s.sums[1], s.sums[2], s.sums[3], s.zero = even0, odd0, even1, odd1, int32(found)*(MaxWeight+1)
}
