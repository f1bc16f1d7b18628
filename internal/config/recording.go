package config

// Recording is the [recording] table.
type Recording struct{}

func defaultRecording() Recording { return Recording{} }

// Keep is the [keep] table.
type Keep struct{}

func defaultKeep() Keep { return Keep{} }

func (c *Config) checkRecording(*problems) {}
