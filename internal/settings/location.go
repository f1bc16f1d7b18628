package settings

// Location holds the documents about ALI.
type Location struct{}

func (s *Settings) defineLocation() {}
