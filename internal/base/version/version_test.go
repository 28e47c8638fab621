package version

import (
	"runtime/debug"
	"testing"
)

func TestDescribe(t *testing.T) {
	built := func(v string) *debug.BuildInfo { return &debug.BuildInfo{Main: debug.Module{Version: v}} }
	for _, tc := range []struct {
		release string
		info    *debug.BuildInfo
		want    string
	}{
		{"v2.0.0", built("v1.0.0"), "v2.0.0"},
		{"", built("v1.0.0"), "v1.0.0"},
		{"", built("(devel)"), "devel"},
		{"", nil, "devel"},
	} {
		if got := describe(tc.release, tc.info); got != tc.want {
			t.Errorf("describe(%q, %v) = %q, want %q", tc.release, tc.info, got, tc.want)
		}
	}
}
