// Package sim is a telephone company in software: an exchange and an ALI host
// that talk to the server over real sockets. Only the demo and tests use it.
package sim
