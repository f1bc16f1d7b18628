package gis

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
)

func TestATileAddressNamesOneOrigin(t *testing.T) {
	for address, good := range map[string]bool{
		"http://tiles.example.org:8080/{z}/{x}/{y}.png": true,
		"https://tiles.example.org/t?z={z}&x={x}&y={y}": true,
		"http://tiles.example.org/{z}/{x}/{-y}.jpg":     true,
		"http://tiles.example.org/{z}/{x}.png":          false,
		"http://tiles.example.org/{z}/{x}/{y}{r}.png":   false,
		"http://{s}.example.org/{z}/{x}/{y}.png":        false,
		"http://tiles{x}.example.org/{z}/{x}/{y}.png":   false,
		"http://tiles.example.org:80{z}/{x}/{y}.png":    false,
		"http://a:b@tiles.example.org/{z}/{x}/{y}.png":  false,
		"tiles.example.org/{z}/{x}/{y}.png":             false,
		"file:///tiles/{z}/{x}/{y}.png":                 false,
	} {
		if err := CheckTileAddress(address); (err == nil) != good {
			t.Errorf("%s: got %v", address, err)
		}
	}
}

func TestOnlyPicturesFromTheOneServerArePassedOn(t *testing.T) {
	const png = "\x89PNG\r\n\x1a\n"
	var strayed atomic.Bool
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { strayed.Store(true) }))
	defer other.Close()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/3/0/6":
			fmt.Fprint(w, png)
		case "/3/1/6":
			http.Redirect(w, r, other.URL, http.StatusFound)
		case "/3/2/6":
			w.Header().Set("Content-Type", "image/png")
			fmt.Fprint(w, "<html>")
		case "/3/3/6":
			fmt.Fprint(w, png, strings.Repeat("x", maxTileBytes))
		case "/3/4/6":
			http.NotFound(w, r)
		default:
			strayed.Store(true)
		}
	}))
	defer server.Close()
	tiles, address := NewTiles(), server.URL+"/{z}/{x}/{-y}"
	for x, want := range []string{"image/png", "status 302", "not PNG", "larger than", "no such tile"} {
		if _, mediaType, err := tiles.Fetch(t.Context(), address, 3, x, 1); !strings.Contains(fmt.Sprint(mediaType, err), want) {
			t.Errorf("tile %d: got %q, %v, want %q", x, mediaType, err, want)
		}
	}
	for _, place := range [][3]int{{-1, 0, 0}, {20, 0, 0}, {3, 8, 0}, {3, 0, -1}} {
		if _, _, err := tiles.Fetch(t.Context(), address, place[0], place[1], place[2]); !errors.Is(err, ErrNoTile) {
			t.Errorf("%v: got %v", place, err)
		}
	}
	if strayed.Load() {
		t.Error("something other than a tile was asked for")
	}
}
