// Package migrations embeds the SQL that shapes the database.
package migrations

import "embed"

// Files are the goose migrations. A released one is never edited.
//
//go:embed *.sql
var Files embed.FS
