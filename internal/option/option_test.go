package option

import "testing"

func TestNamesFollowFromTheField(t *testing.T) {
	for field, want := range map[string][3]string{
		"Format":    {"format", "format", "Format"},
		"URLs":      {"urls", "urls", "URLs"},
		"MaxLength": {"max_length", "max-length", "Max length"},
	} {
		if o := (Option{Field: field}); [3]string{o.Name(), o.Flag(), o.Label()} != want {
			t.Errorf("%s: got %s, %s, %s, want %v", field, o.Name(), o.Flag(), o.Label(), want)
		}
	}
}

func TestAccepts(t *testing.T) {
	choice, number := &Option{Values: []string{"on", "off"}}, &Option{}
	for _, c := range []struct {
		option *Option
		value  string
		want   bool
	}{
		{choice, "", true}, {choice, "off", true}, {choice, "1", false},
		{number, "", true}, {number, "510", true}, {number, "-1", false}, {number, "1.5", false}, {number, "2147483648", false},
	} {
		if got := c.option.Accepts(c.value); got != c.want {
			t.Errorf("%v accepts %q: got %v", c.option.Values, c.value, got)
		}
	}
}
