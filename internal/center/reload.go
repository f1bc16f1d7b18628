package center

import (
	"errors"
	"maps"
	"reflect"
	"slices"

	"github.com/pelletier/go-toml/v2"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
)

// InForce is Config with whatever has been reloaded since the start.
func (c *Center) InForce() *config.Config { return c.inForce.Load() }

// Reload puts as much of a configuration in force as a running center can, and names the
// changed keys that need a restart. With an error it has changed nothing.
func (c *Center) Reload(file config.Config) (needRestart []string, err error) {
	if err := checkUsable(file); err != nil {
		return nil, err
	}
	next := *c.InForce()
	next.Calls, next.Positions, next.TrunkGroups = file.Calls, file.Positions, slices.Clone(file.TrunkGroups)
	next.SIP = file.SIP
	next.SIP.Listen, next.SIP.TLSListen = c.Config.SIP.Listen, c.Config.SIP.TLSListen
	if next.SIP.TLSListen != "" && file.SIP.Certificate == "" {
		next.SIP.Certificate, next.SIP.Key = c.InForce().SIP.Certificate, c.InForce().SIP.Key
	}
	if next.Web.Certificate != "" && file.Web.Certificate != "" {
		next.Web.Certificate, next.Web.Key = file.Web.Certificate, file.Web.Key
	}
	// An eight-digit ALI link turns area codes back into NPDs, and must agree with the trunks.
	eightDigits := false
	for _, database := range c.Config.ALI {
		eightDigits = eightDigits || database.Digits == 8
	}
	if !eightDigits {
		next.NPD = file.NPD
	}
	for index, group := range next.TrunkGroups {
		next.TrunkGroups[index].ALI = nil
		if was := slices.IndexFunc(c.Config.TrunkGroups, func(g config.TrunkGroup) bool { return g.Name == group.Name }); was >= 0 {
			next.TrunkGroups[index].ALI = c.Config.TrunkGroups[was].ALI
		}
	}
	options, err := trunkOptions(next)
	if err == nil {
		err = c.trunks.Reload(options)
	}
	if err != nil {
		return nil, err
	}
	c.inForce.Store(&next)
	return differences("", asTable(next), asTable(file)), c.Board.Do(calls.Reconfigure{Rules: next.Rules()})
}

func checkUsable(cfg config.Config) error {
	if len(cfg.TrunkGroups) == 0 || len(cfg.Positions) == 0 {
		return errors.New("the configuration needs at least one [[trunk_group]] and one [[position]]")
	}
	return nil
}

func asTable(cfg config.Config) (table map[string]any) {
	data, _ := toml.Marshal(cfg) // it was read from TOML
	_ = toml.Unmarshal(data, &table)
	return table
}

// differences names the keys under a path whose values differ.
func differences(path string, a, b any) (keys []string) {
	if reflect.DeepEqual(a, b) {
		return nil
	}
	switch a := a.(type) {
	case map[string]any:
		both, _ := b.(map[string]any)
		names := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(both))
		for _, name := range names {
			keys = append(keys, differences(path+"."+name, a[name], both[name])...)
		}
	case []any:
		if b, _ := b.([]any); len(a) == len(b) {
			for index := range a {
				keys = append(keys, differences(path, a[index], b[index])...)
			}
		}
	}
	if keys == nil && path != "" {
		return []string{path[1:]}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}
