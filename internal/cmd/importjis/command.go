// Package importjis writes the table of JIS X 0213, by which Aozora Bunko names the
// characters that Shift_JIS lacks.
package importjis

import (
	"bytes"
	"fmt"
	"os/exec"
	"strings"

	"github.com/jpserve/jpserve/internal/cmd/files"
)

// Command is "maintain import jis".
type Command struct{}

const header = `# The characters of JIS X 0213. Written by "maintain import jis", from the system's iconv.
# Columns: plane and row; the 94 cells, with a space between each two. An unassigned one is empty.
`

// Run has iconv decode every code of both planes.
func (Command) Run() error {
	const size = 94
	table := bytes.NewBufferString(header)
	for plane, prefix := range []string{"", "\x8F"} {
		for row := range byte(size) {
			if plane == 1 && !inSecondPlane(row+1) {
				continue
			}
			cells := make([]string, size)
			for cell := range byte(size) {
				iconv := exec.Command("iconv", "-f", "EUC-JISX0213", "-t", "UTF-8")
				iconv.Stdin = bytes.NewReader(append([]byte(prefix), 0xA1+row, 0xA1+cell))
				char, err := iconv.Output()
				if err != nil && plane == 0 && row == 0 { // the first row is full
					return fmt.Errorf("iconv cannot decode EUC-JISX0213: %w", err)
				}
				cells[cell] = string(char)
			}
			fmt.Fprintf(table, "%d-%d\t%s\n", plane+1, row+1, strings.TrimRight(strings.Join(cells, " "), " "))
		}
	}
	return files.Write(map[string]string{"text/jisx0213.tsv": table.String()})
}

func inSecondPlane(row byte) bool {
	return row >= 78 || bytes.IndexByte([]byte{1, 3, 4, 5, 8, 12, 13, 14, 15}, row) >= 0
}
