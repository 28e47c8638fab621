package book

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"
	"golang.org/x/text/unicode/norm"

	"github.com/jpserve/jpserve/internal/text/textenc"
)

// epub is an open EPUB container.
type epub struct {
	*zip.Reader
	members map[string]*zip.File // by name, in NFC
	spine   []*zip.File          // the content documents, in reading order
	second  bool                 // it is EPUB 2
}

var errEncrypted = errors.New("the EPUB is encrypted (DRM), so its text cannot be read")

func damaged(format string, args ...any) error {
	return fmt.Errorf("the EPUB is damaged: %w", fmt.Errorf(format, args...))
}

func openEPUB(r io.ReaderAt, size, maxUnpacked int64) (*epub, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil {
		return nil, damaged("%w", err)
	}
	e := &epub{Reader: archive, members: map[string]*zip.File{}}
	for _, step := range []func() error{func() error { return e.list(maxUnpacked) }, e.checkEncryption, e.readPackages, e.verify} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// list fills in e.members. Package zip refuses a member that is longer than it says.
func (e *epub) list(maxUnpacked int64) error {
	const encryptedFlag = 1
	left := uint64(maxUnpacked)
	for _, f := range e.File {
		name := norm.NFC.String(f.Name)
		switch {
		case f.Flags&encryptedFlag != 0:
			return errEncrypted
		case e.members[name] != nil:
			return damaged("it has %q twice", f.Name)
		case maxUnpacked > 0 && f.UncompressedSize64 > left:
			return fmt.Errorf("the EPUB unpacks to more than the limit of %d bytes (--max-unpacked)", maxUnpacked)
		}
		e.members[name], left = f, left-f.UncompressedSize64
	}
	return nil
}

// verify checks every member against its checksum.
func (e *epub) verify() error {
	for _, f := range e.File {
		r, err := f.Open()
		if err == nil {
			_, err = io.Copy(io.Discard, r)
			err = cmp.Or(err, r.Close())
		}
		if err != nil {
			return damaged("%q: %w", f.Name, err)
		}
	}
	return nil
}

// decodeXML reads the member of that name into v.
func decodeXML[T any](e *epub, name string, v *T) error {
	f := e.members[norm.NFC.String(name)]
	if f == nil {
		return damaged("%q is missing", name)
	}
	t, err := Chapter{Name: name, Open: f.Open}.load(textenc.Auto)
	if err != nil {
		return damaged("%w", err)
	}
	decoder := xml.NewDecoder(strings.NewReader(t.text))
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if err := decoder.Decode(v); err != nil {
		return damaged("%q: %w", name, err)
	}
	return nil
}

// fontObfuscation lists the algorithms that only hide fonts, and that books without DRM use too.
var fontObfuscation = []string{"http://www.idpf.org/2008/embedding", "http://ns.adobe.com/pdf/enc#RC"}

func (e *epub) checkEncryption() error {
	const name = "META-INF/encryption.xml"
	if e.members[name] == nil {
		return nil
	}
	var list struct {
		Methods []struct {
			Algorithm string `xml:",attr"`
		} `xml:"EncryptedData>EncryptionMethod"`
	}
	if err := decodeXML(e, name, &list); err != nil {
		return err
	}
	for _, m := range list.Methods {
		if !slices.Contains(fontObfuscation, m.Algorithm) {
			return errEncrypted
		}
	}
	return nil
}

// readPackages fills in e.spine, from each rendition of the book.
func (e *epub) readPackages() error {
	const name = "META-INF/container.xml"
	if e.members[name] == nil {
		return errors.New("this is a ZIP archive, but no EPUB: it has no " + name)
	}
	var container struct {
		Roots []struct {
			Path string `xml:"full-path,attr"`
			Type string `xml:"media-type,attr"`
		} `xml:"rootfiles>rootfile"`
	}
	if err := decodeXML(e, name, &container); err != nil {
		return err
	}
	listed := map[*zip.File]bool{}
	for _, root := range container.Roots {
		if root.Type == "application/oebps-package+xml" {
			if err := e.readPackage(root.Path, listed); err != nil {
				return err
			}
		}
	}
	if len(e.spine) == 0 {
		return errors.New("the EPUB has no text in XHTML")
	}
	return nil
}

// readPackage adds to e.spine the documents of a package that are not yet listed.
func (e *epub) readPackage(name string, listed map[*zip.File]bool) error {
	type item struct {
		ID   string `xml:"id,attr"`
		Href string `xml:"href,attr"`
		Type string `xml:"media-type,attr"`
	}
	var opf struct {
		Version string `xml:"version,attr"`
		Items   []item `xml:"manifest>item"`
		Spine   []struct {
			ID string `xml:"idref,attr"`
		} `xml:"spine>itemref"`
	}
	if err := decodeXML(e, name, &opf); err != nil {
		return err
	}
	e.second = e.second || !strings.HasPrefix(opf.Version, "3")
	items := map[string]item{}
	for _, i := range opf.Items {
		items[i.ID] = i
	}
	for _, ref := range opf.Spine {
		i, ok := items[ref.ID]
		if !ok {
			return damaged("the spine of %q names %q, which its manifest lacks", name, ref.ID)
		}
		if i.Type != "application/xhtml+xml" && i.Type != "text/html" {
			continue
		}
		unescaped, _ := url.PathUnescape(i.Href)
		member := func(href string) *zip.File { return e.members[norm.NFC.String(path.Join(path.Dir(name), href))] }
		f := cmp.Or(member(unescaped), member(i.Href))
		if f == nil {
			return damaged("%q, which %q lists, is missing", i.Href, name)
		}
		if !listed[f] {
			listed[f], e.spine = true, append(e.spine, f)
		}
	}
	return nil
}

// write copies the archive in its own order, with what edit gives in the place of each document of
// the spine. Those are edited in reading order, so one that comes early waits in memory.
func (e *epub) write(w io.Writer, edit func(chapter int) ([]byte, error)) error {
	out := zip.NewWriter(w)
	out.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.DefaultCompression) }) // faster than the standard one
	places, edited := map[*zip.File]int{}, [][]byte{}
	for i, f := range e.spine {
		places[f] = i
	}
	for _, f := range e.File {
		place, isChapter := places[f]
		if !isChapter {
			if err := out.Copy(f); err != nil {
				return err
			}
			continue
		}
		for len(edited) <= place {
			content, err := edit(len(edited))
			if err != nil {
				return err
			}
			edited = append(edited, content)
		}
		// Modified would add a field that the member may not have had
		member, err := out.CreateHeader(&zip.FileHeader{
			Name: f.Name, Comment: f.Comment, NonUTF8: f.NonUTF8, Method: f.Method, ModifiedTime: f.ModifiedTime, ModifiedDate: f.ModifiedDate,
			CreatorVersion: f.CreatorVersion, ExternalAttrs: f.ExternalAttrs,
		})
		if err == nil {
			_, err = member.Write(edited[place])
		}
		if edited[place] = nil; err != nil {
			return err
		}
	}
	return cmp.Or(out.SetComment(e.Comment), out.Close())
}
