package calls

// ALIStatus is the outcome of asking the ALI database where a caller is.
type ALIStatus string

// The outcomes of an ALI request.
const (
	ALIPending  ALIStatus = "pending"
	ALIFound    ALIStatus = "found"
	ALINotFound ALIStatus = "not_found"
	ALIFailed   ALIStatus = "failed"
)

// ALI is a caller's location record. Only a found record has parsed fields.
type ALI struct {
	Status ALIStatus `json:"status"`
	Raw    string    `json:"raw"`             // TEXT as received, one rune (Latin-1) for each byte
	Type   string    `json:"type,omitempty"`  // the response's TYPE digit
	Link   string    `json:"link,omitempty"`  // the link that carried it
	Fault  string    `json:"fault,omitempty"` // why there is no address, in a call taker's words

	Number         string   `json:"number"`
	Callback       string   `json:"callback"`
	Class          string   `json:"class"`
	Name           string   `json:"name"`
	Category       string   `json:"category"`
	HouseNumber    string   `json:"house_number"`
	Street         string   `json:"street"`
	Location       string   `json:"location"`
	Community      string   `json:"community"`
	State          string   `json:"state"`
	ESN            string   `json:"esn"`
	Lat            *float64 `json:"lat"`
	Lon            *float64 `json:"lon"`
	UncertaintyM   *float64 `json:"uncertainty_m"`
	Police         string   `json:"police"`
	Fire           string   `json:"fire"`
	EMS            string   `json:"ems"`
	VerifyLocation bool     `json:"verify_location"`
}
