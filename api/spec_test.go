package api_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/openapi"
)

// spec is the spec in OpenAPI 3, made strict: a field that it lacks is an error.
var spec = sync.OnceValue(func() *openapi3.T {
	v3, err := openapi3.NewLoader().LoadFromData([]byte(openapi.JSON3()))
	if err != nil {
		panic(err)
	}
	for _, schema := range v3.Components.Schemas {
		if schema.Value.AdditionalProperties.Schema == nil { // it is no map
			schema.Value.WithoutAdditionalProperties()
		}
	}
	return v3
})

// checkAgainstSpec checks a response of a documented operation.
func checkAgainstSpec(t *testing.T, method, route string, r reply) {
	t.Helper()
	if strings.HasPrefix(route, "/user_dict_word/") {
		route = "/user_dict_word/{word_uuid}"
	}
	item := spec().Paths.Value(route)
	if item == nil || item.Operations()[method] == nil {
		return
	}
	response := item.Operations()[method].Responses.Status(r.status)
	if response == nil {
		response = item.Operations()[method].Responses.Default()
	}
	if response == nil || r.status != http.StatusNoContent && response.Value.Content[r.mediaType()] == nil {
		t.Errorf("%s %s: the spec has no %d response of type %q", method, route, r.status, r.mediaType())
		return
	}
	for name := range response.Value.Headers {
		if r.header.Get(name) == "" {
			t.Errorf("%s %s: no %s header", method, route, name)
		}
	}
	if r.header.Get("Content-Encoding") != "" || r.mediaType() != wire.MediaJSON && r.mediaType() != wire.MediaProblem {
		return
	}
	var value any
	err := json.Unmarshal([]byte(r.body), &value)
	if err == nil {
		err = response.Value.Content[r.mediaType()].Schema.Value.VisitJSON(value)
	}
	if err != nil {
		t.Errorf("%s %s: the response does not fit the spec: %.600v", method, route, err)
	}
}

func TestSpecIsValidAndServed(t *testing.T) {
	if err := spec().Validate(t.Context()); err != nil {
		t.Error(err)
	}
	for route, want := range map[string]string{"/openapi.json": openapi.JSON(), "/openapi3.json": openapi.JSON3()} {
		if got := start(t, api.Config{}).get(route); got.body != want || got.mediaType() != wire.MediaJSON {
			t.Errorf("%s: got %s %.80s", route, got.mediaType(), got.body)
		}
	}
}

func TestSpecListsTheSourcesThatExist(t *testing.T) {
	var sources []string
	for s := speech.FromNothing; s <= speech.FromHint; s++ {
		sources = append(sources, s.String())
	}
	if got := spec().Components.Schemas["Word"].Value.Properties["source"].Value.Enum; fmt.Sprint(got) != fmt.Sprint(sources) {
		t.Errorf("the spec has %v: list %v in the tag of wire.Word.Source, and run go generate ./openapi", got, sources)
	}
}

func TestSpecAgreesOnWhichRoutesNeedTheToken(t *testing.T) {
	s := start(t, api.Config{Token: "sesame"})
	for route, item := range spec().Paths.Map() {
		for method, operation := range item.Operations() {
			want := http.StatusOK
			if operation.Security != nil {
				want = http.StatusUnauthorized
			}
			if got := s.do(method, route, "").status; got != want {
				t.Errorf("%s %s without a token: %d, want %d", method, route, got, want)
			}
		}
	}
}
