package web

import (
	"fmt"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/web/site"
)

// bodyPatience is how long a request's body may take to arrive. Uploads allow themselves more.
const bodyPatience = 15 * time.Second

// Guards are what every request passes before its route.
func Guards() []func(http.Handler) http.Handler {
	return []func(http.Handler) http.Handler{containFaults, secureHeaders, hurryBody, loopbackNamesOnly, http.NewCrossOriginProtection().Handler}
}

// containFaults logs no value that a panic was given, since it might quote a caller.
func containFaults(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		defer func() {
			fault := recover()
			if fault == nil {
				return
			}
			if fault == http.ErrAbortHandler { //nolint:errorlint // net/http compares it the same way
				panic(fault)
			}
			if _, harmless := fault.(runtime.Error); !harmless {
				fault = fmt.Sprintf("%T", fault)
			}
			slog.Error("fault in a page", "fault", fault, "stack", string(debug.Stack()))
			w.WriteHeader(http.StatusInternalServerError)
		}()
		next.ServeHTTP(w, r)
	})
}

const contentPolicy = "default-src 'self'; connect-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"

func secureHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store") // callers' data stays out of the browser's cache
		next.ServeHTTP(w, r)
	})
}

func hurryBody(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.ContentLength != 0 {
			site.AllowBody(w, bodyPatience)
		}
		next.ServeHTTP(w, r)
	})
}

// loopbackNamesOnly stops a foreign site that has pointed its name at this computer (DNS rebinding).
// Plain HTTP is served on loopback alone; with TLS the certificate does this job.
func loopbackNamesOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host := (&url.URL{Host: r.Host}).Hostname()
		if address, _ := netip.ParseAddr(host); r.TLS == nil && !address.IsLoopback() && !strings.EqualFold(host, "localhost") {
			http.Error(w, "Without TLS, this server answers only to localhost and loopback addresses.", http.StatusMisdirectedRequest)
			return
		}
		next.ServeHTTP(w, r)
	})
}
