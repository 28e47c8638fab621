package openapi_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/jpserve/jpserve/openapi"
)

// prose is what a spec says to people alone.
var prose = []string{"info", "tags", "summary", "description", "example", "x-example", "x-examples"}

// facts flattens a spec to lines such as ".definitions.Word.required has start".
// The order of a list does not count.
func facts(t *testing.T, spec string) map[string]bool {
	found := map[string]bool{}
	var walk func(path string, v any)
	walk = func(path string, v any) {
		switch v := v.(type) {
		case map[string]any:
			for key, child := range v {
				if !slices.Contains(prose, key) {
					walk(path+"."+key, child)
				}
			}
		case []any:
			for _, item := range v {
				if parameter, ok := item.(map[string]any); ok && parameter["in"] != nil {
					walk(fmt.Sprint(path, ".", parameter["name"]), item)
				} else {
					found[fmt.Sprint(path, " has ", item)] = true
				}
			}
		default:
			found[fmt.Sprint(path, " is ", v)] = true
		}
	}
	var root any
	if err := json.Unmarshal([]byte(spec), &root); err != nil {
		t.Fatal(err)
	}
	walk("", root)
	return found
}

func TestReleasedSpecsStillHold(t *testing.T) {
	for _, release := range []string{"ec86df9", "7ce4b4b"} {
		t.Run(release, func(t *testing.T) { checkRelease(t, release) })
	}
}

func checkRelease(t *testing.T, release string) {
	record, err := os.ReadFile("testdata/" + release + ".json")
	if err != nil {
		t.Fatal(err)
	}
	released, current := facts(t, string(record)), facts(t, openapi.JSON())
	for _, fact := range slices.Sorted(maps.Keys(released)) {
		if !current[fact] {
			t.Errorf("no longer true: %s", fact)
		}
	}
	// What is added breaks a client only if a released request must now send it.
	demand := regexp.MustCompile(`^(\.paths\..*)\.(?:parameters\.\w+\.required is true$|security has )|^\.definitions\.Request\.required `)
	for fact := range current {
		m := demand.FindStringSubmatch(fact)
		if m != nil && !released[fact] && (m[1] == "" || released[m[1]+".produces has application/json"]) {
			t.Errorf("newly demanded: %s", fact)
		}
	}
}
