// Package sim is a telephone company in software: an exchange, an ALI host and a CAD system that
// talk to the server over real sockets, and an invented past. Only the demo, tests and benchmarks use it.
package sim
