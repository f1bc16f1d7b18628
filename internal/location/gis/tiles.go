package gis

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	maxTileBytes    = 1 << 20
	maxTileRequests = 16
	maxTileAddress  = 500
	tilePatience    = 3 * time.Second
)

// ErrNoTile means that there is no tile at that place and zoom.
var ErrNoTile = errors.New("no such tile")

// CheckTileAddress refuses an address whose tiles could come from more than one origin.
func CheckTileAddress(template string) error {
	const example = "as in http://tiles.example.org:8080/{z}/{x}/{y}.png"
	one, err := url.Parse(tileAddress(template, 1, 1, 1))
	other, otherErr := url.Parse(tileAddress(template, 2, 2, 2))
	switch {
	case len(template) > maxTileAddress:
		return faultf("The address can be at most %d characters long.", maxTileAddress)
	case err != nil || otherErr != nil || one.Hostname() == "" || one.Scheme != "http" && one.Scheme != "https":
		return faultf("The address must begin with http:// or https:// and name one server, %s.", example)
	case one.Host != other.Host:
		return faultf("{z}, {x} and {y} must come after the server's name, %s.", example)
	case one.User != nil || one.Fragment != "":
		return Fault("The address cannot hold a user name, a password or a #.")
	case !strings.Contains(template, "{z}") || !strings.Contains(template, "{x}") || !strings.Contains(template, "y}"),
		strings.ContainsAny(tileAddress(template, 1, 1, 1), "{}"):
		return faultf("The address needs {z}, {x} and {y}, and nothing else in braces, %s.", example)
	}
	return nil
}

func tileAddress(template string, z, x, y int) string {
	return strings.NewReplacer("{z}", strconv.Itoa(z), "{x}", strconv.Itoa(x), "{y}", strconv.Itoa(y), "{-y}", strconv.Itoa(1<<z-1-y)).Replace(template)
}

// Tiles fetches pictures from a tile server, on behalf of browsers that may talk only to us.
type Tiles struct{ client *http.Client }

// NewTiles makes a client that uses no proxy and follows no redirect.
func NewTiles() *Tiles {
	return &Tiles{&http.Client{
		Timeout:       tilePatience,
		Transport:     &http.Transport{MaxConnsPerHost: maxTileRequests, MaxIdleConnsPerHost: maxTileRequests, IdleConnTimeout: time.Minute},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// Fetch gives one tile and its media type. Only a PNG, JPEG or WebP picture is ever passed on.
func (t *Tiles) Fetch(ctx context.Context, template string, z, x, y int) (picture []byte, mediaType string, err error) {
	if template == "" || z < 0 || z > MaxZoom || min(x, y) < 0 || max(x, y) >= 1<<z {
		return nil, "", ErrNoTile
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, tileAddress(template, z, x, y), nil)
	if err != nil {
		return nil, "", errors.New("has an address that cannot be used")
	}
	// Go's errors hold the tile's address, which tells where a caller is, so they are not passed on.
	reply, err := t.client.Do(request)
	if err != nil {
		return nil, "", errors.New("does not answer")
	}
	defer reply.Body.Close()
	if reply.StatusCode == http.StatusNotFound || reply.StatusCode == http.StatusNoContent {
		return nil, "", ErrNoTile
	}
	if reply.StatusCode != http.StatusOK {
		return nil, "", fmt.Errorf("answers with HTTP status %d", reply.StatusCode)
	}
	picture, err = io.ReadAll(io.LimitReader(reply.Body, maxTileBytes+1))
	mediaType = http.DetectContentType(picture)
	switch {
	case err != nil:
		return nil, "", errors.New("stops in the middle of a tile")
	case len(picture) > maxTileBytes:
		return nil, "", errors.New("sends tiles larger than 1 MiB")
	case !slices.Contains([]string{"image/png", "image/jpeg", "image/webp"}, mediaType):
		return nil, "", errors.New("sends tiles that are not PNG, JPEG or WebP pictures")
	}
	return picture, mediaType, nil
}
