package api_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/option"
)

// Go and swag need some things written out, which cannot follow from option.All.
func TestOptionsAreWrittenOut(t *testing.T) {
	source, err := os.ReadFile("../phoneme/options.go")
	if err != nil {
		t.Fatal(err)
	}
	constants := strings.Join(strings.Fields(string(source)), " ")
	for _, c := range option.All {
		for _, value := range c.Values {
			if want := fmt.Sprintf("%s = %q", c.Field, value); !strings.Contains(constants, want) {
				t.Errorf("phoneme/options.go: add a constant of the form %s... %s", c.Field, want)
			}
		}
		if _, ok := reflect.TypeFor[wire.Info]().FieldByName(c.List); !ok && !c.IsNumber() {
			t.Errorf("wire.Info: add %s []string `json:%q validate:\"required\"`", c.List, strings.ToLower(c.List))
		}
		field, _ := reflect.TypeFor[wire.Options]().FieldByName(c.Field)
		want := fmt.Sprintf(`json:"%s,omitempty" enums:%q default:%q`, c.Name(), strings.Join(c.Values, ","), c.Default())
		if c.IsNumber() {
			want = fmt.Sprintf(`json:"%s,omitempty" minimum:"0" default:"0"`, c.Name())
		}
		if want = strings.TrimSuffix(want, ` default:""`); string(field.Tag) != want {
			t.Errorf("wire.Options.%s: make the tag `%s`", c.Field, want)
		}
		if p := spec().Components.Schemas["Request"].Value.Properties[c.Name()]; p == nil || fmt.Sprint(p.Value.Enum) != fmt.Sprint(c.Values) {
			t.Errorf("the spec's %s is stale: run go generate ./openapi", c.Name())
		}
	}
}

func TestEveryOptionReachesEveryDoor(t *testing.T) {
	s := start(t, api.Config{})
	info, page := decode[map[string]json.RawMessage](t, s.get("/info")), s.get("/").body
	for _, c := range option.All {
		name := c.Name()
		if want, _ := json.Marshal(c.Values); !c.IsNumber() && string(info[strings.ToLower(c.List)]) != string(want) {
			t.Errorf("/info does not list %s for %s", want, name)
		}
		control := `<select id="` + name + `"><option>` + cmp.Or(c.Default(), "auto") + "<"
		if c.IsNumber() {
			control = `<input id="` + name + `"`
		}
		if !strings.Contains(page, control) {
			t.Errorf("the page has no menu for %s", name)
		}
		for method, operation := range spec().Paths.Value("/phonemes").Operations() {
			if p := operation.Parameters.GetByInAndName("query", name); p == nil || fmt.Sprint(p.Schema.Value.Enum) != fmt.Sprint(c.Values) {
				t.Errorf("the spec's %s parameter of %s is stale: run go generate ./openapi", name, method)
			}
		}
		for _, r := range []reply{s.get("/phonemes?text=a&" + name + "=x"), s.do("POST", "/phonemes", `{"text": "a", "`+name+`": "x"}`)} {
			var p wire.Problem
			if err := json.Unmarshal([]byte(r.body), &p); err != nil || p.Field != name || !slices.Equal(p.Accepted, c.Values) {
				t.Errorf("%s=x: got %s", name, r.body)
			}
		}
	}
}
