package calls

// ANIStatus says how far the calling number can be trusted.
type ANIStatus string

// The forms in which a calling number arrives.
const (
	ANIOK        ANIStatus = "ok"
	ANIFailed    ANIStatus = "failed"    // garbled or missing
	ANIESCO      ANIStatus = "esco"      // failed upstream; the last three digits name the end office
	ANIAnonymous ANIStatus = "anonymous" // dialed to the center's own number
)

// NoNumber stands for the calling number when there is none.
const NoNumber = "0000000000"

// ANI is the calling number as the network gave it.
type ANI struct {
	Number   string    `json:"ani"`  // ten digits
	Pseudo   string    `json:"pani"` // the ALI key of a wireless or VoIP call; it cannot be dialed
	Flashing bool      `json:"flashing"`
	Status   ANIStatus `json:"ani_status"`
}

// FailedANI is the number of a call whose spill was garbled or missing.
func FailedANI() ANI { return ANI{Number: NoNumber, Status: ANIFailed} }

// Key is the number that the ALI database is asked for.
func (a ANI) Key() string {
	if a.Pseudo != "" {
		return a.Pseudo
	}
	return a.Number
}
