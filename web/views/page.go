// Package views renders the pages and the console's panels.
package views

import (
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Page is what the frame around every page needs.
type Page struct {
	Title    string
	Centre   string
	Path     string
	Actor    calls.Actor // zero before sign-in
	Training bool        // the demo's training page exists
}

// Link is an entry in the navigation.
type Link struct{ Label, Path string }

// Links lists the pages that the viewer may open, other than the console.
func (p Page) Links() []Link {
	var links []Link
	if p.Actor.User != "" {
		links = append(links, Link{"History", "/history"})
	}
	if p.Actor.Role == calls.Supervisor || p.Actor.Role == calls.Admin {
		links = append(links, Link{"Board", "/board"}, Link{"Reports", "/reports"}, Link{"ALI errors", "/ali-errors"},
			Link{"Alarms", "/alarms"}, Link{"Audit", "/logs/audit"}, Link{"Maintenance", "/logs/maintenance"})
	}
	if p.Actor.Role == calls.Admin {
		links = append(links, Link{"Settings", adminLinks[0].Path})
	}
	if p.Training {
		links = append(links, Link{"Training", "/training"})
	}
	return links
}

var adminLinks = []Link{
	{"Speed dials", "/admin/speed-dials"}, {"Service zones", "/admin/esns"}, {"TTY messages", "/admin/tty-messages"},
	{"Announcement", "/admin/announcement"}, {"ALI", "/admin/ali"}, {"ALI formats", "/admin/ali-formats"},
	{"Advisories", "/admin/advisories"}, {"Map", "/admin/map"}, {"Users", "/admin/users"},
}

// Home is the first page for someone with no position.
func (p Page) Home() string {
	if p.Actor.Role == calls.Admin {
		return adminLinks[0].Path
	}
	return "/board"
}

// within reports whether the page is a link's own, or lies under it.
func (p Page) within(link Link) bool {
	return p.Path == link.Path || strings.HasPrefix(p.Path, link.Path+"/")
}

// SignInForm is the state of the sign-in page.
type SignInForm struct {
	Floor    *calls.Floor
	Username string
	Position calls.Position
	Problem  string
	Hint     string
}

// suggested is the position that was chosen, or else the first free one.
func (f SignInForm) suggested() calls.Position {
	for _, position := range f.Floor.Rules().Positions {
		if f.Position == 0 && f.Floor.Desks[position] == nil {
			return position
		}
	}
	return f.Position
}
