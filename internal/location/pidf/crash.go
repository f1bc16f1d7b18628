package pidf

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A vehicle's crash data is VEDS (RFC 8148). Its versions nest the elements differently, so each is looked for at any depth.
const (
	crashKind = "VEDS"
	crashRoot = "AutomatedCrashNotification"
)

// dangers are the yes-or-no facts, the gravest first. Those with words for the headline go there when they are so.
var dangers = []struct{ element, label, headline string }{
	{"SevereInjuryIndicator", "Severe injury likely", "severe injury likely"},
	{"VehicleFireIndicator", "Fire", "ON FIRE"},
	{"FuelLeakingIndicator", "Fuel leaking", "fuel leaking"},
	{"MultipleImpactsIndicator", "More than one impact", "more than one impact"},
	{"VehiclePedestrianProtectionDeviceDeployedIndicator", "Pedestrian protection deployed", "may have hit a pedestrian"},
	{"VehicleRollbarDeployedIndicator", "Roll bar deployed", ""},
	{"EventVerifiedIndicator", "Confirmed by the call center", ""},
}

var restingWords = map[string]string{"normal": "On its wheels", "driver": "On the driver's side", "passenger": "On the passenger's side", "roof": "On its roof"}

// said is the text of the first element of a name.
func said(n *node, name string) string { return first(n.find(name)).allText() }

// answer is "Yes" if any element of the name says so, and "" if there is none. A value that is neither is given as it came.
func answer(n *node, name string) (word string) {
	for _, indicator := range n.find(name) {
		switch text := indicator.text(); strings.ToLower(text) {
		case "true", "1", "yes":
			return "Yes"
		case "false", "0", "no":
			word = cmp.Or(word, "No")
		default:
			word = cmp.Or(text, word)
		}
	}
	return word
}

func isSo(n *node, name string) bool { return answer(n, name) == "Yes" }

// crashInBrief leaves out whatever the vehicle denies or does not say. A button pressed in an unharmed car is not called a crash.
func crashInBrief(block *node) string {
	var harm []string
	for _, danger := range dangers {
		if danger.headline != "" && isSo(block, danger.element) {
			harm = append(harm, danger.headline)
		}
	}
	if strings.HasPrefix(rollover(block), "Yes") {
		harm = append(harm, "rolled over")
	}
	if isSo(block, "AirbagDeployedIndicator") {
		harm = append(harm, "airbag deployed")
	}
	heading := "Vehicle crash"
	if harm == nil && impacts(block) == "" {
		heading = "Vehicle call"
	}
	return join(": ", heading, join(" · ", append(harm, occupants(block), vehicle(block))...))
}

func showCrash(block *node, row rowFunc) {
	for _, danger := range dangers {
		row(danger.label, answer(block, danger.element))
	}
	row("Rolled over", rollover(block))
	resting := said(block, "VehicleFinalRestOrientationCategoryCode")
	row("Came to rest", cmp.Or(restingWords[strings.ToLower(resting)], resting))
	row("Airbags", airbags(block))
	row("Occupants", occupants(block))
	row("Impact", impacts(block))
	row("Vehicle", vehicle(block))
	row("Plate", said(block, "ConveyanceRegistrationPlateIdentification"))
	row("VIN", said(block, "VehicleIdentification"))
	row("Runs on", strings.ToLower(inWords(block.find("VehiclePropulsionStorageCode"))))
	row("Crash time", said(first(block.find("Crash")), "ActivityDate"))
	row("Place, as described", join("; ", said(block, "LocationDescriptionText"), said(block, "CrossStreetDescriptionText")))
	row("Position in the crash data", join(", ", said(block, "LatitudeDegreeValue"), said(block, "LongitudeDegreeValue")))
	row("Description", said(block, "DocumentDescriptionText"))
	for _, person := range block.find("Person") {
		row("Person on file", describePerson(person))
	}
	for _, contact := range block.find("ContactInformation") {
		row("Emergency contact", join(", ", said(contact, "ContactEntityDescriptionText"), said(contact, "TelephoneNumberFullID")))
	}
	row("Reported by", said(first(block.find("NotificationOriginatingOrganization")), "OrganizationName"))
}

