package trunk

// Reclaim re-INVITEs every answered leg, which a server on the other side of a split may have drawn to itself.
func (s *Server) Reclaim() {
	for _, leg := range s.agent.Legs() {
		leg.Reclaim()
	}
}
