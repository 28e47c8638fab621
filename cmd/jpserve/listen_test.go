package main

import (
	"bytes"
	"context"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/phoneme"
)

func TestToken(t *testing.T) {
	file := func(content string) string {
		path := filepath.Join(t.TempDir(), "token")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for _, tc := range []struct{ variable, file, want, cause string }{
		{"", "", "", ""},
		{"sesame", "", "sesame", ""},
		{"", file("\ufeffsesame\r\n"), "sesame", ""},
		{" ", "", "", "not empty"},
		{"", file("one\ntwo\n"), "", "one line"},
		{"", "absent", "", "absent"},
		{"sesame", file("barley"), "", "both"},
	} {
		t.Setenv(tokenVariable, tc.variable)
		got, err := readToken(tc.file)
		if got != tc.want || (err == nil) != (tc.cause == "") || err != nil && !strings.Contains(err.Error(), tc.cause) {
			t.Errorf("%+v: got %q, %v", tc, got, err)
		}
	}
}

// disguised is a loopback listener that claims another address.
type disguised struct {
	net.Listener
	ip net.IP
}

func (d disguised) Addr() net.Addr { return &net.TCPAddr{IP: d.ip, Port: 8080} }

func TestWarnsWhenOpenWithoutAToken(t *testing.T) {
	converter, err := phoneme.New(phoneme.Config{})
	if err != nil {
		t.Fatal(err)
	}
	defer converter.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, tc := range []struct {
		ip    net.IP
		token string
		warns bool
	}{{net.IPv6loopback, "", false}, {net.IPv4zero, "sesame", false}, {net.IPv4zero, "", true}} {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		var log bytes.Buffer
		config := api.Config{Converter: converter, Token: tc.token, Logger: slog.New(slog.NewTextHandler(&log, nil))}
		err = new(serveCommand).listen(ctx, disguised{listener, tc.ip}, config, nil)
		if err != nil || strings.Contains(log.String(), "without a token") != tc.warns {
			t.Errorf("%+v: %v\n%s", tc, err, &log)
		}
	}
}
