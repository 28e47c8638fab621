// Package formats reads and writes dictionaries in every format that the project
// knows: the binary ones, each also usable through its own package, and the text
// files that people keep their words in.
package formats

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/jpserve/jpserve/formats/internal/text"
	"github.com/jpserve/jpserve/formats/packr"
	"github.com/jpserve/jpserve/formats/tealeaf"
	"github.com/jpserve/jpserve/formats/trieff"
	"github.com/jpserve/jpserve/formats/triepack"
	"github.com/jpserve/jpserve/jpnt"
)

// format is a row of the table of formats.
type format struct {
	name  string
	ext   string            // of the files written in it; rows that share one are adjacent, and it stands for the first
	match func([]byte) bool // recognises a binary file by its first bytes

	// A format has one of these two.
	readBinary func(f *file, d *Dictionary) error
	readText   func(string, text.Options) (*text.Result, error)

	write   func(out *output, entries []jpnt.Entry) error // nil if the format is only read
	sidecar func(path string) string                      // names a second file

	// A format that can hold other things than dictionaries prints them as JSON, and lists facts about them.
	document func(w io.Writer, data []byte) error
	describe func(data []byte) ([]Property, error)
}

var table = append([]format{
	{name: "jpnt", ext: ".trie", match: magic(jpnt.Magic), readBinary: readJPNT, write: writeJPNT},
	{name: "jpho", ext: ".trie", match: magic(jpnt.MagicJPHO), readBinary: readJPNT, write: writeJPHO},
	{
		name: "triepack", ext: ".trp", match: magic(triepack.Magic), readBinary: whole(triepack.ReadDictionary),
		write: plain(triepack.WriteDictionary), document: triepack.Dump, describe: triepack.Describe,
	},
	{
		name: "trieff", ext: ".trieff", sidecar: trieff.SidecarPath, readBinary: readTRIEFF,
		write: writeTRIEFF, document: trieff.Dump, describe: trieff.Describe,
	},
	{
		name: "tealeaf", ext: ".tlbx", match: magic(tealeaf.Magic), readBinary: whole(tealeaf.ReadDictionary),
		write: writeTeaLeaf, document: tealeaf.Dump, describe: tealeaf.Describe,
	},
	{
		name: "packr", ext: ".pkr", match: packr.Detect, readBinary: whole(packr.ReadDictionary),
		write: writePACKR, document: packr.Dump, describe: packr.Describe,
	},
	{name: "json", ext: ".json", readText: text.ReadJSON, write: plain(text.WriteJSON), document: dumpJSON},
	{name: "voicevox", ext: ".json", readText: text.ReadVoicevox, write: exported(text.WriteVoicevox)},
	{name: "tsv", ext: ".tsv", readText: text.ReadTable, write: plain(text.WriteTSV)},
	{name: "csv", ext: ".csv", readText: text.ReadTable, write: plain(text.WriteCSV)},
	{name: "mecab", ext: ".csv", readText: text.ReadMeCab, write: exported(text.WriteMeCab)},
	{name: "pls", ext: ".pls", readText: text.ReadPLS, write: exported(text.WritePLS)},
	{name: "words", readText: text.ReadWords},
	{name: "aivis", readText: text.ReadVoicevox},
}, programs()...)

func programs() (rows []format) {
	for _, p := range text.Programs {
		rows = append(rows, format{name: string(p.Name), readText: p.Read})
	}
	return rows
}

// exported adapts the writer of a format that cannot hold every entry, and says so.
func exported(write func(w io.Writer, entries, details []jpnt.Entry) ([]string, error)) func(*output, []jpnt.Entry) error {
	return func(out *output, entries []jpnt.Entry) (err error) {
		out.notes, err = write(out.main, entries, out.Details)
		return err
	}
}

func magic(prefix string) func([]byte) bool {
	return func(b []byte) bool { return len(b) >= len(prefix) && string(b[:len(prefix)]) == prefix }
}

func plain(write func(io.Writer, []jpnt.Entry) error) func(*output, []jpnt.Entry) error {
	return func(out *output, entries []jpnt.Entry) error { return write(out.main, entries) }
}

// Inputs lists the names of the formats that can be read.
func Inputs() (names []string) {
	for _, f := range table {
		names = append(names, f.name)
	}
	return names
}

// Outputs lists the names of the formats that can be written, and the extension of each.
// An extension that several share stands for the first of them.
func Outputs() (names, extensions []string) {
	for _, f := range table {
		if f.write != nil {
			names, extensions = append(names, f.name), append(extensions, f.ext)
		}
	}
	return names, extensions
}

func find(match func(*format) bool) *format {
	for i := range table {
		if match(&table[i]) {
			return &table[i]
		}
	}
	return nil
}

func byName(name string) *format {
	return find(func(f *format) bool { return strings.EqualFold(f.name, name) })
}

func byExtension(path string) *format {
	return find(func(f *format) bool { return f.ext != "" && strings.EqualFold(f.ext, filepath.Ext(path)) })
}

// OptionError reports an option that cannot be used, whatever the file holds.
type OptionError struct{ Reason string }

func (e *OptionError) Error() string { return e.Reason }

func badOption(format string, args ...any) error {
	return &OptionError{fmt.Sprintf(format, args...)}
}
