package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"slices"
	"sync"
)

// shipmentBytes is where a backlog is cut, so that no record holds up the cluster for long.
const shipmentBytes = 128 << 10

// Activation is a server being made the active one. A later one has a greater Index. It is stored and published as "reign".
type Activation struct {
	Index  uint64 `json:"index"`
	Server string `json:"server"`
}

// Place is where a database stands in the cluster's log.
type Place struct {
	Applied    uint64
	Activation Activation
	Epoch      string
}

// Shipment is the front of a server's outbox.
type Shipment struct {
	Activation uint64   `json:"reign"` // it is void if another has begun since
	Epoch      string   `json:"epoch,omitempty"`
	Through    int64    `json:"through,omitempty"`
	Changes    []Change `json:"changes,omitempty"`
}

// Replica is a database that is one of a cluster's copies. What is written to it takes effect at
// once and waits in an outbox, to be agreed on or else taken back. One goroutine may change it.
type Replica struct {
	*Store
	Place  Place
	tables schema

	preparing sync.Mutex
	prepared  bool
}

// Found makes a database the first copy of a new cluster. With no server named, it only stands in until a copy has been fetched.
func (s *Store) Found(ctx context.Context, server string) error {
	_, err := s.writer.ExecContext(ctx, `DELETE FROM outbox; REPLACE INTO replica VALUES (1, 0, 0, ?, ?, 1, 0)`, server, rand.Text())
	return err
}

// Replica gives ErrNotFound if the database is no copy of a cluster's. It opens on a disk that takes no writes too.
func (s *Store) Replica(ctx context.Context) (*Replica, error) {
	r := &Replica{Store: s}
	err := s.readers.QueryRowContext(ctx, `SELECT applied, reign, active, epoch FROM replica`).
		Scan(&r.Place.Applied, &r.Place.Activation.Index, &r.Place.Activation.Server, &r.Place.Epoch)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, ErrNotFound
	}
	if err == nil {
		r.tables, err = s.sharedSchema(ctx)
	}
	if err != nil {
		return nil, err
	}
	if err := r.Prepare(ctx); err != nil && (!ofTheDisk(err) || Damaged(err)) {
		return nil, err
	}
	return r, nil
}

// Prepare must have succeeded before a write that is to be shipped. It makes settings read-only until SetWritable.
// Once it has succeeded it does nothing.
func (r *Replica) Prepare(ctx context.Context) error {
	r.preparing.Lock()
	defer r.preparing.Unlock()
	if r.prepared {
		return nil
	}
	err := r.write(ctx, func(tx *sql.Tx) error {
		if err := dropTriggers(ctx, tx); err != nil {
			return err
		}
		// The outbox's numbers leap ahead, so that none is used again which a power cut took after it was shipped.
		_, err := tx.ExecContext(ctx, r.tables.triggers()+`UPDATE replica SET writable = 0;
			INSERT INTO outbox (id, name) SELECT coalesce(max(seq), 0) + 1000000000, '' FROM sqlite_sequence WHERE name = 'outbox';
			DELETE FROM outbox WHERE name = ''`)
		return err
	})
	r.prepared = err == nil
	return err
}

// StandAlone makes a cluster's copy an ordinary database. Any other is not written to.
func (s *Store) StandAlone(ctx context.Context) error {
	var clustered bool
	if err := s.readers.QueryRowContext(ctx, `SELECT count(*) FROM replica`).Scan(&clustered); err != nil || !clustered {
		return err
	}
	return s.write(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `DELETE FROM replica; DELETE FROM outbox`)
		return errors.Join(err, dropTriggers(ctx, tx))
	})
}

// SetWritable allows or forbids changes to settings, accounts and legal holds, in every process.
func (r *Replica) SetWritable(ctx context.Context, writable bool) error {
	return r.write(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `UPDATE replica SET writable = ?`, writable)
		return err
	})
}

