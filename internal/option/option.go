// Package option declares the options of a conversion. Validation, the flag, its
// variable, the query parameter, the JSON field, /info and the page follow from [All].
// docs/maintainers/changing.md says how to add one.
package option

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// Option is a choice among Values or, if it has none, a whole number whose default is 0.
type Option struct {
	Field  string   // in phoneme.Options and wire.Options; every other name follows from it
	List   string   // the field of wire.Info that lists the values
	Short  string   // the one-letter flag, if any
	Help   string   // of the flag
	Values []string // the default first
	// Varies says that the default depends on another option, so that none is filled in.
	Varies bool
}

// All lists the options, in the order in which users see them.
var All = [...]Option{
	{Field: "Format", List: "Formats", Short: "f", Help: "Notation of the phonemes", Values: render.Names()},
	{Field: "Mode", List: "Modes", Help: "How words are found", Values: []string{"context", "longest"}},
	{Field: "Hints", List: "Hints", Help: "Which brackets give a reading", Values: []string{"auto", "all", "off"}},
	{Field: "Emoji", List: "Emoji", Help: "What becomes of emoji", Values: []string{"unread", "name"}},
	{Field: "Markup", List: "Markups", Help: "How the text is marked up", Values: markup.Names()},
	{Field: "URLs", List: "URLs", Help: "How much of a web address is read; by default all in plain text, and otherwise the host", Values: []string{"read", "host", "skip"}, Varies: true},
	{Field: "Known", List: "Known", Help: "The school grade whose kanji need no furigana", Values: []string{"none", "grade1", "grade2", "grade3", "grade4", "grade5", "grade6", "joyo"}},
	{Field: "Furigana", List: "Furigana", Help: "At which of its places a word gets furigana", Values: []string{"every", "first"}},
	{Field: "Split", List: "Splits", Help: "What gets an answer of its own, as soon as it has arrived", Values: []string{"line", "sentence"}},
	{Field: "MaxLength", Help: "Cut answers into chunks of at most so many characters; 0 is no limit"},
}

// words returns the words of o.Field in lower case, joined by separator.
func (o *Option) words(separator string) string {
	var name strings.Builder
	for i, r := range o.Field {
		if i > 0 && unicode.IsUpper(r) && unicode.IsLower(rune(o.Field[i-1])) {
			name.WriteString(separator)
		}
		name.WriteRune(unicode.ToLower(r))
	}
	return name.String()
}

// Name returns the name of the query parameter and the JSON field: max_length.
func (o *Option) Name() string { return o.words("_") }

// Flag returns the name of the flag: max-length.
func (o *Option) Flag() string { return o.words("-") }

// Label returns the name on the page: Max length.
func (o *Option) Label() string {
	if words := o.words(" "); strings.Contains(words, " ") {
		return o.Field[:1] + words[1:]
	}
	return o.Field
}

// IsNumber reports whether o takes a number.
func (o *Option) IsNumber() bool { return o.Values == nil }

// Default returns the value that stands if none is given, or "" if that varies.
func (o *Option) Default() string {
	switch {
	case o.Varies:
		return ""
	case o.IsNumber():
		return "0"
	}
	return o.Values[0]
}

// Accepts reports whether o may have a value. The empty one stands for the default.
func (o *Option) Accepts(value string) bool {
	if value == "" || !o.IsNumber() {
		return value == "" || slices.Contains(o.Values, value)
	}
	_, err := strconv.ParseUint(value, 10, 31)
	return err == nil
}

// Names returns the name of each option.
func Names() (names []string) {
	for _, c := range All {
		names = append(names, c.Name())
	}
	return names
}

// Values returns a copy of the values of the option that field holds.
func Values[T ~string](field string) (values []T) {
	for _, c := range All {
		if c.Field == field {
			for _, v := range c.Values {
				values = append(values, T(v))
			}
		}
	}
	return values
}

// Fields reaches the fields of the struct T by their options' places in [All].
type Fields[T any] [len(All)]int

// FieldsOf finds the field of each option in T. It is for initialising variables:
// if T lacks a field it panics, and so every test says what to add.
func FieldsOf[T any]() *Fields[T] {
	var fields Fields[T]
	t := reflect.TypeFor[T]()
	for i, c := range All {
		f, ok := t.FieldByName(c.Field)
		kind := reflect.String
		if c.IsNumber() {
			kind = reflect.Int
		}
		if !ok || f.Type.Kind() != kind {
			panic(fmt.Sprintf("option %s: add the field %s, of kind %v, to %v", c.Name(), c.Field, kind, t))
		}
		fields[i] = f.Index[0]
	}
	return &fields
}

// Get returns the value of option i in o as it is written, or "" if it is not set.
func (f *Fields[T]) Get(o *T, i int) string {
	switch field := reflect.ValueOf(o).Elem().Field(f[i]); {
	case !All[i].IsNumber():
		return field.String()
	case field.IsZero():
		return ""
	default:
		return strconv.FormatInt(field.Int(), 10)
	}
}

// Set sets the value of option i in o. It reports false for a number that is not
// accepted; a choice takes any value, and is checked with the others.
func (f *Fields[T]) Set(o *T, i int, value string) bool {
	field := reflect.ValueOf(o).Elem().Field(f[i])
	if !All[i].IsNumber() {
		field.SetString(value)
		return true
	}
	n, _ := strconv.Atoi(value)
	field.SetInt(int64(n))
	return All[i].Accepts(value)
}
