package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/internal/base/cache"
)

type serveCommand struct {
	Addr string `default:"127.0.0.1:8080" help:"Where to listen. :8080 is every interface."`
	dictionaryFlags
	UserDict string        `placeholder:"FILE" help:"Keep words that clients add, through VOICEVOX's routes or the page, in this file. It is the top layer."`
	Watch    time.Duration `default:"500ms" help:"How often to look for changes to the dictionaries; 0 is never. SIGHUP also reloads them."`

	TokenFile  string   `group:"Access" placeholder:"FILE" help:"Require the bearer token that this file holds. JPSERVE_TOKEN may hold the token instead."`
	CORSOrigin []string `group:"Access" name:"cors-origin" placeholder:"ORIGIN" help:"Let pages of this origin, or * for any, call the service. Repeatable."`

	MaxBody       size          `group:"Limits" default:"${max_body}" help:"Largest JSON body or query string."`
	MaxTexts      int           `group:"Limits" default:"${max_texts}" help:"Most texts in a batch."`
	MaxOverrides  int           `group:"Limits" default:"${max_overrides}" help:"Most overrides in a request."`
	MaxStream     size          `group:"Limits" default:"${max_stream}" help:"Largest text/plain body."`
	MaxLine       size          `group:"Limits" default:"${max_line}" help:"Longest line of a text/plain body."`
	MaxConcurrent int           `group:"Limits" default:"${max_concurrent}" help:"Most requests worked on at once. Others get a 503."`
	MaxWait       time.Duration `group:"Limits" default:"5s" help:"How long a text may wait for its turn before it gets a 503."`
	Timeout       time.Duration `group:"Limits" default:"30s" help:"How long a client may take over a request, or stall a stream."`

	DrainDelay   time.Duration `group:"Shutdown" default:"0s" help:"How long to go on accepting connections after SIGTERM, while /readyz fails."`
	DrainTimeout time.Duration `group:"Shutdown" default:"25s" help:"How long requests under way then have to finish."`

	LogLevel  slog.Level `group:"Logging" default:"info" help:"One of debug, info, warn, error."`
	LogFormat string     `group:"Logging" default:"text" enum:"text,json" help:"One of text, json."`
	AccessLog bool       `group:"Logging" help:"Log every request, not only those that fail."`
}

func limitDefaults() kong.Vars {
	l := api.DefaultLimits()
	return kong.Vars{
		"max_body": size(l.MaxBody).String(), "max_stream": size(l.MaxStream).String(), "max_line": size(l.MaxLine).String(),
		"max_texts": strconv.Itoa(l.MaxTexts), "max_overrides": strconv.Itoa(l.MaxOverrides), "max_concurrent": strconv.Itoa(l.MaxConcurrent),
	}
}

// Validate is called by kong, which makes its errors errors of usage.
func (c *serveCommand) Validate() error {
	if _, _, err := net.SplitHostPort(c.Addr); err != nil {
		return fmt.Errorf("--addr: %q is not of the form 127.0.0.1:8080 or :8080", c.Addr)
	}
	if min(c.MaxTexts, c.MaxOverrides, c.MaxConcurrent) < 1 || min(c.MaxWait, c.Timeout) <= 0 {
		return errors.New("--max-texts, --max-overrides, --max-concurrent, --max-wait and --timeout must be above zero")
	}
	if min(c.Watch, c.DrainDelay, c.DrainTimeout) < 0 {
		return errors.New("--watch, --drain-delay and --drain-timeout may not be negative")
	}
	return nil
}

func (c *serveCommand) Run(p process) error {
	log := c.logger(p.stderr)
	token, err := readToken(c.TokenFile)
	if err != nil {
		return err
	}
	reload := make(chan os.Signal, 1)
	signal.Notify(reload, syscall.SIGHUP)
	defer signal.Stop(reload)

	// Listening comes first: a port in use shows at once, and early requests wait.
	listener, err := net.Listen("tcp", c.Addr)
	if err != nil {
		return fmt.Errorf("%w (--addr)", err)
	}
	defer listener.Close()
	cache.UsePrivateCopies()
	converter, err := c.converter(log)
	if err != nil {
		return err
	}

	ctx, stop := signal.NotifyContext(p.ctx, syscall.SIGTERM, os.Interrupt)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	err = c.listen(ctx, listener, api.Config{
		Converter: converter, Tries: c.tries(), UserDict: c.UserDict, Watch: c.Watch, StallTimeout: c.Timeout, MaxWait: c.MaxWait,
		Token: token, CORSOrigins: c.CORSOrigin, Logger: log, AccessLog: c.AccessLog,
		Limits: wire.Limits{
			MaxBody: int64(c.MaxBody), MaxTexts: c.MaxTexts, MaxOverrides: c.MaxOverrides,
			MaxStream: int64(c.MaxStream), MaxLine: int(c.MaxLine), MaxConcurrent: c.MaxConcurrent,
		},
	}, reload)
	if err != nil {
		return err // the lexicon stays mapped, as a request may still be reading it
	}
	return converter.Close()
}

func (c *serveCommand) logger(w io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: c.LogLevel}
	if c.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(w, options))
	}
	return slog.New(slog.NewTextHandler(w, options))
}
