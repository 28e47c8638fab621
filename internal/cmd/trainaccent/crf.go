package trainaccent

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/jpserve/jpserve/internal/accent"
)

// node is a word of a training example.
type node struct {
	accent.Node
	example
	heard []bool    // for each arc, whether a label has its fall, whatever its borders are
	right []float64 // for each arc, the weight that the labels give it; 0 if they forbid it
}

// crf is a conditional random field over clauses. It maximises the probability
// of all the paths that a label allows, so a clause that is labelled in part
// still teaches what is known of it.
type crf struct {
	settings
	weights, squares []vector
	random           *rand.Rand

	// Scratch space for one clause, by node.
	active   [][]int32
	factors  [][]float64
	gradient []vector
}

// addFit learns weights with AdaGrad, and adds share of their mean over the later
// epochs to sum. Each step drops a quarter of the features at random.
func addFit(sum []vector, share float32, examples [][]node, s settings, stream uint64) {
	c := crf{
		settings: s, weights: make([]vector, len(sum)), squares: make([]vector, len(sum)),
		random: rand.New(rand.NewPCG(s.seed, stream)),
	}
	share *= 0.75 / float32(s.epochs-s.epochs/2) // a step sees three features in four, and the model all
	for epoch := range s.epochs {
		for _, i := range c.random.Perm(len(examples)) {
			c.learn(examples[i])
		}
		for row := 0; epoch >= s.epochs/2 && row < len(sum); row++ {
			for lane, w := range &c.weights[row] {
				sum[row][lane] += float32(w * share)
			}
		}
	}
}

func (c *crf) learn(nodes []node) {
	const negligible = 0.01
	c.score(nodes)
	c.gradient = slices.Grow(c.gradient[:0], len(nodes))[:len(nodes)]
	clear(c.gradient)
	if !c.expect(nodes, c.noise, +1) || !c.expect(nodes, c.margin, -1) {
		return
	}
	rate, damping := float32(c.rate), float32(c.damping)
	for i := range nodes {
		for lane, g := range &c.gradient[i] {
			if -negligible < g && g < negligible {
				continue
			}
			for _, row := range c.active[i] {
				c.squares[row][lane] += float32(g * g)
				c.weights[row][lane] += rate * g / float32(math.Sqrt(float64(c.squares[row][lane]+damping)))
			}
		}
	}
}

// score picks the features of each node that this step uses, and finds each arc's factor from them.
func (c *crf) score(nodes []node) {
	for len(c.active) < len(nodes) {
		c.active, c.factors = append(c.active, nil), append(c.factors, nil)
	}
	for i := range nodes {
		n := &nodes[i]
		var sum vector
		c.active[i], c.factors[i] = c.active[i][:0], c.factors[i][:0]
		first, second := c.random.Uint64(), c.random.Uint64()
		for coins := (first | second) & (1<<len(n.rows) - 1); coins != 0; coins &= coins - 1 {
			row := n.rows[bits.TrailingZeros64(coins)]
			c.active[i] = append(c.active[i], row)
			for lane, w := range &c.weights[row] {
				sum[lane] += w
			}
		}
		for _, a := range n.Arcs {
			var score float64
			for lanes := a.Lanes; lanes != 0; lanes &= lanes - 1 {
				score += float64(sum[bits.TrailingZeros16(lanes)])
			}
			c.factors[i] = append(c.factors[i], math.Exp(score))
		}
	}
}

// expect runs the forward-backward algorithm, with the factors of arcs that the
// labels forbid multiplied by wrong: for a negative sign only those whose fall is wrong, and for a
// positive sign the others by their weights. It adds sign times the expected count of
// each lane to the gradient. It reports false if there is no path.
func (c *crf) expect(nodes []node, wrong, sign float64) bool {
	factor := func(i, arc int) float64 {
		switch right := nodes[i].right[arc]; {
		case right == 0 && (sign > 0 || !nodes[i].heard[arc]):
			return c.factors[i][arc] * wrong
		case sign > 0:
			return c.factors[i][arc] * right
		}
		return c.factors[i][arc]
	}
	forward := make([][accent.States]float64, len(nodes)+1)
	scale := make([]float64, len(nodes))
	forward[0][accent.Start] = 1
	for i := range nodes {
		for j, a := range nodes[i].Arcs {
			p := forward[i][a.From] * factor(i, j)
			forward[i+1][a.To] += p
			scale[i] += p
		}
		for s := range accent.States {
			forward[i+1][s] /= scale[i]
		}
	}
	total := forward[len(nodes)][accent.Start]
	if total == 0 || math.IsNaN(total) {
		return false
	}
	after := [accent.States]float64{accent.Start: sign / total}
	for i := len(nodes) - 1; i >= 0; i-- {
		var before [accent.States]float64
		for j, a := range nodes[i].Arcs {
			p := factor(i, j) * after[a.To] / scale[i]
			before[a.From] += p
			for lanes := a.Lanes; lanes != 0; lanes &= lanes - 1 {
				c.gradient[i][bits.TrailingZeros16(lanes)] += float32(p * forward[i][a.From])
			}
		}
		after = before
	}
	return true
}
