// Package option declares the options of a conversion. Validation, the flag, its
// variable, the query parameter, the JSON field, /info and the page follow from [All].
// docs/maintainers/changing.md says how to add one.
package option

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// Choice is an option that takes one of a few values.
type Choice struct {
	Field  string   // in phoneme.Options and wire.Options; in lower case, the name everywhere else
	List   string   // the field of wire.Info that lists the values
	Short  string   // the one-letter flag, if any
	Help   string   // of the flag
	Values []string // the default first
	// Varies says that the default depends on another option, so that none is filled in.
	Varies bool
}

// All lists the options, in the order in which users see them.
var All = [...]Choice{
	{Field: "Format", List: "Formats", Short: "f", Help: "Notation of the phonemes", Values: render.Names()},
	{Field: "Mode", List: "Modes", Help: "How words are found", Values: []string{"context", "longest"}},
	{Field: "Hints", List: "Hints", Help: "Which brackets give a reading", Values: []string{"auto", "all", "off"}},
	{Field: "Emoji", List: "Emoji", Help: "What becomes of emoji", Values: []string{"unread", "name"}},
	{Field: "Markup", List: "Markups", Help: "How the text is marked up", Values: markup.Names()},
	{Field: "URLs", List: "URLs", Help: "How much of a web address is read; by default all in plain text, and otherwise the host", Values: []string{"read", "host", "skip"}, Varies: true},
}

// Name returns the name of the flag, the query parameter and the JSON field.
func (c Choice) Name() string { return strings.ToLower(c.Field) }

// Default returns the value that stands if none is given, or "" if that varies.
func (c Choice) Default() string {
	if c.Varies {
		return ""
	}
	return c.Values[0]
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
		if !ok || f.Type.Kind() != reflect.String {
			panic(fmt.Sprintf("option %s: add the field %s, of a string type, to %v", c.Name(), c.Field, t))
		}
		fields[i] = f.Index[0]
	}
	return &fields
}

// Get returns the value of option i in o.
func (f *Fields[T]) Get(o *T, i int) string { return reflect.ValueOf(o).Elem().Field(f[i]).String() }

// Set sets the value of option i in o.
func (f *Fields[T]) Set(o *T, i int, value string) {
	reflect.ValueOf(o).Elem().Field(f[i]).SetString(value)
}
