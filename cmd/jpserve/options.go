package main

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/internal/option"
	"github.com/jpserve/jpserve/phoneme"
)

// optionFlags returns a flag for each option with one of these fields, or for all.
func optionFlags(fields ...string) kong.Plugins {
	var flags []reflect.StructField
	for _, c := range option.All {
		if fields != nil && !slices.Contains(fields, c.Field) {
			continue
		}
		help, kind := c.Help+": "+strings.Join(c.Values, ", "), reflect.TypeFor[string]()
		if c.IsNumber() {
			help, kind = c.Help, reflect.TypeFor[int]()
		}
		tag := fmt.Sprintf(`name:%q help:"%s."`, c.Flag(), help)
		if !c.Varies {
			tag += fmt.Sprintf(" default:%q", c.Default())
		}
		if c.Short != "" {
			tag += fmt.Sprintf(" short:%q", c.Short)
		}
		flags = append(flags, reflect.StructField{Name: c.Field, Type: kind, Tag: reflect.StructTag(tag)})
	}
	return kong.Plugins{reflect.New(reflect.StructOf(flags)).Interface()}
}

// optionsOf returns what the flags of optionFlags say.
func optionsOf(flags kong.Plugins) (options phoneme.Options) {
	fields := option.FieldsOf[phoneme.Options]()
	for i, c := range option.All {
		if flag := reflect.ValueOf(flags[0]).Elem().FieldByName(c.Field); flag.IsValid() {
			fields.Set(&options, i, fmt.Sprint(flag))
		}
	}
	return options
}
