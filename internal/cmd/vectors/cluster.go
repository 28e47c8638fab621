package vectors

import (
	"math"
	"math/rand/v2"
)

// Classes returns the class of each row: broad*narrow of them, of which those with
// one quotient by narrow make a broad class.
func (v *Vectors) Classes(broad, narrow int) []int {
	random := rand.New(rand.NewPCG(1, 1))
	classes := cluster(v.Rows, broad, random)
	members := make([][]int, broad)
	for row, class := range classes {
		members[class] = append(members[class], row)
	}
	for class, rows := range members {
		var vectors [][]float32
		for _, row := range rows {
			vectors = append(vectors, v.Rows[row])
		}
		for i, n := range cluster(vectors, narrow, random) {
			classes[rows[i]] = class*narrow + n
		}
	}
	return classes
}

// cluster is k-means by the cosine.
func cluster(rows [][]float32, k int, random *rand.Rand) []int {
	const rounds = 12
	var centres [][]float32
	for _, i := range random.Perm(len(rows))[:min(k, len(rows))] {
		centres = append(centres, rows[i])
	}
	classes := make([]int, len(rows))
	for range rounds {
		sums := make([][]float32, len(centres))
		for c := range sums {
			sums[c] = make([]float32, len(rows[0]))
		}
		for i, row := range rows {
			nearest := float32(math.Inf(-1))
			for c, centre := range centres {
				if d := dot(row, centre); d > nearest {
					classes[i], nearest = c, d
				}
			}
			for n, x := range row {
				sums[classes[i]][n] += x
			}
		}
		for c := range centres {
			centres[c] = normalized(sums[c])
		}
	}
	return classes
}

func dot(a, b []float32) (sum float32) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

func normalized(v []float32) []float32 {
	if length := float32(math.Sqrt(float64(dot(v, v)))); length > 0 {
		for i := range v {
			v[i] /= length
		}
	}
	return v
}
