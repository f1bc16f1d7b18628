package cluster

import (
	"context"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"time"

	"github.com/hashicorp/raft"

	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/store"
)

// checkNew refuses a server that cannot begin as a member.
func checkNew(cfg config.Config) error {
	if !cfg.Clustered() {
		return errors.New("the configuration has no [cluster] table: give it name and listen")
	}
	if _, err := os.Stat(tokenFile(cfg)); !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("this server is in a cluster already: to start again, stop it and remove %s", folder(cfg))
	}
	if cfg.Cluster.Witness {
		return nil
	}
	// A server that is running alone would go on writing as if nothing had changed.
	listener, err := net.Listen("tcp", cfg.Web.Listen)
	if err != nil {
		return fmt.Errorf("stop the server first: %w", err)
	}
	return listener.Close()
}

func emptyFolder(cfg config.Config) error {
	return errors.Join(os.RemoveAll(folder(cfg)), os.MkdirAll(folder(cfg), 0o700))
}

// Init makes a server the first of a new cluster, with the records and accounts that it has. It gives the token.
func Init(ctx context.Context, cfg config.Config) (string, error) {
	if cfg.Cluster.Witness {
		return "", errors.New("a cluster begins on a call server, and the witness joins it")
	}
	if err := checkNew(cfg); err != nil {
		return "", err
	}
	if err := emptyFolder(cfg); err != nil {
		return "", err
	}
	db, err := store.Open(ctx, cfg.DataDir)
	if err != nil {
		return "", err
	}
	if err := errors.Join(db.Found(ctx, cfg.Cluster.Name), db.Close()); err != nil {
		return "", err
	}
	logs, err := openLogStore(cfg)
	if err != nil {
		return "", err
	}
	first := raft.Server{ID: raft.ServerID(cfg.Cluster.Name), Address: raft.ServerAddress(cfg.Cluster.Listen)}
	_, transport := raft.NewInmemTransport(first.Address)
	err = raft.BootstrapCluster(raftConfig(cfg), logs.file, logs.file, raft.NewInmemSnapshotStore(), transport, raft.Configuration{Servers: []raft.Server{first}})
	if err := errors.Join(err, logs.file.Close()); err != nil {
		return "", err
	}
	t := token{rand.Text(), cfg.Cluster.Listen}
	return t.String(), os.WriteFile(tokenFile(cfg), []byte(t.String()), 0o600)
}

// Join tries a token against the member that it names, and keeps it. The server becomes a member when it next starts.
func Join(ctx context.Context, cfg config.Config, text string) error {
	t, err := parseToken(text)
	if err == nil {
		err = checkNew(cfg)
	}
	if err != nil {
		return err
	}
	members, err := askAt[[]Member](ctx, t, "/members", nil)
	if err != nil {
		return err
	}
	for _, member := range members {
		if member.Name == cfg.Cluster.Name && member.Role != Unreachable {
			return fmt.Errorf("cluster.name: a running member is called %q already", member.Name)
		}
	}
	if !cfg.Cluster.Witness {
		db, err := store.Open(ctx, cfg.DataDir)
		if err != nil {
			return err
		}
		if err := errors.Join(db.Found(ctx, ""), db.Close()); err != nil {
			return err
		}
	}
	return errors.Join(emptyFolder(cfg), os.WriteFile(tokenFile(cfg), []byte(t.String()), 0o600))
}

func askAt[T any](ctx context.Context, t token, path string, value any) (answer T, err error) {
	c, err := newClient(t)
	if err != nil {
		return answer, err
	}
	defer c.transport.CloseIdleConnections()
	answer, err = ask[T](ctx, c, t.seed, path, value)
	if _, strange := errors.AsType[*tls.CertificateVerificationError](err); strange {
		err = errors.New("the token is not this cluster's")
	}
	if err != nil {
		err = fmt.Errorf("the member at %s: %w", t.seed, err)
	}
	return answer, err
}

// Token gives what another server joins with, by way of this one.
func Token(cfg config.Config) (string, error) {
	t, err := readToken(cfg)
	return token{t.secret, cfg.Cluster.Listen}.String(), err
}

func askOwn[T any](ctx context.Context, cfg config.Config, path string, value any) (answer T, err error) {
	t, err := readToken(cfg)
	if err != nil {
		return answer, err
	}
	return askAt[T](ctx, token{t.secret, cfg.Cluster.Listen}, path, value)
}

// List asks the running node of a configuration for its members.
func List(ctx context.Context, cfg config.Config) ([]Member, error) {
	return askOwn[[]Member](ctx, cfg, "/members", nil)
}

// Remove has the running node of a configuration take a stopped member out of the cluster.
func Remove(ctx context.Context, cfg config.Config, name string) error {
	_, err := askOwn[bool](ctx, cfg, "/membership", membership{Name: name})
	return err
}

// membership adds a member, or with no address removes one.
type membership struct {
	Name      string `json:"name"`
	Address   string `json:"address,omitempty"`
	Forwarded bool   `json:"forwarded,omitempty"`
}

// enlist asks to be made a member, until raft has heard from a leader.
func (n *Node) enlist(ctx context.Context) {
	for report := reporter("cannot join the cluster yet"); ctx.Err() == nil; clock.Sleep(ctx, silence) {
		members, known := n.log.members()
		if len(members) > 0 {
			return
		}
		if !known {
			continue
		}
		_, err := ask[bool](ctx, n.link.client, n.token.seed, "/membership", membership{Name: n.name, Address: n.config().Cluster.Listen})
		report(ctx, err)
	}
}

func (n *Node) changeMembership(ctx context.Context, change membership) (bool, error) {
	if n.log.leadingIn() == 0 {
		_, leader := n.log.leader()
		if leader == "" || change.Forwarded {
			return false, errors.New("the cluster has no quorum")
		}
		change.Forwarded = true
		return ask[bool](ctx, n.link.client, leader, "/membership", change)
	}
	if change.Address != "" {
		return true, n.log.do(func(s *raftSession) raft.Future {
			return s.AddVoter(raft.ServerID(change.Name), raft.ServerAddress(change.Address), 0, time.Second)
		})
	}
	for _, member := range n.Members() {
		switch {
		case member.Name != change.Name:
		case member.Role != Unreachable:
			return false, fmt.Errorf("%s is still running: stop it first", change.Name)
		default:
			return true, n.log.do(func(s *raftSession) raft.Future { return s.RemoveServer(raft.ServerID(change.Name), 0, time.Second) })
		}
	}
	return false, fmt.Errorf("no member is called %q", change.Name)
}
