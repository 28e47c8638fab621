package data

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"testing"
)

// A file that is changed without its checksum would go on using the old cache.
func TestGeneratedFilesHaveTheirChecksums(t *testing.T) {
	for name, file := range map[string]string{"costs.bin": LexiconCosts, "usage.bin": LexiconUsage, "pruning.bin": LexiconPruning} {
		sum := crc32.ChecksumIEEE([]byte(file[:len(file)-4]))
		if !slices.Contains(LexiconInputs(), string(binary.LittleEndian.AppendUint32(nil, sum))) {
			t.Errorf("%s does not end with its checksum: run maintain train reading", name)
		}
	}
	_, rest, _ := strings.Cut(KanjiReadings, "\n")
	if want := fmt.Sprintf("# CRC-32 of the lines below: %08x", crc32.ChecksumIEEE([]byte(rest))); !slices.Contains(LexiconInputs(), want) {
		t.Errorf("kanji-readings.tsv must start with %q", want)
	}
}
