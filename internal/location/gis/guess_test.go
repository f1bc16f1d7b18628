package gis

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// layerText makes GeoJSON of a header and rows whose cells are divided by bars.
func layerText(kind Kind, header string, rows ...string) string {
	var features []string
	for _, row := range rows {
		var properties []string
		for index, value := range strings.Split(row, "|") {
			properties = append(properties, fmt.Sprintf("%q:%q", strings.Fields(header)[index], value))
		}
		shape := kind.shapes()[0]
		coordinates := map[string]string{"Point": "[-72.57,44.26]", "LineString": shortLine, "Polygon": "[[[-72.5,44.2],[-72.6,44.2],[-72.6,44.3]]]"}[shape]
		features = append(features, featureText(shape, coordinates, strings.Join(properties, ",")))
	}
	return collection(features...)
}

// The names that have a place beside them are that county's own. All values are invented.
func TestCountiesFieldsAreGuessed(t *testing.T) {
	for _, c := range []struct {
		kind               Kind
		header, rows, want string
	}{
		{Addresses, "HOUSENUM ST_PREFIX ST_NAME ST_TYPE ST_SUFFIX MUNI STATE COUNTY LSN USPS_CITY COMM", // Trumbull, Ohio
			"539|E|OAK|ST|SE|ALDER|OH|TRU|539 100 E OAK ST SE|FERN|MILLBROOK", "539 E OAK ST SE, MILLBROOK OH"},
		{Addresses, "ADDRNUM STREET_PREFIX STREET_NAME STREET_TYPE STREET_SUFFIX FULLNAME FULLADDR MUNICIPALITY ESN MSAG_COMMUNITY PO_NAME", // Virginia
			"393||OAK|LN||OAK LN|393 OAK LN|Orchard County|834|MILLBROOK|FERN", "393 OAK LN, MILLBROOK, ESN 834"},
		{Addresses, "OBJECTID StNum StPre STNAME StType StPost City StUnit FULLNAME ACTION_ EditType", // Cullman, Alabama
			"7|888|N|OAK|LN|S|MILLBROOK|UNIT B||N|D", "888 N OAK LN S, MILLBROOK"},
		{Addresses, "ADDRESSID ADDRNUMBER ADDRSUFFIX DIRECTION STREETNAME STREETYPE STREETSUFFIX UNITYPE UNIT JURISDICTI", // Alamance, North Carolina
			"7|22|A|W|OAK|ST|NW|APT|E|MILLBROOK", "22 A W OAK ST NW, MILLBROOK"},
		{Addresses, "objectid txt_street_number cde_street_dir_prfx nme_street cde_roadway_type cde_street_dir_suff txt_addr_u nme_po_city cde_zip1", // Mecklenburg
			"7|22|W|OAK|AV|N|3|MILLBROOK|05601", "22 W OAK AV N, MILLBROOK"},
		{Addresses, "ID HOUSENUM HOUSENUMSU UNIT STREETDIR STREETNAME STREETTYPE STDIRSUF CITY", "7|22|1/2|3|W|OAK|ST|N|MILLBROOK", "22 1/2 W OAK ST N, MILLBROOK"},    // Durham
		{Addresses, "full_civic auto_Street postal_cod", "22 W OAK ST APT 3|W OAK ST|05601", "22 W OAK ST"},                                                            // Buncombe
		{Addresses, "ADDRNUM UNITTYPE UNIT STDIR STNAME STTYPEPO ZIPCODE", "22|APT|3|W|OAK|ST|05601", "22 W OAK ST"},                                                   // Forsyth
		{Addresses, "ADDR_NUM FULLNAME CTYNAME ZIP5 COUNTY", "22|W OAK ST|MILLBROOK|05601|ORCHARD", "22 W OAK ST, MILLBROOK"},                                          // King, Washington
		{Addresses, "AddNum AddNumSuff PrefixDir StreetName StreetType SuffixDir City ParcelID", "22|A|W|300||S|MILLBROOK|7", "22 A W 300 S, MILLBROOK"},               // Utah
		{Addresses, "ADDRNMBR ADDRFRAC ADDRPDIR ADDRNAME ADDRSFX ADDRPOSTD ADDRUNIT COMMUNITY APN", "22|1/2|W|OAK|ST|N|3|MILLBROOK|7", "22 1/2 W OAK ST N, MILLBROOK"}, // San Diego
		{Addresses, "ST_NUM DIRPRE FEANME FEATYP DIRSUF zipcode", "22|W|OAK|ST|N|05601", "22 W OAK ST N"},                                                              // Alameda, California
		{Addresses, "HNO HNS PRD STP RD STS POD POM UNIT POSTCO", "22|A|W||OAK|ST|N|EXT|3|MILLBROOK", "22 A W OAK ST N EXT, MILLBROOK"},                                // Kansas
		{Addresses, "PARNO SITEADD", "7|22 W OAK ST", "22 W OAK ST"},                                                                                                   // Gaston, North Carolina
		{Addresses, "NUMBER_ NUMSUF PRE_DIR STR_NAME STR_TYPE POST_DIR APT COMMUNITY", "22|A|W|OAK|ST|N|3|FERN", "22 A W OAK ST N, FERN"},                              // Onslow
		{Addresses, "St_Number St_NumSuff UnitType Unit PreDir St_Name St_Type PostDir POCity County", "22|A|APT|3|W|OAK|ST|N|FERN|ORCHARD", "22 A W OAK ST N, FERN"},  // Iredell
		{Addresses, "NUMBER SUBNUM DIR STREET TYPE UTYPE UNIT CITY", "22|1/2|W|OAK|ST|APT|3|FERN", "22 1/2 W OAK ST, FERN"},                                            // New Hanover
		{Addresses, "B_ADDRESS ROAD_PRE ROAD_NAME ROAD_TYPE ROAD_SUF ZIPNUM", "22|W|OAK|ST|N|05601;418||ELM|RD||05601", "22 W OAK ST N"},                               // Rowan
		{Addresses, "ADDA STA", "22|W OAK ST;418|ELM RD", "22 W OAK ST"},                                                                                               // Cumberland
		{Addresses, "NUMBER STREET SUFFIX VERIFIED CITY", "22.000|OAK|ST|N|MILLBROOK", "22 OAK ST, MILLBROOK"},
		{Addresses, "ADDRESS PREDIR STREET TYPE SIDE TOWN", "22|W|W OAK ST|ST|E|MILLBROOK", "22 W OAK ST, MILLBROOK"},
		{Addresses, "ADDR_NUM PREDIR ST_NAME FULLNAME", "22|W|OAK|OAK ST", "22 W OAK ST"},
		{Addresses, "ADDR_NUM ST_NAME FULL_ADDR", "22|OAK|22 W OAK ST", "22 W OAK ST"},
		{Addresses, "OWNER_ADDRESS SITUS", "5 ELM ST|22 W Oak St, Millbrook, VT 05601", "22 W Oak St, MILLBROOK"},
		{Addresses, "Number Address", "1|22 OAK ST;2|9 ELM ST;3|5 ELM ST", "22 OAK ST"},
		{Addresses, "HOUSENUM HALF STREET MUNICIPALITY CITY ESN", "22|0|OAK ST|Unincorporated|FERN|0", "22 OAK ST, FERN"},
		{Zones, "ESN NAME", "217|Unincorporated", "Unincorporated, ESN 217"},
		{Addresses, "SITUS F2 ZIP", "22 OAK ST|FERN|05601;9 ELM ST|FERN|05601;5 ELM ST|FERN|05601", "22 OAK ST, FERN"},
		{Addresses, "HOUSENUM STREET", "1.000|OAK ST;418|OAK ST", "1000 OAK ST"},
		{Addresses, "HOUSENUM STREET", "1.000|OAK ST;418.000|OAK ST", "1 OAK ST"},
		{Addresses, "HOUSENUM STREET", "1,032.00|OAK ST", "1032 OAK ST"},
		{Addresses, "Add_Number St_PreDir St_Name St_PosTyp SD", "22|SO|OAK|CAMINO|FERN", "22 SO OAK CAMINO"},
		{Addresses, "FID F1 F2 F3 F4", "1|22|W|OAK|ST;2|418||ELM|RD", "22 W OAK ST"},
		{Roads, "St_Name FromAddr_L ToAddr_L FromAddr_R ToAddr_R MSAGComm_L MSAGComm_R ESN_L ESN_R", "Oak|1|99|2|98|ALDER|FERN|1|2", "Oak, 1 to 99 ALDER ESN 1, 2 to 98 FERN ESN 2"},
		{Roads, "FULLNAME LFROMHN LTOHN RFROMHN RTOHN ZIPL", "Oak St|99|1|98|2|05601", "Oak St, 99 to 1, 98 to 2"}, // the Census Bureau
		{Roads, "STREET FROMLEFT TOLEFT FROMRIGHT TORIGHT LEFT_CITY RIGHT_CITY", "Oak St|1|99|2|98|ALDER|FERN", "Oak St, 1 to 99 ALDER, 2 to 98 FERN"},
		{Roads, "ROADNAME LF_ADDR LT_ADDR RF_ADDR RT_ADDR CITY", "Oak St|1|99|2|98|ALDER", "Oak St, 1 to 99 ALDER, 2 to 98 ALDER"},
		{Fire, "ENGINE", "Engine 4", "Engine 4"}, // Cambridge, Massachusetts
		{Police, "OBJECTID JUR last_edited_user", "1|Alder PD|gis", "Alder PD"},
		{Zones, "OBJECTID ESN_NUMBER", "1|217", "ESN 217, ESN 217"},
	} {
		reading, err := importText(c.kind, layerText(c.kind, c.header, strings.Split(c.rows, ";")...), Choice{}, Choice{})
		if err != nil {
			t.Errorf("%s: %v", c.header, err)
		} else if got := reading.Samples()[0]; got != c.want {
			t.Errorf("%s: got %q by %v", c.header, got, reading.Choice.Fields)
		}
	}
}

