package formats

import (
	"github.com/jpserve/jpserve/jpnt"
)

func readJPNT(f *file, d *Dictionary) error {
	t, err := jpnt.Load(f.data)
	if err != nil {
		return err
	}
	if info := t.Info(); info.Format == jpnt.Magic {
		d.Version = int(info.Version)
	}
	d.Entries, err = t.Entries()
	return err
}

func writeJPNT(out *output, entries []jpnt.Entry) error {
	return jpnt.Write(out.main, entries, out.JPNTVersion)
}
