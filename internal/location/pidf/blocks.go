package pidf

import (
	"cmp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const blockPrefix = "EmergencyCallData."

type blockKind struct {
	name  string // after blockPrefix
	words string
	show  func(block *node, row rowFunc)
}

type rowFunc func(label, value string)

// blockKinds is in the order of use to a call taker.
var blockKinds = []blockKind{
	{crashKind, calls.CrashSource, showCrash},
	{alertKind, "Alert", showAlert},
	{"Comment", "Comment", showComment},
	{"SubscriberInfo", "Subscriber data", showSubscriber},
	{"NENA-CallerInfo", "Caller data", func(b *node, row rowFunc) { showCards(b, "Caller", row) }},
	{"NENA-LocationInfo", "Premises data", func(b *node, row rowFunc) { showContacts(b, "Premises contact", row) }},
	{"ServiceInfo", "Service data", showService},
	{"DeviceInfo", "Device data", showDevice},
	{"ProviderInfo", "Provider data", showProvider},
	{"LegacyESN", "Zone data", func(b *node, row rowFunc) { row("ESN", b.child("ESN").text()) }},
}

// tokenWords explains the registered tokens that do not explain themselves.
var tokenWords = map[string]string{
	"mlts-hosted": "Hosted multi-line phone system", "mlts-local": "Multi-line phone system on the premises",
	"pots": "Wireline", "coin": "Pay phone", "one-way": "Outgoing calls only", "temp": "Temporary or emergency-only service",
	"ott": "Internet calling (over the top)", "opx": "Off-premises extension", "relay": "Relay service: an interpreter or agent is on the line",
	"sensor-unattended": "Sensor, with nobody on the line", "sensor-attended": "Sensor, with an agent on the line",
	"fixed": "Fixed", "wireless": "Wireless", "ata": "Analog phone adapter", "smart-phone": "Smartphone",
}

func (r *reader) readDataPart(part Part) {
	name := strings.TrimSuffix(strings.TrimPrefix(mediaType(part), dataType), "+xml")
	index := slices.IndexFunc(blockKinds, func(kind blockKind) bool { return strings.EqualFold(kind.name, name) })
	if name == "control" { // what a vehicle can be asked to do, which says nothing of the emergency
		return
	}
	if index < 0 {
		r.unknownBlock(name)
		return
	}
	block, err := parseXML(part.Body)
	if err != nil {
		r.fault("The %s sent with the call cannot be read: %v.", strings.ToLower(blockKinds[index].words), err)
		return
	}
	r.addBlock(block)
}

func (r *reader) readProvidedBy(providedBy *node) {
	for _, value := range providedBy.find("EmergencyCallDataValue") {
		for _, block := range value.children {
			r.addBlock(block)
		}
	}
	for _, reference := range providedBy.find("EmergencyCallDataReference") {
		r.fault(calls.FaultDataLink)
		r.refer(reference.attribute("ref"), blockPrefix+strings.TrimPrefix(reference.attribute("purpose"), blockPrefix))
	}
}

func (r *reader) addBlock(block *node) {
	if block.name == alertRoot {
		block.name = blockPrefix + alertKind
	}
	if block.name == crashRoot {
		block.name = blockPrefix + crashKind
	}
	if block.name == blockPrefix+crashKind {
		r.Crash = cmp.Or(r.Crash, shorten(crashInBrief(block)))
	}
	if slices.ContainsFunc(blockKinds, func(kind blockKind) bool { return blockPrefix+kind.name == block.name }) {
		r.blocks = append(r.blocks, block)
	} else {
		r.unknownBlock(strings.TrimPrefix(block.name, blockPrefix))
	}
}

func (r *reader) unknownBlock(name string) {
	r.fault("The call brought data of a kind that cannot be shown here (%.40s).", oneLine(name))
}

func (r *reader) showBlocks() {
	providers := map[string]string{}
	for _, block := range r.blocks {
		reference := block.child("DataProviderReference").text()
		if name := block.child("DataProviderString").text(); name != "" && reference != "" {
			providers[reference] = name
		}
	}
	for _, kind := range blockKinds {
		for _, block := range r.blocks {
			if block.name == blockPrefix+kind.name {
				source := join(" from ", kind.words, providers[block.child("DataProviderReference").text()])
				kind.show(block, func(label, value string) { r.row(source, label, value) })
			}
		}
	}
}

func inWords(tokens []*node) string {
	var words []string
	for _, token := range tokens {
		words = append(words, cmp.Or(tokenWords[strings.ToLower(token.text())], token.text()))
	}
	return join(", ", words...)
}

func showComment(block *node, row rowFunc) {
	for _, comment := range block.all("Comment") {
		row("Comment", comment.text())
	}
}

func showService(block *node, row rowFunc) {
	row("Service", inWords(block.all("ServiceType")))
	row("Used at", inWords(block.all("ServiceEnvironment")))
	row("Mobility", inWords(block.all("ServiceMobility")))
}

func showDevice(block *node, row rowFunc) {
	row("Device", inWords(block.all("DeviceClassification")))
	row("Make and model", block.texts(" ", "DeviceMfgr", "DeviceModelNr"))
	for _, id := range block.all("UniqueDeviceID") {
		row("Device ID", join(" ", id.attribute("TypeOfDeviceID"), id.text()))
	}
}

func showProvider(block *node, row rowFunc) {
	row("Provider", block.child("DataProviderString").text())
	row("Kind of provider", block.child("TypeOfProvider").text())
	row("Provider's 24-hour line", strings.TrimPrefix(block.child("ContactURI").text(), "tel:"))
	row("Provider ID", block.child("ProviderID").text())
	row("Working for", block.child("SubcontractorPrincipal").text())
	showContacts(block, "Provider contact", row)
}

func showSubscriber(block *node, row rowFunc) {
	if privacy := block.attribute("privacyRequested"); privacy == "true" || privacy == "1" {
		row("Privacy", "The subscriber asks that these details be kept private")
	}
	showCards(block, "Subscriber", row)
}

// showCards shows vCards (RFC 6351) in full. Their addresses are never taken for the caller's location.
func showCards(block *node, who string, row rowFunc) {
	for _, card := range block.find("vcard") {
		row(who, cardName(card))
		for _, address := range card.all("adr") {
			written := address.child("parameters").child("label").child("text").text()
			row("Address on file (the caller may be elsewhere)",
				cmp.Or(address.texts(", ", "ext", "street", "locality", "region", "code"), written))
		}
		row("Phone", cardPhones(card))
		row("Language", cardValues(card, "lang", "language-tag"))
		row("Note", cardValues(card, "note", "text"))
		for _, group := range card.all("group") {
			row(cmp.Or(group.attribute("name"), "Contact"), contactLine(group))
		}
	}
}

func showContacts(block *node, label string, row rowFunc) {
	for _, card := range block.find("vcard") {
		row(label, contactLine(card))
	}
}

func contactLine(card *node) string {
	return join(", ", cardName(card), cardPhones(card), cardValues(card, "note", "text"))
}

func cardName(card *node) string {
	return cmp.Or(cardValues(card, "fn", "text"), card.child("n").texts(" ", "given", "surname"), cardValues(card, "org", "text"))
}

func cardValues(card *node, property, kind string) string {
	var values []string
	for _, n := range card.all(property) {
		values = append(values, n.texts(" ", kind))
	}
	return join("; ", values...)
}

func cardPhones(card *node) string {
	var phones []string
	for _, tel := range card.all("tel") {
		phone := strings.TrimPrefix(tel.texts(" ", "uri", "text"), "tel:")
		if kinds := tel.child("parameters").child("type").texts(" ", "text"); kinds != "" && phone != "" {
			phone += " (" + kinds + ")"
		}
		phones = append(phones, phone)
	}
	return join("; ", phones...)
}
