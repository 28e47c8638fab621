package main

import (
	"cmp"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/internal/serve/coprocess"
	"github.com/jpserve/jpserve/phoneme"
)

// coprocessCommand is for the Python package alone, and is not in the help.
type coprocessCommand struct{ dictionaryFlags }

func (c *coprocessCommand) Run(p process) error {
	started := false
	err := c.withView(p, func(view *phoneme.Converter) error {
		started = true
		return coprocess.Server{Converter: view, AppendResult: api.AppendLine}.Serve(p.ctx, p.stdout, p.stdin)
	})
	if !started {
		return cmp.Or(coprocess.Refuse(p.stdout, err), errReported)
	}
	return err
}
