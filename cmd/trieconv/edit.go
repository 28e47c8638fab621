package main

import (
	"fmt"

	"github.com/jpserve/jpserve/internal/dictionary"
	"github.com/jpserve/jpserve/jpnt"
)

type addCmd struct {
	File  string `arg:"" help:"A .trieff file."`
	Key   string `arg:"" help:"The key. Put -- before one that starts with a hyphen."`
	Value string `arg:"" optional:"" help:"Its value, stored as given. Without one, the key is a word marker."`
}

func (cmd *addCmd) Run(c *console) error {
	full, err := dictionary.Add(cmd.File, jpnt.Entry{Key: cmd.Key, Value: cmd.Value})
	if full != nil {
		c.say("rewrote %s to make room (%v)", cmd.File, full)
	}
	if err == nil {
		c.warnUnusable(dictionary.Check([]jpnt.Entry{{Key: cmd.Key, Value: cmd.Value}}))
	}
	return err
}

type deleteCmd struct {
	File string `arg:"" help:"A .trieff file."`
	Key  string `arg:"" help:"The key. Put -- before one that starts with a hyphen."`
}

func (cmd *deleteCmd) Run() error {
	found, err := dictionary.Delete(cmd.File, cmd.Key)
	if err == nil && !found {
		return fmt.Errorf("%s: %.40q not found", cmd.File, cmd.Key)
	}
	return err
}
