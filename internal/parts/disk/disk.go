// Package disk measures the room on a disk.
package disk
