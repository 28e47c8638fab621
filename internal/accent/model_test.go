package accent

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/speechtest"
)

func TestSum(t *testing.T) {
	const rows = 16
	r := rand.New(rand.NewPCG(1, 1))
	owners, weights := make([]uint32, rows), make([][Lanes]int8, rows)
	for row := range rows {
		owners[row] = r.Uint32()&^((rows-1)<<12) | uint32(row)<<12
		for lane := range Lanes {
			weights[row][lane] = int8(r.IntN(2*MaxWeight+1) - MaxWeight)
		}
	}
	for range 200 {
		var f Features
		var want [Lanes]int32
		var got scores
		for i := range f {
			if f[i] = r.Uint32(); r.IntN(4) > 0 {
				f[i] = owners[r.IntN(rows)]
			}
			row, check := Place(f[i], rows)
			if _, owner := Place(owners[row], rows); check == owner {
				for lane := range Lanes {
					want[lane] += int32(weights[row][lane])
				}
			}
		}
		NewModel(owners, weights).sum(f[:], &got)
		for lane, sum := range want {
			if got.at(lane) != sum {
				t.Fatalf("lane %d: got %d, want %d", lane, got.at(lane), sum)
			}
		}
	}
}

// The decoder and the trainer must give a path the same score.
func TestAdvanceMatchesArcs(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	u := speechtest.Random(r, 2000)
	c := newClause()
	for c.begin(u); c.next(u); {
		for _, tok := range c.tokens {
			if tok.pinned {
				continue
			}
			s := scores{zero: 128}
			for i := range s.sums {
				s.sums[i] = r.Uint64() & 0x00FF00FF00FF00FF
			}
			in := [States]int64{r.Int64N(200), r.Int64N(200), r.Int64N(200)}
			want := [States]int64{math.MinInt64, math.MinInt64, math.MinInt64}
			for _, a := range tok.arcs() {
				score := in[a.From]
				for lane := range Lanes {
					score += int64(s.at(lane)) * int64(a.Lanes>>lane&1)
				}
				want[a.To] = max(want[a.To], score)
			}
			var out [States]path
			tok.advance(&[States]path{path(in[0]) << scoreShift, path(in[1]) << scoreShift, path(in[2]) << scoreShift}, &s, &out)
			var got [States]int64
			for state, p := range out {
				if got[state] = int64(p >> scoreShift); p < -breaksRule/2 {
					got[state] = math.MinInt64
				}
			}
			if got != want {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	}
}

func TestData(t *testing.T) {
	if rows := len(data.Accent) / rowSize; rows == 0 || rows&(rows-1) != 0 || len(data.Accent)%rowSize != 0 {
		t.Errorf("accent.bin has %d bytes", len(data.Accent))
	}
	for line, f := range table.Rows(data.Accents) {
		if _, ok := mora.Append(nil, strings.Replace(f[1], "'", "", 1)); !ok || len(f) != 2 {
			t.Errorf("accents.tsv:%d: want a surface and kana", line)
		}
	}
	g := loadGrammar()
	for _, a := range g.amendments {
		if a.chain != 0 && (a.first > a.last || int(a.chain) < speech.ChainCount()) {
			t.Errorf("chains.tsv: row %d names no part of speech, or is one too many", int(a.chain)-speech.ChainCount()+1)
		}
	}
	for line, f := range table.Rows(data.Phrasing) {
		if _, ok := roleNames[f[1]]; !ok || len(f) != 3 {
			t.Errorf("phrasing.tsv:%d: want a part of speech, a side and surfaces", line)
		}
	}
	for line, f := range table.Rows(data.Chains) {
		if parseChain(f[1]) == [afterCount]step{} && f[1] != "F1" {
			t.Errorf("chains.tsv:%d: %s is no rule", line, f[1])
		}
	}
}