func rollover(block *node) string {
	turns, known := 0.0, ""
	for _, n := range block.find("CrashPulseRolloverQuarterTurnsValue") {
		if quarters, err := number(n.text()); err == nil {
			turns, known = max(turns, math.Abs(quarters)), "No"
		}
	}
	resting := strings.ToLower(said(block, "VehicleFinalRestOrientationCategoryCode"))
	switch {
	case turns >= 1 && turns < 1000:
		return "Yes, " + count(int(turns), "quarter turn")
	case resting != "normal" && restingWords[resting] != "":
		return "Yes"
	}
	return cmp.Or(answer(block, "VehicleRolloverIndicator"), known)
}

func airbags(block *node) string {
	var deployed []string
	for _, airbag := range block.find("Airbag") {
		if kind := strings.ToLower(said(airbag, "AirbagCategoryCode")); isSo(airbag, "AirbagDeployedIndicator") && !slices.Contains(deployed, kind) {
			deployed = append(deployed, kind)
		}
	}
	switch word := answer(block, "AirbagDeployedIndicator"); word {
	case "Yes":
		return join(": ", "Deployed", join(", ", deployed...))
	case "No":
		return "Not deployed"
	default:
		return word
	}
}

// occupants says "at least" of a count by seats, since not every seat has a sensor.
func occupants(block *node) string {
	seated, unbelted := 0, 0
	for _, seat := range block.find("VehicleSeat") {
		if isSo(seat, "VehicleSeatOccupiedIndicator") {
			seated++
			if answer(seat, "VehicleSeatbeltFastenedIndicator") == "No" && answer(seat, "VehicleSeatbeltMonitoredIndicator") != "No" {
				unbelted++
			}
		}
	}
	var words []string
	stated, err := number(said(block, "DrivingIncidentPassengerQuantityText"))
	if err == nil && stated > float64(seated) && stated < 1000 {
		seated = int(stated)
	}
	if seated > 0 {
		words = append(words, "at least "+count(seated, "occupant"))
	}
	if unbelted > 0 {
		words = append(words, fmt.Sprint(unbelted, " unbelted"))
	}
	return join(", ", words...)
}

func count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprint(n, " ", thing)
}

func vehicle(block *node) string {
	return join(" ", said(block, "ConveyanceColorPrimaryText"), said(block, "ItemModelYearDate"), said(block, "ItemMakeName"), said(block, "ItemModelName"))
}

// impacts keeps the sender's unit of speed. The direction of force comes as an hour on a clock.
func impacts(block *node) string {
	sides := []string{"front", "right side", "rear", "left side"}
	var all []string
	for _, pulse := range block.find("VehicleCrashPulse") {
		var words []string
		if hour, err := number(said(pulse, "CrashPulsePrincipalDirectionOfForceValue")); err == nil && hour >= 1 && hour <= 12 {
			words = append(words, fmt.Sprintf("from the %s (%.0f o'clock)", sides[int(math.Round(hour/3))%len(sides)], hour))
		}
		if change := strings.TrimPrefix(said(pulse, "CrashPulseChangeInVelocityMeasure"), "-"); change != "" {
			words = append(words, "speed changed by "+strings.ToLower(change))
		}
		all = append(all, join(", ", words...))
	}
	return join("; ", all...)
}

func describePerson(person *node) string {
	words := []string{said(person, "PersonName"), said(person, "PersonPrimaryLanguage")}
	if born := said(person, "PersonBirthDate"); born != "" {
		words = append(words, "born "+born)
	}
	for _, sense := range []string{"Hearing", "Mobility", "Speech"} {
		if isSo(person, "Person"+sense+"ImpairedIndicator") {
			words = append(words, strings.ToLower(sense)+" impaired")
		}
	}
	return join(", ", append(words, said(person, "PersonOtherConditionsText"))...)
}
