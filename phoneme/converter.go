// Package phoneme converts Japanese text to its pronunciation.
//
// The lexicon is embedded. The first [New] on a machine compiles it into a cache
// directory, which takes a few seconds; later ones map the cache. The built-in trie, which
// only [ModeLongest] and [Converter.Builtin] need, is compiled likewise on its first use.
package phoneme

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/read/userdict"
	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/jpnt"
)

// Config says how to set up a [Converter]. The zero value is the default.
type Config struct {
	// CacheDir holds the compiled lexicon. The default is jpserve in the user's
	// cache directory. If it cannot be written, the lexicon is kept in memory.
	CacheDir string
	// NoBuiltinTrie leaves the built-in trie out, so that [ModeLongest] has only
	// the tries of [Converter.With].
	NoBuiltinTrie bool
	// Logger is told when the lexicon is compiled or cannot be cached. It may be nil.
	Logger *slog.Logger
}

// Converter converts text. Goroutines may share it.
type Converter struct {
	*core
	// layers are the tries, the built-in one first; users is the rest of them.
	layers, users []*userdict.Layer
}

// core is what a converter shares with the views that With makes of it.
type core struct {
	dictionaries *builtin.Dictionaries
	store        userdict.Store
	analyzers    sync.Pool
	closed       atomic.Bool
}

// New returns a converter. Close it to release the lexicon.
func New(cfg Config) (*Converter, error) {
	if cfg.Logger == nil {
		cfg.Logger = slog.New(slog.DiscardHandler)
	}
	d, err := builtin.Open(cfg.CacheDir, cfg.Logger)
	if err != nil {
		return nil, err
	}
	c := &Converter{core: &core{dictionaries: d, store: userdict.Store{Lexicon: d.Lexicon, Dir: cfg.CacheDir, Sum: d.Sum, Log: cfg.Logger}}}
	if !cfg.NoBuiltinTrie {
		c.layers = []*userdict.Layer{{Builtin: d.Index, Source: speech.FromBuiltin}}
	}
	return c, nil
}

// Close releases the lexicon, for c and for every view of it. No conversion may be
// under way; later ones fail.
func (c *Converter) Close() error {
	if c.closed.Swap(true) {
		return nil
	}
	return c.dictionaries.Close()
}

// With returns a view of c with tries laid over its dictionaries; a later trie
// wins. The caller closes the tries once the view is out of use. The first
// conversion in [ModeContext] walks each trie once, so keep the view. For a trie of
// 1 MiB or more, the first in either mode maps an index from the cache instead, which it
// has to build if this content is new.
func (c *Converter) With(tries ...*jpnt.Trie) *Converter { return c.with(tries, c.store.NewLayer) }

// WithUncached is like With, but keeps nothing in the cache. It is for tries that will soon be replaced.
func (c *Converter) WithUncached(tries ...*jpnt.Trie) *Converter {
	return c.with(tries, userdict.NewUncachedLayer)
}

func (c *Converter) with(tries []*jpnt.Trie, newLayer func(*jpnt.Trie) *userdict.Layer) *Converter {
	view := *c
	view.layers = slices.Clip(c.layers)
	for _, t := range tries {
		view.layers = append(view.layers, newLayer(t))
	}
	view.users = view.layers[len(c.layers)-len(c.users):]
	return &view
}

// CacheDir returns [Config.CacheDir].
func (c *Converter) CacheDir() string { return c.store.Dir }

// Builtin returns the built-in trie, whose values are IPA, or nil if
// [Config.NoBuiltinTrie] was set. It belongs to c. It waits as [Converter.PrepareBuiltin] does.
func (c *Converter) Builtin() *jpnt.Trie {
	if !c.hasBuiltin() {
		return nil
	}
	trie, _ := c.dictionaries.Trie(context.Background()) // its source has been compiled before, for the lexicon
	return trie
}

