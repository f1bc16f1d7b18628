package config

import (
	"net/netip"
	"regexp"
)

var (
	serverNamePattern = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,31}$`)
	originPattern     = regexp.MustCompile(`^https?://[a-z0-9.:\[\]-]+$`)
)

// Cluster is the [cluster] table. Without it a server runs alone.
type Cluster struct {
	Name    string `toml:"name"`
	Listen  string `toml:"listen"`
	URL     string `toml:"url"`
	Witness bool   `toml:"witness"`
	Steer   string `toml:"steer"`
}

func defaultCluster() Cluster { return Cluster{Steer: "redirect"} }

// Clustered reports whether the server is one of several.
func (c Config) Clustered() bool { return c.Cluster != defaultCluster() }

// PagesURL is where consoles reach this server.
func (c Config) PagesURL() string {
	switch {
	case c.Cluster.URL != "":
		return c.Cluster.URL
	case c.Web.Certificate != "":
		return "https://" + c.Web.Listen
	}
	return "http://" + c.Web.Listen
}

func (c *Config) checkCluster(p *problems) {
	if !c.Clustered() {
		return
	}
	if !serverNamePattern.MatchString(c.Cluster.Name) {
		p.add("cluster.name", "%q should be up to 32 small letters, digits and hyphens, such as \"east\"", c.Cluster.Name)
	}
	if !isOwnAddress(c.Cluster.Listen) {
		p.add("cluster.listen", "%q is not an address and port that the others can reach, such as \"192.0.2.11:8913\"", c.Cluster.Listen)
	}
	p.oneOf("cluster.steer", c.Cluster.Steer, "redirect", "refuse")
	p.optional("cluster.url", c.Cluster.URL, originPattern, "https://east.example.org:8911")
	if c.Cluster.URL == "" && !c.Cluster.Witness && !isOwnAddress(c.Web.Listen) {
		p.add("cluster.url", "it is needed, since web.listen does not say where consoles reach this server")
	}
}

func isOwnAddress(text string) bool {
	address, err := netip.ParseAddrPort(text)
	return err == nil && !address.Addr().IsUnspecified() && address.Port() != 0
}
