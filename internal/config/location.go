package config

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/port"
)

// Location holds the tables for ALI and for where it is sent on.
type Location struct {
	ALI []ALI `toml:"ali"`
}

// ALI is one [[ali]] table.
type ALI struct {
	Name             string   `toml:"name"`
	Links            []string `toml:"links"`
	Digits           int      `toml:"digits"`
	Format           string   `toml:"format"`
	HeartbeatSeconds int      `toml:"heartbeat_seconds"`
	FailuresToDown   int      `toml:"failures_to_down"`
}

func (c *Config) fillLocation() {
	for index := range c.ALI {
		database := &c.ALI[index]
		database.Name, database.Format = cmp.Or(database.Name, "main"), cmp.Or(database.Format, "30W")
		database.Digits = cmp.Or(database.Digits, 10)
		database.HeartbeatSeconds, database.FailuresToDown = cmp.Or(database.HeartbeatSeconds, 60), cmp.Or(database.FailuresToDown, 3)
	}
}

func (c *Config) checkLocation(p *problems) {
	seen := map[string]bool{}
	for _, database := range c.ALI {
		key := fmt.Sprintf("ali %q: ", database.Name)
		p.unique("ali.name", seen, database.Name)
		p.oneOf(key+"digits", strconv.Itoa(database.Digits), "8", "10")
		p.within(key+"heartbeat_seconds", database.HeartbeatSeconds, 1, 3600)
		p.within(key+"failures_to_down", database.FailuresToDown, 1, 100)
		if len(database.Links) < 1 || len(database.Links) > 2 {
			p.add(key+"links", "there must be one or two")
		}
		for _, link := range database.Links {
			_, err := port.Parse(link)
			p.note(key+"links", err)
		}
	}
}

func (c Config) lookupRules() calls.LookupRules { return calls.LookupRules{HasALI: len(c.ALI) > 0} }