// Unshipped reports whether the outbox holds anything.
func (r *Replica) Unshipped(ctx context.Context) (some bool, err error) {
	err = r.urgent.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM outbox)`).Scan(&some)
	return some, err
}

// Holds reports whether a shipment is still in this outbox. One of its own is not if a power cut has taken it.
func (r *Replica) Holds(ctx context.Context, shipment Shipment) (held bool, err error) {
	if shipment.Epoch == r.Place.Epoch {
		err = r.urgent.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM outbox WHERE id = ?)`, shipment.Through).Scan(&held)
	}
	return held, err
}

// NextShipment reads the front of the outbox, and reports whether that is all of it.
func (r *Replica) NextShipment(ctx context.Context) (shipment Shipment, all bool, err error) {
	rows, err := r.urgent.QueryContext(ctx, `SELECT id, name, was, now FROM outbox ORDER BY id`)
	if err != nil {
		return shipment, false, err
	}
	defer rows.Close()
	shipment.Activation, shipment.Epoch = r.Place.Activation.Index, r.Place.Epoch
	for size, previous := 0, ""; rows.Next(); {
		var id int64
		var table string
		var was, now []byte
		if err := rows.Scan(&id, &table, &was, &now); err != nil {
			return shipment, false, err
		}
		// A batch's entries, seal, calls and checkpoint travel together, or a takeover could find half of them.
		midBatch := table == "journal" && previous == table || slices.Contains([]string{"journal_seal", "calls", "checkpoint"}, table)
		if size > shipmentBytes && !midBatch {
			return shipment, false, nil
		}
		if shipment.Through, previous = id, table; string(was) != string(now) {
			change := r.tables.trim(changeOf(table, was, now))
			shipment.Changes, size = append(shipment.Changes, change), size+len(change.Row)
		}
	}
	return shipment, true, rows.Err()
}

// Follow takes in the agreed shipments up to an index. Its own only leave the outbox. Before
// anyone else's, SetAside must have emptied that.
func (r *Replica) Follow(ctx context.Context, index uint64, activation Activation, shipments []Shipment) error {
	return r.move(ctx, Place{index, activation, r.Place.Epoch}, func(tx *sql.Tx) error {
		for _, shipment := range shipments {
			if shipment.Epoch == r.Place.Epoch {
				if _, err := tx.ExecContext(ctx, `DELETE FROM outbox WHERE id <= ?`, shipment.Through); err != nil {
					return err
				}
				continue
			}
			for _, change := range shipment.Changes {
				if err := r.tables.apply(ctx, tx, change); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// move runs a transaction whose changes stay out of the outbox.
func (r *Replica) move(ctx context.Context, to Place, work func(*sql.Tx) error) error {
	err := r.write(ctx, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `PRAGMA defer_foreign_keys = ON; UPDATE replica SET capturing = 0`); err != nil {
			return err
		}
		if err := work(tx); err != nil {
			return err
		}
		_, err := tx.ExecContext(ctx, `UPDATE replica SET capturing = 1, applied = ?, reign = ?, active = ?, epoch = ?`,
			to.Applied, to.Activation.Index, to.Activation.Server, to.Epoch)
		return err
	})
	if err == nil {
		r.Place = to
	}
	return err
}

// takeBack undoes all that is in the outbox, newest first, and then does more in the same transaction.
func (r *Replica) takeBack(ctx context.Context, more func(*sql.Tx) error) error {
	return r.move(ctx, Place{r.Place.Applied, r.Place.Activation, rand.Text()}, func(tx *sql.Tx) error {
		for {
			var table string
			var was, now []byte
			err := tx.QueryRowContext(ctx, `DELETE FROM outbox WHERE id = (SELECT max(id) FROM outbox) RETURNING name, was, now`).Scan(&table, &was, &now)
			if errors.Is(err, sql.ErrNoRows) {
				return more(tx)
			}
			if err == nil {
				err = r.tables.apply(ctx, tx, changeOf(table, now, was))
			}
			if err != nil {
				return err
			}
		}
	})
}
