package config

// Alarms is the [alarms] table.
type Alarms struct{}

func defaultAlarms() Alarms { return Alarms{} }

func (c *Config) checkAlarms(*problems) {}
