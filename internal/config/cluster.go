package config

// Cluster is the [cluster] table.
type Cluster struct{}

func defaultCluster() Cluster { return Cluster{} }

func (c *Config) checkCluster(*problems) {}
