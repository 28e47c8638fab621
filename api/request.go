package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/option"
)

var requestFields = slices.Concat([]string{"text", "texts"}, optionParams, []string{"overrides"})

// decodeRequest reads UTF-8 JSON over the defaults in options. It is stricter
// than encoding/json, which would guess at the case of a name, take null for an
// empty string, and replace half a surrogate pair.
func decodeRequest(body []byte, options wire.Options, limits wire.Limits) (wire.Request, error) {
	req := wire.Request{Options: options}
	fields, err := decodeObject(body)
	if err != nil {
		return req, err
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if err := decodeField(&req, name, fields[name], limits); err != nil {
			return req, err
		}
	}
	switch {
	case req.Text != nil && req.Texts != nil:
		return req, invalidField("texts", "send either text or texts, not both")
	case req.Text == nil && req.Texts == nil:
		return req, invalidField("text", "missing; send either text or texts")
	}
	return req, nil
}

func decodeObject(body []byte) (map[string]json.RawMessage, error) {
	const example = `send a JSON object such as {"text": "食べた"}, or lines as text/plain`
	if len(bytes.TrimSpace(body)) == 0 {
		return nil, malformed("the body is empty; " + example)
	}
	var fields map[string]json.RawMessage
	err := json.Unmarshal(body, &fields)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, malformed(fmt.Sprintf("malformed JSON at byte %d: %v; %s", syntax.Offset, syntax, example))
	}
	if fields == nil {
		return nil, malformed("the body is " + kindOf(bytes.TrimSpace(body)) + "; " + example)
	}
	return fields, nil
}

func decodeField(req *wire.Request, name string, raw json.RawMessage, limits wire.Limits) (err error) {
	if !slices.Contains(requestFields, name) {
		return accepting(invalidField(clip(name, 80), "unknown field"), requestFields)
	}
	if kindOf(raw) == "null" { // as if the field were absent
		return nil
	}
	if escape := loneSurrogate(raw); escape != "" {
		p := invalidField(name, escape+" is half of a surrogate pair")
		p.Code = wire.CodeInvalidText
		return p
	}
	switch name {
	case "text":
		err = decodeAs("a string", name, raw, &req.Text)
	case "texts":
		req.Texts, err = decodeStrings(name, raw, limits.MaxTexts, "--max-texts")
	case "known_words":
		req.KnownWords, err = decodeStrings(name, raw, int(limits.MaxBody), "--max-body")
	case "detail":
		err = decodeAs("a boolean", name, raw, &req.Detail)
	case "overrides":
		req.Overrides, err = decodeOverrides(raw, limits.MaxOverrides)
	default:
		err = decodeOption(&req.Options, slices.Index(optionParams, name), raw)
	}
	return err
}

// decodeOption sets option i of option.All.
func decodeOption(o *wire.Options, i int, raw json.RawMessage) (err error) {
	value := string(raw)
	if !option.All[i].IsNumber() {
		err = decodeAs("a string", optionParams[i], raw, &value)
	}
	if !wireFields.Set(o, i, value) {
		return notANumber(optionParams[i], clip(value, 80))
	}
	return err
}

// decodeStrings decodes an array of at most limit strings.
func decodeStrings(field string, raw json.RawMessage, limit int, flag string) ([]string, error) {
	var items []json.RawMessage
	if err := decodeAs("an array", field, raw, &items); err != nil {
		return nil, err
	}
	if len(items) > limit {
		return nil, overLimit(field, int64(limit), field, flag)
	}
	texts := make([]string, len(items))
	for i, item := range items {
		if err := decodeAs("a string", field+"["+strconv.Itoa(i)+"]", item, &texts[i]); err != nil {
			return nil, err
		}
	}
	return texts, nil
}

func decodeOverrides(raw json.RawMessage, limit int) (map[string]string, error) {
	var items map[string]json.RawMessage
	if err := decodeAs("an object", "overrides", raw, &items); err != nil {
		return nil, err
	}
	if len(items) > limit {
		return nil, overLimit("overrides", int64(limit), "overrides", "--max-overrides")
	}
	overrides := make(map[string]string, len(items))
	for _, surface := range slices.Sorted(maps.Keys(items)) {
		var value string
		if err := decodeAs("a string", "overrides["+quote(surface)+"]", items[surface], &value); err != nil {
			return nil, err
		}
		overrides[surface] = value
	}
	return overrides, nil
}

// decodeAs decodes valid JSON into dst, if it is of the wanted kind.
func decodeAs[T any](want, field string, raw json.RawMessage, dst *T) error {
	if got := kindOf(raw); got != want {
		return invalidField(field, "must be "+want+", not "+got)
	}
	return json.Unmarshal(raw, dst)
}

// kindOf names the type of a valid JSON value.
func kindOf(raw []byte) string {
	switch raw[0] {
	case '"':
		return "a string"
	case '[':
		return "an array"
	case '{':
		return "an object"
	case 't', 'f':
		return "a boolean"
	case 'n':
		return "null"
	}
	return "a number"
}

// loneSurrogate returns the first \u escape in valid JSON that is half of a pair, or "".
func loneSurrogate(raw []byte) string {
	const size = len(`\u0000`)
	unit := func(b []byte) rune {
		if len(b) < size || b[0] != '\\' || b[1] != 'u' {
			return 0
		}
		n, _ := strconv.ParseUint(string(b[2:size]), 16, 16)
		return rune(n)
	}
	for i := bytes.IndexByte(raw, '\\'); i >= 0; i = bytes.IndexByte(raw, '\\') {
		raw = raw[i:]
		switch first := unit(raw); {
		case !utf16.IsSurrogate(first):
			raw = raw[2:]
		case utf16.DecodeRune(first, unit(raw[size:])) == utf8.RuneError:
			return string(raw[:size])
		default:
			raw = raw[2*size:]
		}
	}
	return ""
}
