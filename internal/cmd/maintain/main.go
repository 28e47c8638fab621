// Maintain makes the generated files of data/, and measures accuracy and speed.
// Run it in the root of the repository:
//
//	go run ./internal/cmd/maintain --help
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/internal/cmd/bench"
	"github.com/jpserve/jpserve/internal/cmd/diff"
	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/cmd/importemoji"
	"github.com/jpserve/jpserve/internal/cmd/importgrades"
	"github.com/jpserve/jpserve/internal/cmd/importjis"
	"github.com/jpserve/jpserve/internal/cmd/importkanji"
	"github.com/jpserve/jpserve/internal/cmd/importlatin"
	"github.com/jpserve/jpserve/internal/cmd/importlexicon"
	"github.com/jpserve/jpserve/internal/cmd/score"
	"github.com/jpserve/jpserve/internal/cmd/trainaccent"
	"github.com/jpserve/jpserve/internal/cmd/trainguess"
	"github.com/jpserve/jpserve/internal/cmd/trainreading"
	"github.com/jpserve/jpserve/internal/cmd/trainspeakable"
)

type cli struct {
	All    all `cmd:"" help:"Remake every generated file of data/, in order."`
	Import struct {
		files.Sources
		JIS     importjis.Command     `cmd:"" name:"jis" help:"Write data/text/jisx0213.tsv, with the iconv of glibc."`
		Kanji   importkanji.Command   `cmd:"" help:"Write the tables of single kanji and the katakana words, in data/text."`
		Grades  importgrades.Command  `cmd:"" help:"Write data/text/kanji-grades.tsv."`
		Lexicon importlexicon.Command `cmd:"" help:"Write the entries, classes and matrix of data/lexicon."`
		Latin   importlatin.Command   `cmd:"" help:"Write the imported words and the letter model of data/latin."`
		Emoji   importemoji.Command   `cmd:"" help:"Write data/symbol/emoji.tsv, with the names as the converter reads them."`
	} `cmd:"" help:"Make tables from other projects' data."`
	Train struct {
		Guesses   trainguess.Command          `cmd:"" help:"Learn from the lexicon how to read and accent the words that it lacks."`
		Reading   trainreading.Command        `cmd:"" help:"Learn the reader's model: costs.bin, context.bin and usage.bin of data/lexicon."`
		Pruning   trainreading.PruningCommand `cmd:"" help:"Learn which words the lattice can do without."`
		Doubt     trainreading.DoubtCommand   `cmd:"" help:"Learn how likely a word is to be misread."`
		Compounds trainaccent.CompoundCommand `cmd:"" help:"Learn from the lexicon the accents of compound nouns."`
		Accent    trainaccent.Command         `cmd:"" help:"Learn data/accent.bin."`
		Speakable trainspeakable.Command      `cmd:"" help:"Learn data/safe-words.tsv, with mecab."`
	} `cmd:"" help:"Learn models from labelled sentences."`
	Disputes trainreading.DisputesCommand `cmd:"" help:"List the words of the unlabelled corpora that are worth labelling next."`
	Diff     diff.Command                 `cmd:"" help:"List the readings that differ between two builds, by word."`
	Score    score.Command                `cmd:"" help:"Measure accuracy on a labelled file."`
	Bench    bench.Command                `cmd:"" help:"Time jpserve against MeCab on a text file."`
}

func main() {
	log.SetFlags(log.Ltime) // some jobs take minutes
	var c cli
	command := kong.Parse(&c, kong.Name("maintain"), kong.Bind(&c.Import.Sources),
		kong.Description("Make the generated files of data/, and measure accuracy and speed."))
	if _, err := os.Stat(files.Data("lexicon")); err != nil && !slices.Contains([]string{"diff", "score", "bench"}, command.Args[0]) {
		command.Fatalf("run this in the root of the repository: %v", err)
	}
	command.FatalIfErrorf(command.Run())
}

type all struct {
	files.Sources
	Corpora string `arg:"" type:"existingdir" help:"The directory of the -train corpora and votes.tsv."`
}

// Run builds the program anew for each job, which needs the files of those before it embedded.
func (a *all) Run() error {
	sources := []string{"--naist", a.NAIST, "--unidic", a.UniDic, "--unidic-matrix", a.UniDicMatrix, "--sudachi", a.Sudachi, "--vectors", a.Vectors, "--unicode", a.Unicode, "--kanjidic", a.Kanjidic, "--cmudict", a.CMUdict}
	for _, job := range []string{"import jis", "import kanji", "import grades", "import lexicon", "import latin", "train guesses", "train reading", "train pruning", "train doubt", "train compounds", "train accent", "train speakable", "import emoji"} {
		log.Print("maintain ", job)
		args := sources
		if job == "train guesses" || job == "train compounds" {
			args = nil
		} else if strings.HasPrefix(job, "train") {
			args = []string{a.Corpora}
		}
		cmd := exec.Command("go", append(strings.Fields("run ./internal/cmd/maintain "+job), args...)...)
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		if err := cmd.Run(); err != nil {
			return fmt.Errorf("%s: %w", job, err)
		}
	}
	return nil
}