func TestADirectionInOneLateRecordIsRead(t *testing.T) {
	rows := append(slices.Repeat([]string{"22||OAK ST"}, 3*sampleSize), "22|E|OAK ST")
	if got := mustRead(t, Addresses, layerText(Addresses, "HOUSENUM XD STREET", rows...)).Features[len(rows)-1].Name; got != "E OAK ST" {
		t.Errorf("got %q", got)
	}
}

func TestAnAgencyIsNotGuessedAmongEqualsAndAFeatureIsCountedOnce(t *testing.T) {
	twoParts := featureText("MultiPolygon", "[[[[-72.5,44.2],[-72.6,44.2],[-72.6,44.3]]],[[[-72.1,44.2],[-72.2,44.2],[-72.2,44.3]]]]", `"A":"Alder","B":"Fern"`)
	if _, _, err := Read(Fire, strings.NewReader(twoParts)); !strings.Contains(fmt.Sprint(err), "1 of 1 were left out because they name no agency") {
		t.Errorf("got %v", err)
	}
}

func TestAChoiceIsFollowedAndThenRemembered(t *testing.T) {
	const header = "HOUSENUM PREDIR STREET CITY AREA LANDMARK"
	chosen := Choice{Fields: map[string][]string{"community": {"area"}, "landmark": nil}}
	first, err := importText(Addresses, layerText(Addresses, header, "22||OAK ST|FERN|ALDER|Dana Rivera"), chosen, Choice{})
	if err != nil || first.Samples()[0] != "22 OAK ST, ALDER" || !slices.Equal(first.Choice.Unused, []string{"CITY", "LANDMARK"}) {
		t.Fatalf("got %+v, %v", first, err)
	}
	first.Choice.System = "EPSG:32145" // as for an earlier CSV file
	// The direction was empty, so nobody chose to leave it out.
	next, err := importText(Addresses, layerText(Addresses, header, "22|E|OAK ST|FERN|ALDER|Dana Rivera"), Choice{}, first.Choice)
	if err != nil || next.Samples()[0] != "22 E OAK ST, ALDER" || !next.Remembered {
		t.Errorf("the next week: got %+v, %v", next, err)
	}
	other, err := importText(Addresses, layerText(Addresses, "HOUSENUM STREET CITY", "22|OAK ST|FERN"), Choice{}, first.Choice)
	if err != nil || other.Samples()[0] != "22 OAK ST, FERN" || other.Missing != "AREA" || other.Remembered {
		t.Errorf("another layout: got %+v, %v", other, err)
	}
	for want, fields := range map[string]map[string][]string{"no role": {"house": {"CITY"}}, "no field named": {"number": {"NO"}}} {
		if _, err := importText(Addresses, layerText(Addresses, header, "22"), Choice{Fields: fields}, Choice{}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
