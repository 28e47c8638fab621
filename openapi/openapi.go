// Package openapi holds the description of the HTTP API, which swag generates
// from the comments in package api. Run `go generate ./openapi` after changing them.
package openapi

import _ "embed"

//go:generate go run github.com/swaggo/swag/cmd/swag@v1.16.6 init --quiet --dir ../api --generalInfo doc.go --exclude ../api/client --output . --outputTypes json
//go:generate go run ../internal/cmd/openapi3 swagger.json openapi3.json

//go:embed swagger.json
var spec string

//go:embed openapi3.json
var spec3 string

// JSON returns the spec, in OpenAPI 2.0.
func JSON() string { return spec }

// JSON3 returns the same spec in OpenAPI 3.0.
func JSON3() string { return spec3 }
