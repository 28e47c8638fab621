package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
)

// tokenVariable is the environment variable that may hold the token. There is
// no flag for it: other users of a machine can read a command line.
const tokenVariable = "JPSERVE_TOKEN"

// readToken returns the bearer token from file, or if that is "" from the
// environment. A token that is meant but blank is an error, not an open service.
func readToken(file string) (string, error) {
	source, token := tokenVariable, os.Getenv(tokenVariable)
	switch {
	case file != "" && token != "":
		return "", errors.New("both " + tokenVariable + " and --token-file are set; choose one")
	case file != "":
		content, err := os.ReadFile(file)
		if err != nil {
			return "", fmt.Errorf("--token-file: %w", err)
		}
		source, token = file, strings.TrimPrefix(string(content), "\ufeff")
	case token == "":
		return "", nil
	}
	token = strings.TrimSpace(token)
	if token == "" || strings.ContainsFunc(token, func(r rune) bool { return r < ' ' || r > '~' }) {
		return "", fmt.Errorf("%s: the token must be one line of printable ASCII, and not empty", source)
	}
	return token, nil
}
