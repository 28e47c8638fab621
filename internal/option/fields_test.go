package option_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/option"
	"github.com/jpserve/jpserve/phoneme"
)

func TestEachOptionHasItsOwnField(t *testing.T) {
	fields := option.FieldsOf[phoneme.Options]()
	for i, o := range option.All {
		value := "510"
		if !o.IsNumber() {
			value = o.Values[len(o.Values)-1]
		}
		var options phoneme.Options
		if !fields.Set(&options, i, value) {
			t.Errorf("%s refuses %s", o.Name(), value)
		}
		for j, other := range option.All {
			if got := fields.Get(&options, j); i == j && got != value || i != j && got != "" {
				t.Errorf("with %s=%s, %s is %q", o.Name(), value, other.Name(), got)
			}
		}
	}
}

func TestAMissingFieldIsNamed(t *testing.T) {
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "add the field Mode") {
			t.Errorf("got %s", got)
		}
	}()
	option.FieldsOf[struct{ Format string }]()
}

func TestValuesAreACopy(t *testing.T) {
	option.Values[string]("Mode")[0] = "changed"
	if got := option.Values[phoneme.Mode]("Mode"); !slices.Equal(got, []phoneme.Mode{"context", "longest"}) {
		t.Errorf("got %v", got)
	}
}
