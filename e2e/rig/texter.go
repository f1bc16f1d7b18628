package rig

import "github.com/answerpoint/answerpoint/internal/training/sim"

// NG911 is for Options.Extra: a site that takes texts.
const NG911 = "[ng911]\ndomain = \"psap.example\"\nmsrp_listen = \"127.0.0.1:0\"\n"

// Text begins a conversation with the center.
func (s *Site) Text(spec sim.TextSpec) *sim.Texter {
	s.t.Helper()
	texter, err := s.exchange.Text(s.SIP, spec)
	Must(s.t, err)
	return texter
}
