package site

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"net/http"
	"net/netip"
	"strconv"
	"strings"
	"time"
)

// MaxRequest bounds a JSON request, a plain form and a console's message.
const MaxRequest = 64 << 10

func isAPI(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/api/") }

// ReadJSON reads a request's body, which may be empty.
func ReadJSON(w http.ResponseWriter, r *http.Request, into any) error {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, MaxRequest))
	if err != nil || len(body) == 0 {
		return Unreadable("body", err)
	}
	return DecodeJSON(body, into)
}

// DecodeJSON reads a JSON object, and says what is wrong with one that is unfit.
func DecodeJSON(data []byte, into any) error {
	err := json.Unmarshal(data, into)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mismatch.Field != "" {
		return BadInput("The field %q cannot be a JSON %s.", mismatch.Field, mismatch.Value)
	}
	if err != nil {
		return BadInput("The body is not a JSON object.")
	}
	return nil
}

// ReadForm parses a plain form.
func ReadForm(w http.ResponseWriter, r *http.Request) error {
	r.Body = http.MaxBytesReader(w, r.Body, MaxRequest)
	return Unreadable("form", r.ParseForm())
}

// Unreadable blames a body that broke off on its sender, and so keeps it out of the log.
func Unreadable(what string, err error) error {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); err != nil && !tooLarge {
		return BadInput("The %s could not be read.", what)
	}
	return err
}

// AllowBody sets how long the rest of a request's body may take.
func AllowBody(w http.ResponseWriter, patience time.Duration) {
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(patience)) // it fails only on a closed connection
}

// AddressIn drops the port of a connection's far end. No forwarding header is ever believed.
func AddressIn(remote string) netip.Addr {
	address, _ := netip.ParseAddrPort(remote)
	return address.Addr().Unmap()
}

// PageLength is how many rows a page of a list has.
const PageLength = 100

// Before reads where a page of a newest-first list begins.
func Before(r *http.Request) int64 {
	if mark, err := strconv.ParseInt(r.URL.Query().Get("before"), 10, 64); err == nil {
		return mark
	}
	return math.MaxInt64
}

// Form reads a plain form before its handler runs.
func (s *Site) Form(handle http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := ReadForm(w, r); err != nil {
			s.Fail(w, r, err)
			return
		}
		handle(w, r)
	}
}
