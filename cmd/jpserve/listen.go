package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/internal/base/version"
)

const (
	headerTimeout = 10 * time.Second
	// idleTimeout is above that of common load balancers, so that they close first.
	idleTimeout = 120 * time.Second
	// lastCall is how long connections that are already open may still bring a
	// request after the listener has closed. Shutdown would drop it unanswered.
	lastCall = 250 * time.Millisecond
)

// listen serves on listener until ctx is done, then drains. It reads the dictionaries
// again at each signal on reload. If it returns nil, no request is running any more.
func (c *serveCommand) listen(ctx context.Context, listener net.Listener, config api.Config, reload <-chan os.Signal) error {
	defer listener.Close()
	handler, err := api.New(config)
	if err != nil {
		return err
	}
	defer handler.Close()

	log, timeout := config.Logger, config.StallTimeout
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: min(headerTimeout, timeout),
		ReadTimeout:       timeout, // streams set their own, for each read and write
		WriteTimeout:      2 * timeout,
		IdleTimeout:       idleTimeout,
		// Well above the limit on a query, so that the handler can name that limit.
		MaxHeaderBytes: 4*int(config.Limits.MaxBody) + http.DefaultMaxHeaderBytes,
		ErrorLog:       slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	stopped := make(chan error, 1)
	go func() { stopped <- server.Serve(listener) }()
	log.Info("listening", "url", "http://"+listener.Addr().String()+"/", "version", version.String())
	if config.Token == "" && !isLoopback(listener.Addr()) {
		log.Warn("open to the network without a token; set JPSERVE_TOKEN or --token-file", "addr", listener.Addr().String())
	}

	go func() {
		for {
			select {
			case <-reload:
				log.Info("reloading the dictionaries")
				handler.Reload()
			case <-ctx.Done():
				return
			}
		}
	}()
	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
	}

	log.Info("draining", "delay", c.DrainDelay, "timeout", c.DrainTimeout)
	handler.Drain()
	time.Sleep(c.DrainDelay)
	listener.Close()
	if err := <-stopped; !errors.Is(err, net.ErrClosed) {
		log.Warn("accepting connections failed", "error", err)
	}
	time.Sleep(lastCall)
	if err := shutDown(server, c.DrainTimeout); err != nil {
		return err
	}
	log.Info("stopped")
	return nil
}

func shutDown(server *http.Server, timeout time.Duration) error {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	err := server.Shutdown(ctx)
	if errors.Is(err, context.DeadlineExceeded) {
		server.Close()
		return fmt.Errorf("requests were still running after %v (--drain-timeout), and were cut off", timeout)
	}
	return err
}

func isLoopback(addr net.Addr) bool {
	tcp, ok := addr.(*net.TCPAddr)
	return ok && tcp.IP.IsLoopback()
}
