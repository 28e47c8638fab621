package importlexicon

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"strings"
)

// contexts prices UniDic's words. A word's own cost says little, because frequent
// words have classes of their own and the rest of their cost is in the matrix. So
// each is priced in the frame "noun, a word of before, it, a word of after".
type contexts struct {
	matrix        []byte
	rights        int
	before, after []neighbour
	base          float64
}

type neighbour struct{ class, cost int }

// The words of the frames, as a surface and the start of a part of speech.
var (
	frameNoun   = [2]string{"問題", "名詞,普通名詞"}
	frameComma  = [2]string{"、", "補助記号,読点"}
	frameBefore = [][2]string{frameComma, {"の", "助詞,格助詞"}, {"を", "助詞,格助詞"}, {"に", "助詞,格助詞"}, {"が", "助詞,格助詞"}, {"は", "助詞,係助詞"}}
	frameAfter  = append([][2]string{{"。", "補助記号,句点"}, {"た", "助動詞"}, {"て", "助詞,接続助詞"}, {"で", "助詞,接続助詞"}, {"ない", "助動詞"}, {"ます", "助動詞"}, {"ば", "助詞,接続助詞"}, frameNoun}, frameBefore...)
)

func newContexts(d *uniDic, path string) (*contexts, error) {
	b, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	le := binary.LittleEndian
	if len(b) < 4 || len(b) != 4+2*int(le.Uint16(b))*int(le.Uint16(b[2:])) {
		return nil, fmt.Errorf("%s: not a MeCab matrix", path)
	}
	c := &contexts{matrix: b[4:], rights: int(le.Uint16(b))}
	find := func(key [2]string) *uniWord {
		var best *uniWord
		for _, w := range d.bySurface[key[0]] {
			if strings.HasPrefix(w.pos, key[1]) && (best == nil || w.cost < best.cost) {
				best = w
			}
		}
		if best == nil {
			best, err = &uniWord{}, fmt.Errorf("UniDic lacks %q", key)
		}
		return best
	}
	noun, comma := find(frameNoun), find(frameComma)
	c.before = []neighbour{{noun.right, 0}}
	for _, key := range frameBefore {
		w := find(key)
		c.before = append(c.before, neighbour{w.right, c.at(noun.right, w.left) + w.cost})
	}
	for _, key := range frameAfter {
		w := find(key)
		end := min(c.at(w.right, noun.left), c.at(w.right, comma.left), c.at(w.right, 0))
		c.after = append(c.after, neighbour{w.left, w.cost + end})
	}
	c.base = c.cost(noun) - 3000 // leaves room for commoner words
	return c, err
}

func (c *contexts) at(right, left int) int {
	return int(int16(binary.LittleEndian.Uint16(c.matrix[2*(right+c.rights*left):])))
}

// cost is the soft minimum of the cost of w over all frames.
func (c *contexts) cost(w *uniWord) float64 {
	const temperature = 700 // UniDic's cost factor
	var before, after float64
	for _, n := range c.before {
		before += math.Exp(-float64(n.cost+c.at(n.class, w.left)) / temperature)
	}
	for _, n := range c.after {
		after += math.Exp(-float64(n.cost+c.at(w.right, n.class)) / temperature)
	}
	return float64(w.cost) - temperature*math.Log(before*after) - c.base
}
