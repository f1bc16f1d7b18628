package store

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// ReadOnlyMessage is why a clustered server refuses to change a setting or an account.
const ReadOnlyMessage = "Settings and accounts can be changed only on the active server, and only while it has a quorum."

// sharedColumns reads the schema, so that a new table or column is replicated without being named.
// The tables left out are each server's own, or are made from the calls.
const sharedColumns = `SELECT t.name, c.name, c.type = 'BLOB', c.pk > 0 FROM pragma_table_list t, pragma_table_info(t.name) c
	WHERE t.schema = 'main' AND t.type = 'table' AND t.name NOT GLOB 'sqlite_*'
	AND t.name NOT IN ('goose_db_version', 'replica', 'outbox', 'strays', 'call_index', 'call_hours') ORDER BY t.name, c.cid`

type column struct {
	table, name string
	blob, key   bool
}

// schema is the columns of each replicated table.
type schema map[string][]column

func (s *Store) sharedSchema(ctx context.Context) (schema, error) {
	columns, err := list(ctx, s, func(row *sql.Rows) (c column, err error) {
		err = row.Scan(&c.table, &c.name, &c.blob, &c.key)
		return c, err
	}, sharedColumns)
	tables := schema{}
	for _, c := range columns {
		tables[c.table] = append(tables[c.table], c)
	}
	return tables, err
}

// triggers note each change of a row in the outbox, whichever process makes it.
func (tables schema) triggers() string {
	var text strings.Builder
	trigger := func(table, name, moment, when, body string) {
		fmt.Fprintf(&text, "CREATE TRIGGER replica_%s_%s %s ON %[1]s WHEN (SELECT %[4]s FROM replica) BEGIN %s; END;\n", table, name, moment, when, body)
	}
	for table, columns := range tables {
		var sameKey []string
		for _, c := range columns {
			if c.key {
				sameKey = append(sameKey, fmt.Sprintf("kept.%q = new.%[1]q", c.name))
			}
		}
		note := func(was, now string) string {
			return fmt.Sprintf("INSERT INTO outbox (name, was, now) SELECT '%s', %s, %s", table, was, now)
		}
		was, now, kept := image(columns, "old"), image(columns, "new"), image(columns, "kept")
		// REPLACE fires no trigger for the row that it removes.
		trigger(table, "replace", "BEFORE INSERT", "capturing", note(kept, kept)+" FROM "+table+" kept WHERE "+strings.Join(sameKey, " AND "))
		trigger(table, "insert", "AFTER INSERT", "capturing", note("NULL", now))
		trigger(table, "update", "AFTER UPDATE", "capturing", note(was, now))
		trigger(table, "delete", "AFTER DELETE", "capturing", note(was, "NULL"))
	}
	// An account's other columns may change as its owner signs in, which needs no quorum.
	for table, update := range map[string]string{"settings": "UPDATE", "legal_holds": "UPDATE", "users": "UPDATE OF role, password_hash, disabled"} {
		for index, change := range []string{"INSERT", "DELETE", update} {
			trigger(table, fmt.Sprint("guard", index), "BEFORE "+change, "capturing AND NOT writable", "SELECT raise(ABORT, '"+ReadOnlyMessage+"')")
		}
	}
	return text.String()
}

// image is the SQL for a row as a JSON object.
func image(columns []column, row string) string {
	var pairs []string
	for _, c := range columns {
		value := fmt.Sprintf("%s.%q", row, c.name)
		if c.blob {
			value = fmt.Sprintf("iif(%s IS NULL, NULL, hex(%[1]s))", value)
		} else {
			value = fmt.Sprintf("iif(typeof(%s) = 'text', %[1]s || '', %[1]s)", value) // text stays text, even if a JSON function made it
		}
		pairs = append(pairs, "'"+c.name+"', "+value)
	}
	return "json_object(" + strings.Join(pairs, ", ") + ")"
}

func dropTriggers(ctx context.Context, tx *sql.Tx) error {
	var drops string
	err := tx.QueryRowContext(ctx, `SELECT coalesce(group_concat('DROP TRIGGER ' || name, ';'), 'SELECT 1')
		FROM sqlite_schema WHERE type = 'trigger' AND name GLOB 'replica_*'`).Scan(&drops)
	if err == nil {
		_, err = tx.ExecContext(ctx, drops)
	}
	return err
}

// Change is a row as it now stands, or as it stood before it went.
type Change struct {
	Table string          `json:"table"`
	Row   json.RawMessage `json:"row"`
	Gone  bool            `json:"gone,omitempty"`
}

// changeOf is the change that leads from one image of a row to another. Either may be nil.
func changeOf(table string, from, to []byte) Change {
	if to == nil {
		return Change{table, from, true}
	}
	return Change{table, to, false}
}

// trim leaves a row that has gone with only its key.
func (tables schema) trim(change Change) Change {
	var row map[string]json.RawMessage
	if !change.Gone || json.Unmarshal(change.Row, &row) != nil {
		return change
	}
	for _, c := range tables[change.Table] {
		if !c.key {
			delete(row, c.name)
		}
	}
	change.Row, _ = json.Marshal(row) // it was read from JSON
	return change
}

// apply uses the tables and columns that both releases know, so that servers can be upgraded in turn.
func (tables schema) apply(ctx context.Context, tx *sql.Tx, change Change) error {
	var row map[string]any
	decoder := json.NewDecoder(bytes.NewReader(change.Row))
	decoder.UseNumber()
	if err := decoder.Decode(&row); err != nil || tables[change.Table] == nil {
		return err
	}
	if data, _ := row["data"].(string); change.Table == "calls" && !change.Gone {
		call := &calls.Call{}
		if err := json.Unmarshal([]byte(data), call); err != nil {
			return err
		}
		return saveCall(ctx, tx, call)
	}
	var names, terms []string
	var values []any
	for _, c := range tables[change.Table] {
		if value, known := row[c.name]; known && (c.key || !change.Gone) {
			names, values = append(names, fmt.Sprintf("%q", c.name)), append(values, c.decode(value))
			terms = append(terms, fmt.Sprintf("%q = ?%d", c.name, len(values)))
		}
	}
	statement := "DELETE FROM " + change.Table + " WHERE " + strings.Join(terms, " AND ")
	if !change.Gone {
		statement = fmt.Sprintf("INSERT INTO %s (%s) VALUES (%s) ON CONFLICT DO UPDATE SET %s",
			change.Table, strings.Join(names, ", "), strings.Join(slices.Repeat([]string{"?"}, len(names)), ", "), strings.Join(terms, ", "))
	}
	_, err := tx.ExecContext(context.WithoutCancel(ctx), statement, values...)
	return err
}

func (c column) decode(value any) any {
	switch value := value.(type) {
	case json.Number:
		if whole, err := value.Int64(); err == nil {
			return whole
		}
		return value.String()
	case string:
		if data, err := hex.DecodeString(value); c.blob && err == nil {
			return data
		}
	}
	return value
}
