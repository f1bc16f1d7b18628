package calls

import "strings"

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

	Company              string   `json:"company,omitempty"`
	Confidence           *float64 `json:"confidence,omitempty"` // percent
	AltitudeM            *float64 `json:"altitude_m,omitempty"`
	AltitudeUncertaintyM *float64 `json:"altitude_uncertainty_m,omitempty"`
}

// service is what a class of service code says about the caller's phone.
type service struct {
	words    string
	wireless bool
	tower    bool // the address and the coordinates are the cell tower's
	verify   bool // the caller may well be somewhere else
}

// The codes VRES, VBUS, VENT, VMBL, RESX and BSNX are in use, but in no standard at hand.
var services = map[string]service{
	"RESD": {words: "Residence"},
	"BUSN": {words: "Business"},
	"COIN": {words: "Pay phone"},
	"PAY$": {words: "Pay phone"},
	"PBXB": {words: "Business PBX", verify: true},
	"PBXR": {words: "Residence PBX", verify: true},
	"CNTX": {words: "Centrex", verify: true},
	"RESX": {words: "Residence, off-premises line", verify: true},
	"BSNX": {words: "Business, off-premises line", verify: true},
	"MOBL": {words: "Mobile, no location", wireless: true, verify: true},
	"WRLS": {words: "Wireless Phase I", wireless: true, tower: true, verify: true},
	"WPH1": {words: "Wireless Phase I", wireless: true, tower: true, verify: true},
	"WPH2": {words: "Wireless Phase II", wireless: true, verify: true},
	"WCVC": {words: "Wireless, civic address", wireless: true, verify: true},
	"WDL1": {words: "Wireless, dispatchable location 1", wireless: true, verify: true},
	"WDL2": {words: "Wireless, dispatchable location 2", wireless: true, verify: true},
	"OMBL": {words: "Other mobile", wireless: true, verify: true},
	"SDXY": {words: "Supplementary coordinates", wireless: true, verify: true},
	"TLMA": {words: "Vehicle telematics", wireless: true, verify: true},
	"VOIP": {words: "VoIP", verify: true},
	"VNOM": {words: "Nomadic VoIP", verify: true},
	"VRES": {words: "VoIP residence", verify: true},
	"VBUS": {words: "VoIP business", verify: true},
	"VENT": {words: "VoIP enterprise", verify: true},
	"VMBL": {words: "Mobile VoIP", wireless: true, verify: true},
}

var categories = map[string]string{
	"LIFE DEV-CTR": "Personal alarm: a call center agent is on the line, not the person in trouble",
	"LIFE DEV-DIR": "Personal alarm: the device itself called. Audio may be one-way, with no callback",
	"AACN-CTR":     "Vehicle crash: a call center agent is on the line, not the person in trouble",
	"AACN-DIR":     "Vehicle crash: the vehicle itself called. Audio may be one-way, with no callback",
	"VEH-CTR":      "Vehicle emergency: a call center agent is on the line, not the person in trouble",
	"VEH-DIR":      "Vehicle emergency: the vehicle itself called. Audio may be one-way, with no callback",
	"ALARM-CTR":    "Alarm: a call center agent is on the line, not the person in trouble",
	"ALARM-DIR":    "Alarm: the device itself called. Audio may be one-way, with no callback",
}

// ClassInWords is the class of service for a call taker. An unknown code is given as it came.
func (a ALI) ClassInWords() string {
	if s, known := services[a.Class]; known {
		return s.words
	}
	return a.Class
}

// IsTower reports a Phase I record, whose address is the cell tower's and not the caller's.
func (a ALI) IsTower() bool { return services[a.Class].tower }

// HasTowerAddress reports a record whose street address is the cell tower's. In Phase II only the coordinates are the caller's.
func (a ALI) HasTowerAddress() bool { return a.IsTower() || a.Class == "WPH2" }

// IsWireless reports a caller who can move, and so is worth asking for again.
func (a ALI) IsWireless() bool { return services[a.Class].wireless }

// IsFixedLine reports a class of service whose phone is always at the record's address.
func (a ALI) IsFixedLine() bool {
	s, known := services[a.Class]
	return known && !s.verify
}

// CategoryInWords says who is on the line when a device or a call center made the call.
func (a ALI) CategoryInWords() string { return categories[a.Category] }

// Address is the house number and street.
func (a ALI) Address() string { return strings.TrimSpace(a.HouseNumber + " " + a.Street) }
