package api

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/api/wire"
)

// requireToken refuses requests without the bearer token, if there is one.
func requireToken(token string) func(http.Handler) http.Handler {
	// Digests are compared, so that the time taken does not even tell the length.
	want := sha256.Sum256([]byte(token))
	return func(next http.Handler) http.Handler {
		if token == "" {
			return next
		}
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			scheme, sent, _ := strings.Cut(r.Header.Get("Authorization"), " ")
			got := sha256.Sum256([]byte(strings.TrimSpace(sent)))
			challenge, cause := `Bearer realm="jpserve"`, `send "Bearer", a space and the token`
			if strings.EqualFold(scheme, "Bearer") {
				if subtle.ConstantTimeCompare(got[:], want[:]) == 1 {
					next.ServeHTTP(w, r)
					return
				}
				challenge, cause = challenge+`, error="invalid_token"`, "the token is wrong"
			}
			w.Header().Set("WWW-Authenticate", challenge)
			writeProblem(w, fieldProblem(http.StatusUnauthorized, wire.CodeUnauthorized, "Authorization", cause))
		})
	}
}

var crossOrigin http.CrossOriginProtection

// checkSameOrigin refuses a write that a browser makes for a page of another origin, even one that CORS lets read.
//
// A site can also pass for this origin by pointing its own name at this machine. Browsers then send no
// Sec-Fetch-Site, as the name has no certificate here. So, unless there is a token to stop such a page,
// one on plain HTTP must have been reached by its address, or as localhost.
func checkSameOrigin(r *http.Request, hasToken bool) error {
	if crossOrigin.Check(r) != nil {
		return fieldProblem(http.StatusForbidden, wire.CodeForbidden, "Origin", "a page of another origin may not change the dictionary")
	}
	isRead := r.Method == http.MethodGet || r.Method == http.MethodHead
	if isRead || hasToken || r.Header.Get("Origin") == "" || r.Header.Get("Sec-Fetch-Site") != "" {
		return nil
	}
	host := (&url.URL{Host: r.Host}).Hostname()
	if _, err := netip.ParseAddr(host); err != nil && host != "localhost" {
		return fieldProblem(http.StatusForbidden, wire.CodeForbidden, "Origin", "a page reached by a host's name needs HTTPS or a token to change the dictionary")
	}
	return nil
}

// parseOrigins puts origins in the form in which browsers send them.
func parseOrigins(origins []string) ([]string, error) {
	parsed := make([]string, len(origins))
	for i, origin := range origins {
		parsed[i] = strings.ToLower(strings.TrimSuffix(origin, "/"))
		if origin == "*" {
			continue
		}
		if u, err := url.Parse(parsed[i]); err != nil || u.Scheme+"://"+u.Host != parsed[i] || strings.Contains(u.Host, "*") {
			return nil, fmt.Errorf("CORS origin %q is neither * nor of the form https://example.org", origin)
		}
	}
	return parsed, nil
}

// cors lets the pages of the given origins call the service.
func cors(origins []string) func(http.Handler) http.Handler {
	everyone := slices.Contains(origins, "*")
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			h, origin := w.Header(), r.Header.Get("Origin")
			h.Add("Vary", "Origin")
			switch {
			case everyone:
				origin = "*"
			case !slices.Contains(origins, origin):
				next.ServeHTTP(w, r)
				return
			}
			h.Set("Access-Control-Allow-Origin", origin)
			if r.Method == http.MethodOptions && r.Header.Get("Access-Control-Request-Method") != "" {
				h.Set("Access-Control-Allow-Methods", "GET, HEAD, POST")
				h.Set("Access-Control-Allow-Headers", "Authorization, Content-Encoding, Content-Type")
				h.Set("Access-Control-Max-Age", "3600")
				w.WriteHeader(http.StatusNoContent)
				return
			}
			h.Set("Access-Control-Expose-Headers", "Retry-After, "+wire.HeaderFailedLines+", "+wire.HeaderFirstFailure)
			next.ServeHTTP(w, r)
		})
	}
}