// BuiltinKeys returns the number of keys of the built-in trie without compiling it, or
// zero if [Config.NoBuiltinTrie] was set.
func (c *Converter) BuiltinKeys() int {
	if !c.hasBuiltin() {
		return 0
	}
	return c.dictionaries.TrieKeys
}

// PrepareBuiltin returns once the built-in trie is ready. The first use on a machine takes a few seconds
// to compile it, during which [ModeContext] works as ever; if ctx is done first, compiling goes on.
func (c *Converter) PrepareBuiltin(ctx context.Context) (err error) {
	if c.hasBuiltin() {
		_, err = c.dictionaries.Index(ctx)
	}
	return err
}

func (c *Converter) hasBuiltin() bool { return len(c.layers) > len(c.users) }

// TextError reports text that is not valid UTF-8.
type TextError struct {
	Offset int // of the first bad byte
}

func (e *TextError) Error() string { return fmt.Sprintf("invalid UTF-8 at byte %d", e.Offset) }

// maxText keeps offsets within 32 bits, however much normalising lengthens a text.
const maxText = 64 << 20

var (
	errClosed  = errors.New("the converter is closed")
	errTooLong = fmt.Errorf("the text is longer than %d bytes: convert it in parts", maxText)
)

// Convert returns the pronunciation of text. It fails with an [*OptionError], a
// [*TextError], a [*MarkupError] or the error of ctx, or if text is over 64 MiB.
func (c *Converter) Convert(ctx context.Context, text string, opts Options) (Result, error) {
	var result Result
	err := c.Visit(ctx, text, opts, into(ctx, &result))
	return result, err
}

// Append adds to dst what Convert would return as [Result.Phonemes]. It is the
// faster of the two. On an error it returns dst as it was.
func (c *Converter) Append(ctx context.Context, dst []byte, text string, opts Options) ([]byte, error) {
	if err := c.check(text, opts); err != nil {
		return dst, err
	}
	j := c.newJob(opts)
	defer c.release(j)
	return j.run(ctx, dst, func() ([]byte, error) { return j.convertWhole(ctx, dst, text, opts, nil) })
}

// AppendLines is like Append on each line of text, and ends each answer with a line
// feed; one within an answer becomes a space. A line feed ends a line, and the last may
// lack it. On many lines it is faster than Append, as it works on several at once.
// The lines are those of one [Document].
func (c *Converter) AppendLines(ctx context.Context, dst []byte, text string, opts Options) ([]byte, error) {
	if err := c.check(strings.TrimSuffix(text, "\n"), opts); err != nil {
		return dst, err
	}
	if opts.marked() || opts.Sequential() {
		return c.appendMarkedLines(ctx, dst, text, opts)
	}
	j := c.newJob(opts)
	defer c.release(j)
	return j.run(ctx, dst, func() ([]byte, error) { return j.lines(ctx, dst, text) })
}

func (c *Converter) check(text string, opts Options) error {
	if c.closed.Load() {
		return errClosed
	}
	if err := checkText(text); err != nil {
		return err
	}
	return opts.Validate()
}

func checkText(text string) error {
	if len(text) > maxText {
		return errTooLong
	}
	if at := cjk.FirstInvalid(text); at >= 0 {
		return &TextError{at}
	}
	return nil
}

func (c *Converter) settings(opts Options) read.Options {
	s := read.Options{
		Layers: c.users, Hints: opts.Hints.mode(), Accent: accent.Apply,
		Doubt: opts.Detail, NameEmoji: opts.Emoji == EmojiName, AnyValue: opts.Format.notation() == render.IPA,
	}
	if opts.Mode == ModeLongest {
		s.Layers = c.layers
	}
	if opts.Overrides != nil && opts.Overrides.layer != nil {
		s.Layers = append(slices.Clip(s.Layers), opts.Overrides.layer)
	}
	return s
}

func (h Hints) mode() hint.Mode {
	switch h {
	case HintsAll:
		return hint.All
	case HintsOff:
		return hint.Off
	}
	return hint.Auto
}
