package settings

// Map holds the documents about the map.
type Map struct{}

func (s *Settings) defineMap() {}
