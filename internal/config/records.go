package config

// Records is the [records] table.
type Records struct{}

func defaultRecords() Records { return Records{} }

func (c *Config) checkRecords(*problems) {}
