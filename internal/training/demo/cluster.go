package demo

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"path/filepath"
	"sync"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/center"
	"github.com/answerpoint/answerpoint/internal/cluster"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/training/demo/views"
	"github.com/answerpoint/answerpoint/static"
	"github.com/answerpoint/answerpoint/web"
)

const formingPatience = time.Minute

var drills = map[string]cluster.Drill{"fail-disk": cluster.DiskDrill, "cut-trunks": cluster.TrunksDrill, "mend-server": cluster.NoDrill}

// servers are the demo's cluster: two call servers and a witness, each on ports of its own.
type servers struct {
	options web.Options
	members []*member
}

// member is a server that can be stopped and started.
type member struct {
	cfg config.Config

	mu        sync.Mutex
	node      *cluster.Node // nil while stopped
	stopPages func()
}

// freeAddress finds a loopback port that is free for both UDP and TCP.
func freeAddress() (string, error) {
	for {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return "", err
		}
		socket, taken := net.ListenPacket("udp", listener.Addr().String())
		if err := listener.Close(); taken == nil {
			return listener.Addr().String(), errors.Join(err, socket.Close())
		}
	}
}

// form starts the first server with the town's data, and has the others join it.
func (s *servers) form(ctx context.Context, cfg config.Config) (err error) {
	var token string
	for index, name := range []string{"east", "west", "witness"} {
		m := &member{cfg: cfg}
		m.cfg.DataDir, m.cfg.Cluster.Name, m.cfg.Cluster.Witness = filepath.Join(cfg.DataDir, name), name, name == "witness"
		m.cfg.Media.RTPPorts = fmt.Sprintf("%d-%d", 20000+index*3000, 22999+index*3000)
		for _, address := range []*string{&m.cfg.Web.Listen, &m.cfg.SIP.Listen, &m.cfg.Cluster.Listen} {
			if *address, err = freeAddress(); err != nil {
				return err
			}
		}
		if index == 0 {
			token, err = establish(ctx, m.cfg)
		} else {
			err = cluster.Join(ctx, m.cfg, token)
		}
		if err != nil {
			return err
		}
		s.members = append(s.members, m)
		if err := errors.Join(m.start(ctx, s.options), s.awaitMembers(ctx)); err != nil {
			return err
		}
	}
	return nil
}

// establish fills the first server's data folder, and gives the token that the others join with.
func establish(ctx context.Context, cfg config.Config) (token string, err error) {
	alone, err := startCenter(ctx, cfg)
	if err != nil {
		return "", err
	}
	if err := alone.Close(); err != nil {
		return "", err
	}
	return cluster.Init(ctx, cfg)
}

func (s *servers) awaitMembers(ctx context.Context) error {
	for began := time.Now(); time.Since(began) < formingPatience && ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		ready := 0
		if _, node := s.active(); node != nil {
			for _, member := range node.Members() {
				if member.Role != cluster.Unreachable && member.Role != cluster.CatchingUp {
					ready++
				}
			}
		}
		if ready == len(s.members) {
			return nil
		}
	}
	return errors.New("the demo's servers did not form a cluster")
}

func (m *member) start(ctx context.Context, options web.Options) (err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.node != nil {
		return nil
	}
	listener, _, err := web.Listen(m.cfg.Web.Listen, nil)
	if err != nil {
		return err
	}
	if m.node, err = cluster.Start(ctx, m.cfg); err != nil {
		return errors.Join(err, listener.Close())
	}
	ctx, m.stopPages = context.WithCancel(context.WithoutCancel(ctx))
	go web.Serve(ctx, listener, web.NewClustered(m.node, options)) //nolint:errcheck // it ends when the server is stopped
	return nil
}

// stop gives the others no warning, like a pulled plug.
func (m *member) stop() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	node := m.node
	if node == nil {
		return nil
	}
	m.node = nil
	m.stopPages()
	return node.Halt()
}

func (m *member) running() *cluster.Node {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.node
}

func (m *member) role() string {
	switch node := m.running(); {
	case node == nil:
		return "stopped"
	case m.cfg.Cluster.Witness:
		return "running"
	case node.Term() == nil:
		return "standby"
	case !node.Quorum():
		return "active, with no quorum"
	}
	return "active"
}

func (m *member) shown() views.Server {
	shown := views.Server{Name: m.cfg.Cluster.Name, Role: m.role(), Witness: m.cfg.Cluster.Witness}
	if node := m.running(); node != nil {
		shown.Broken = map[cluster.Drill]string{cluster.DiskDrill: "disk", cluster.TrunksDrill: "trunks"}[node.Drill()]
	}
	return shown
}

// active gives nil if no server is taking calls.
func (s *servers) active() (*member, *cluster.Node) {
	for _, m := range s.members {
		if node := m.running(); node != nil && node.Term() != nil {
			return m, node
		}
	}
	return nil, nil
}

func (s *servers) center() *center.Center {
	if _, node := s.active(); node != nil {
		if term := node.Term(); term != nil {
			return term.Center
		}
	}
	return nil
}

func (s *servers) carryOut(order trainingOrder) error {
	for _, m := range s.members {
		switch {
		case m.cfg.Cluster.Name != order.What:
		case order.Do == "stop-server":
			return m.stop()
		case order.Do == "start-server":
			return m.start(context.Background(), s.options)
		default:
			if node := m.running(); node != nil {
				node.SetDrill(drills[order.Do])
			}
			return nil
		}
	}
	return errors.New("there is no such server")
}

func (s *servers) close() {
	for _, m := range s.members {
		_ = m.stop() // the demo is over
	}
}

// lobby keeps the training page up whichever server is stopped, and sends everything else to a server that runs.
func (s *servers) lobby(training http.Handler) http.Handler {
	r := chi.NewRouter()
	r.Use(web.Guards()...)
	r.Mount("/training", training)
	r.Handle("/static/*", http.StripPrefix("/static/", http.FileServerFS(static.Files)))
	r.NotFound(func(w http.ResponseWriter, r *http.Request) {
		to, _ := s.active()
		for _, m := range s.members {
			if to == nil && m.running() != nil && !m.cfg.Cluster.Witness {
				to = m
			}
		}
		if to == nil {
			http.Error(w, "Both servers are stopped. Start one from the training page.", http.StatusServiceUnavailable)
			return
		}
		http.Redirect(w, r, to.cfg.PagesURL()+r.URL.RequestURI(), http.StatusTemporaryRedirect)
	})
	return r
}
