package builtin

import "testing"

func BenchmarkBuild(b *testing.B) {
	for b.Loop() {
		if err := build(func(int, ...[]byte) {}); err != nil {
			b.Fatal(err)
		}
	}
}
