package formats

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/jpserve/jpserve/formats/packr"
	"github.com/jpserve/jpserve/formats/tealeaf"
	"github.com/jpserve/jpserve/formats/trieff"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
)

// whole adapts the reader of a format that is all in one file.
func whole(read func([]byte) ([]jpnt.Entry, error)) func(*file, *Dictionary) error {
	return func(f *file, d *Dictionary) (err error) {
		d.Entries, err = read(f.data)
		return err
	}
}

func readJPNT(f *file, d *Dictionary) error {
	t, err := jpnt.Load(f.data)
	if err != nil {
		return err
	}
	if info := t.Info(); info.Format == jpnt.Magic {
		d.Version = int(info.Version)
	}
	all, err := t.Entries()
	d.Entries, d.Details = sense.Extract(all)
	return err
}

func writeJPNT(out *output, entries []jpnt.Entry) error {
	return jpnt.Write(out.main, sense.Embed(entries, out.Details), out.JPNTVersion)
}

// writeJPHO writes the layout that package jpnt reads.
func writeJPHO(out *output, entries []jpnt.Entry) error {
	b := binary.LittleEndian.AppendUint32([]byte(jpnt.MagicJPHO+"\x01\x00\x00\x00"), uint32(len(entries)))
	kana := 0
	for _, e := range entries {
		for _, s := range [2]string{e.Key, e.Value} {
			b = append(binary.AppendUvarint(b, uint64(len(s))), s...)
		}
		if sense.HasKana(e.Value) {
			kana++
		}
	}
	if kana > 0 {
		out.notes = append(out.notes, fmt.Sprintf("warning: values in kana: %d; japanese-to-phonemes expects IPA, which build makes of them", kana))
	}
	_, err := out.main.Write(b)
	return err
}

func readTRIEFF(f *file, d *Dictionary) error {
	sidecar := trieff.SidecarPath(f.path)
	values, err := os.ReadFile(sidecar)
	if errors.Is(err, fs.ErrNotExist) {
		if err := trieff.Verify(f.data); err != nil {
			return err
		}
		return fmt.Errorf("%w: its values should be in %s, which is missing", ErrNotDictionary, sidecar)
	} else if err != nil {
		return err
	}
	d.Size += int64(len(values))
	d.Entries, err = trieff.ReadDictionary(f.data, values)
	if err == nil && trieff.Interrupted(f.data) {
		d.Notes = append(d.Notes, "warning: its last nodes are blank: an addition was cut short, or a crash has lost its last keys")
	}
	return err
}

func writeTRIEFF(out *output, entries []jpnt.Entry) error {
	return trieff.WriteDictionary(out.main, out.sidecar, entries)
}

func writeTeaLeaf(out *output, entries []jpnt.Entry) error {
	if warning := tealeaf.Warning(len(entries)); warning != "" {
		out.notes = append(out.notes, "warning: "+warning)
	}
	return tealeaf.WriteDictionary(out.main, entries)
}

func writePACKR(out *output, entries []jpnt.Entry) error {
	return packr.WriteDictionary(out.main, entries, packr.Options{Rice: out.Rice})
}
