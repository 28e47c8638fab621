package dictionary

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gofrs/flock"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/formats/trieff"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
)

// Add sets a key in the TRIEFF dictionary at path, in place. A file is written
// with the narrowest addresses, alphabet and key lengths that fit, so it may have
// no room for the entry; then Add rewrites it, and says why.
func Add(path string, e jpnt.Entry) (full, err error) {
	err = edit(path, func(d *trieff.Dictionary) error {
		full = d.Add(e.Key, e.Value)
		if _, failedIO := errors.AsType[*fs.PathError](full); failedIO {
			return full
		}
		return nil
	}, func() error {
		if full == nil {
			return nil
		}
		return rewrite(path, e)
	})
	if err != nil {
		return nil, err
	}
	return full, nil
}

func rewrite(path string, e jpnt.Entry) error {
	d, err := formats.ReadFile(path, formats.ReadOptions{Format: "trieff"})
	if err != nil {
		return err
	}
	i, found := sense.Find(d.Entries, e.Key)
	if found {
		d.Entries[i] = e
	} else {
		d.Entries = slices.Insert(d.Entries, i, e)
	}
	_, err = formats.WriteFile(path, d.Entries, formats.WriteOptions{})
	return err
}

// Delete removes a key from the TRIEFF dictionary at path, in place, and reports whether it was there.
func Delete(path, key string) (found bool, err error) {
	err = edit(path, func(d *trieff.Dictionary) (err error) {
		found, err = d.Delete(key)
		return err
	}, func() error { return nil })
	return found, err
}

// edit runs change on the open dictionary and then closed, with other editors kept out.
func edit(path string, change func(*trieff.Dictionary) error, closed func() error) error {
	if !strings.EqualFold(filepath.Ext(path), ".trieff") {
		return &formats.OptionError{Reason: path + ": only a .trieff file can be changed in place; use build to lay new entries over any other"}
	}
	if _, err := os.Stat(path); err != nil {
		return err
	}
	// The lock has a file of its own, as a rewrite replaces the other two.
	lock := flock.New(path + ".lock")
	if err := lock.Lock(); err != nil {
		return err
	}
	defer lock.Close()
	d, err := trieff.OpenDictionary(path)
	if err == nil {
		err = errors.Join(change(d), d.Close())
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return closed()
}
