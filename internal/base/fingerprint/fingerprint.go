// Package fingerprint names large files by their content, about as fast as memory can be read.
// It tells apart files that differ by chance or by editing, but is no defence against a forger.
package fingerprint

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"hash/crc32"
	"io"
	"runtime"
	"sync"
	"unsafe"
)

// Each block has two checksums, both of which processors compute in hardware.
const blockSize, sumSize = 256 << 10, 8

func putSum(dst, block []byte) {
	binary.LittleEndian.PutUint32(dst, crc32.ChecksumIEEE(block))
	binary.LittleEndian.PutUint32(dst[4:], crc32.Checksum(block, crc32.MakeTable(crc32.Castagnoli)))
}

// sum returns the fingerprint of size bytes. Each of a few goroutines reads blocks with what reader gives it.
func sum(size int64, reader func() func(at, n int64) ([]byte, error)) (string, error) {
	const maxWorkers = 4
	blocks := (size + blockSize - 1) / blockSize
	sums, errs := make([]byte, blocks*sumSize), make([]error, min(runtime.GOMAXPROCS(0), maxWorkers))
	var wg sync.WaitGroup
	for worker := range errs {
		wg.Go(func() {
			read := reader()
			for i := int64(worker); i < blocks && errs[worker] == nil; i += int64(len(errs)) {
				var block []byte
				block, errs[worker] = read(i*blockSize, min(blockSize, size-i*blockSize))
				putSum(sums[i*sumSize:], block)
			}
		})
	}
	wg.Wait()
	digest := sha256.Sum256(binary.LittleEndian.AppendUint64(sums, uint64(size)))
	return hex.EncodeToString(digest[:12]), errors.Join(errs...)
}

// OfFile returns the fingerprint of the first size bytes of f.
func OfFile(f io.ReaderAt, size int64) (string, error) {
	return sum(size, func() func(at, n int64) ([]byte, error) {
		buf := make([]byte, blockSize)
		return func(at, n int64) ([]byte, error) {
			_, err := f.ReadAt(buf[:n], at)
			return buf[:n], err
		}
	})
}

// memory identifies a slice.
type memory struct {
	first *byte
	size  int
}

var known sync.Map // the fingerprint of a memory

// Of returns the fingerprint of b, in hexadecimal.
func Of(b []byte) string {
	if name, ok := known.Load(memory{unsafe.SliceData(b), len(b)}); ok {
		return name.(string)
	}
	name, _ := sum(int64(len(b)), func() func(at, n int64) ([]byte, error) {
		return func(at, n int64) ([]byte, error) { return b[at:][:n], nil }
	})
	return name
}

// Remember spares [Of] the reading of b, a mapping whose pages would all become
// resident. Call forget before it is unmapped.
func Remember(b []byte, name string) (forget func()) {
	m := memory{unsafe.SliceData(b), len(b)}
	known.Store(m, name)
	return func() { known.Delete(m) }
}
