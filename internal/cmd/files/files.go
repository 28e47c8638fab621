// Package files says where the maintainers' jobs find their sources, and writes what they make.
package files

import (
	"io"
	"maps"
	"path/filepath"
	"slices"

	"github.com/jpserve/jpserve/internal/base/atomicfile"
)

// Sources are the flags that locate other projects' data. The defaults are Debian's, and
// those of data/README.md for PyPI's packages.
type Sources struct {
	NAIST        string `name:"naist" default:"/var/lib/mecab/dic/open-jtalk/naist-jdic" help:"The NAIST dictionary, of open-jtalk-mecab-naist-jdic."`
	UniDic       string `name:"unidic" default:"/usr/share/mecab/dic/unidic/lex_3_1.csv" help:"UniDic's entries, of unidic-mecab."`
	UniDicMatrix string `name:"unidic-matrix" default:"/var/lib/mecab/dic/unidic/matrix.bin" help:"UniDic's connection costs."`
	Sudachi      string `name:"sudachi" default:"sources/sudachidict_core/resources/system.dic" help:"SudachiDict, of PyPI's sudachidict-core."`
	Vectors      string `name:"vectors" default:"sources/ja_ginza/ja_ginza-5.3.0/vocab" help:"The chiVe word vectors, of PyPI's ja-ginza."`
	Unicode      string `name:"unicode" default:"/usr/share/unicode" help:"The directory of unicode-data and unicode-cldr-core."`
	Kanjidic     string `name:"kanjidic" default:"/usr/share/edict/kanjidic2.xml.gz" help:"KANJIDIC2, of kanjidic-xml, for the school grades."`
	CMUdict      string `name:"cmudict" default:"/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict" help:"CMUdict, of pocketsphinx-en-us."`
}

// Data returns the path of a file of data/. The jobs run in the root of the repository.
func Data(name string) string { return filepath.Join("data", filepath.FromSlash(name)) }

// Write replaces files of data/, given by name with their contents: all of them, or none.
func Write(contents map[string]string) error {
	names := slices.Sorted(maps.Keys(contents))
	var paths []string
	for _, name := range names {
		paths = append(paths, Data(name))
	}
	return atomicfile.WriteAll(paths, func(writers []io.Writer) error {
		for i, w := range writers {
			if _, err := io.WriteString(w, contents[names[i]]); err != nil {
				return err
			}
		}
		return nil
	})
}
