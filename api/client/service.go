package client

import (
	"context"
	"iter"
	"net/url"

	"github.com/jpserve/jpserve/api/wire"
)

// Lookup returns the dictionary entry for key, and whether there is one.
func (c *Client) Lookup(ctx context.Context, key string) (wire.Entry, bool, error) {
	return c.lookupOne(ctx, key, wire.MatchExact)
}

// Longest returns the longest entry with which text starts, and whether there is one.
func (c *Client) Longest(ctx context.Context, text string) (wire.Entry, bool, error) {
	return c.lookupOne(ctx, text, wire.MatchLongest)
}

func (c *Client) lookupOne(ctx context.Context, key, match string) (wire.Entry, bool, error) {
	page, err := fetchJSON[wire.Entries](ctx, c, call{route: "lookup", query: url.Values{"key": {key}, "match": {match}}})
	if err != nil || len(page.Entries) == 0 {
		return wire.Entry{}, false, err
	}
	return page.Entries[0], true, nil
}

// Prefix yields the entries whose keys start with prefix, in order, fetching
// pages as they are needed. An error is the last thing yielded.
func (c *Client) Prefix(ctx context.Context, prefix string) iter.Seq2[wire.Entry, error] {
	return func(yield func(wire.Entry, error) bool) {
		query := url.Values{"key": {prefix}, "match": {wire.MatchPrefix}, "limit": {"1000"}}
		for {
			page, err := fetchJSON[wire.Entries](ctx, c, call{route: "lookup", query: query})
			if err != nil {
				yield(wire.Entry{}, err)
				return
			}
			for _, entry := range page.Entries {
				if !yield(entry, nil) {
					return
				}
			}
			if page.Next == "" {
				return
			}
			query.Set("after", page.Next)
		}
	}
}

// Info returns the service's version, options, dictionaries and limits.
func (c *Client) Info(ctx context.Context) (wire.Info, error) {
	return fetchJSON[wire.Info](ctx, c, call{route: "info"})
}

// Health returns nil if the service is running. It makes one attempt.
func (c *Client) Health(ctx context.Context) error {
	_, err := fetchJSON[wire.Status](ctx, c, call{route: "healthz", once: true})
	return err
}

// Ready returns nil if the service wants requests. It makes one attempt.
func (c *Client) Ready(ctx context.Context) error {
	_, err := fetchJSON[wire.Status](ctx, c, call{route: "readyz", once: true})
	return err
}

// Metrics returns the service's metrics in Prometheus's text format.
func (c *Client) Metrics(ctx context.Context) ([]byte, error) {
	return c.fetch(ctx, call{route: "metrics"})
}

// OpenAPI returns the service's spec, as JSON.
func (c *Client) OpenAPI(ctx context.Context) ([]byte, error) {
	return c.fetch(ctx, call{route: "openapi.json"})
}
