// Command openapi3 converts the spec that swag writes, in OpenAPI 2, to OpenAPI 3.
// `go generate ./openapi` runs it.
package main

import (
	"context"
	"encoding/json"
	"log"
	"os"
	"strings"

	"github.com/getkin/kin-openapi/openapi2"
	"github.com/getkin/kin-openapi/openapi2conv"
	"github.com/getkin/kin-openapi/openapi3"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: openapi3 SWAGGER.json OUT.json")
	}
	if err := convert(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func convert(from, to string) error {
	source, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	var v2 openapi2.T
	if err := json.Unmarshal(source, &v2); err != nil {
		return err
	}
	spec, err := openapi2conv.ToV3(&v2)
	if err != nil {
		return err
	}
	refine(spec)
	if err := spec.Validate(context.Background()); err != nil {
		return err
	}
	out, err := json.MarshalIndent(spec, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(to, append(out, '\n'), 0o644)
}

// refine says what OpenAPI 2 could not.
func refine(spec *openapi3.T) {
	spec.Servers = openapi3.Servers{{URL: "."}} // wherever the spec is served from
	for _, scheme := range spec.Components.SecuritySchemes {
		scheme.Value = &openapi3.SecurityScheme{Type: "http", Scheme: "bearer", Description: "Needed only if the service was given a token."}
	}
	// Generators take a property with a default for one that is always there, and would demand it of every request.
	for _, property := range spec.Components.Schemas["Request"].Value.Properties {
		property.Value.Default = nil
	}
	for _, path := range spec.Paths.Map() {
		for _, operation := range path.Operations() {
			if body := operation.RequestBody; body != nil {
				refineContent(body.Value.Content, false)
			}
			for status, response := range operation.Responses.Map() {
				refineContent(response.Value.Content, !strings.HasPrefix(status, "2"))
			}
		}
	}
}

// refineContent keeps the media types that a success or a failure can have, where OpenAPI 2
// has one list for both, and one schema for JSON and for text.
func refineContent(content openapi3.Content, failure bool) {
	for mediaType := range content {
		switch {
		case failure != (mediaType == "application/problem+json"):
			delete(content, mediaType)
		case !failure && mediaType != "application/json":
			content[mediaType] = openapi3.NewMediaType().WithSchema(openapi3.NewStringSchema())
		}
	}
}
