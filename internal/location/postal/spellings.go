package postal

import (
	"strconv"
	"strings"
)

// Each entry of a table is the standard abbreviation, the word in full, and then its other spellings.
// A spelling with a star is another word when it is a street's name: Parks Road is not Park Road.
const (
	// USPS Publication 28, appendix C1.
	streetTypeTable = `ALY ALLEY ALLEE* ALLY*, ANX ANNEX ANEX ANNX, ARC ARCADE, AVE AVENUE AV AVEN AVENU AVN AVNUE, BYU BAYOU BAYOO,
		BCH BEACH, BND BEND, BLF BLUFF BLUF, BLFS BLUFFS, BTM BOTTOM BOT BOTTM, BLVD BOULEVARD BOUL BOULV, BR BRANCH BRNCH,
		BRG BRIDGE BRDGE, BRK BROOK, BRKS BROOKS, BG BURG, BGS BURGS, BYP BYPASS BYPA BYPAS BYPS, CP CAMP CMP, CYN CANYON CANYN CNYN,
		CPE CAPE, CSWY CAUSEWAY CAUSWA, CTR CENTER CEN CENT* CENTR CENTRE CNTER CNTR, CTRS CENTERS, CIR CIRCLE CIRC CIRCL CRCL CRCLE,
		CIRS CIRCLES, CLF CLIFF, CLFS CLIFFS, CLB CLUB, CMN COMMON, CMNS COMMONS, COR CORNER, CORS CORNERS, CRSE COURSE, CT COURT CRT,
		CTS COURTS, CV COVE, CVS COVES, CRK CREEK, CRES CRESCENT CRSENT CRSNT, CRST CREST, XING CROSSING CRSSNG, XRD CROSSROAD,
		XRDS CROSSROADS, CURV CURVE, DL DALE, DM DAM, DV DIVIDE DIV DVD, DR DRIVE DRIV DRV, DRS DRIVES, EST ESTATE, ESTS ESTATES,
		EXPY EXPRESSWAY EXP EXPR EXPRESS* EXPW, EXT EXTENSION EXTN EXTNSN, EXTS EXTENSIONS, FALL FALL, FLS FALLS, FRY FERRY FRRY,
		FLD FIELD, FLDS FIELDS, FLT FLAT, FLTS FLATS, FRD FORD, FRDS FORDS, FRST FOREST FORESTS*, FRG FORGE FORG, FRGS FORGES, FRK FORK,
		FRKS FORKS, FT FORT FRT, FWY FREEWAY FREEWY FRWAY FRWY, GDN GARDEN GARDN GRDEN GRDN, GDNS GARDENS GRDNS,
		GTWY GATEWAY GATEWY GATWAY GTWAY, GLN GLEN, GLNS GLENS, GRN GREEN, GRNS GREENS, GRV GROVE GROV, GRVS GROVES,
		HBR HARBOR HARB HARBR HRBOR, HBRS HARBORS, HVN HAVEN, HTS HEIGHTS HT HGTS, HWY HIGHWAY HIGHWY HIWAY HIWY HWAY, HL HILL, HLS HILLS,
		HOLW HOLLOW HLLW HOLLOWS* HOLWS*, INLT INLET, IS ISLAND ISLND, ISS ISLANDS ISLNDS, ISLE ISLE ISLES*, JCT JUNCTION JCTION JCTN JUNCTN JUNCTON,
		JCTS JUNCTIONS JCTNS, KY KEY, KYS KEYS, KNL KNOLL KNOL, KNLS KNOLLS, LK LAKE, LKS LAKES, LAND LAND, LNDG LANDING LNDNG, LN LANE,
		LGT LIGHT, LGTS LIGHTS, LF LOAF, LCK LOCK, LCKS LOCKS, LDG LODGE LDGE LODG, LOOP LOOP LOOPS*, MALL MALL, MNR MANOR, MNRS MANORS,
		MDW MEADOW, MDWS MEADOWS MEDOWS, MEWS MEWS, ML MILL, MLS MILLS, MSN MISSION MISSN MSSN, MTWY MOTORWAY, MT MOUNT MNT,
		MTN MOUNTAIN MNTAIN MNTN MOUNTIN MTIN, MTNS MOUNTAINS MNTNS, NCK NECK, ORCH ORCHARD ORCHRD, OVAL OVAL OVL, OPAS OVERPASS,
		PARK PARK PRK PARKS*, PKWY PARKWAY PARKWY PKWAY PKY PARKWAYS* PKWYS*, PASS PASS, PSGE PASSAGE, PATH PATH PATHS*, PIKE PIKE PIKES*,
		PNE PINE, PNES PINES, PL PLACE, PLN PLAIN, PLNS PLAINS, PLZ PLAZA PLZA, PT POINT, PTS POINTS, PRT PORT, PRTS PORTS, PR PRAIRIE PRR,
		RADL RADIAL RAD RADIEL, RAMP RAMP, RNCH RANCH RANCHES* RNCHS*, RPD RAPID, RPDS RAPIDS, RST REST, RDG RIDGE RDGE, RDGS RIDGES,
		RIV RIVER RVR RIVR, RD ROAD, RDS ROADS, RTE ROUTE RT, ROW ROW, RUE RUE, RUN RUN, SHL SHOAL, SHLS SHOALS, SHR SHORE SHOAR,
		SHRS SHORES SHOARS, SKWY SKYWAY, SPG SPRING SPNG SPRNG, SPGS SPRINGS SPNGS SPRNGS, SPUR SPUR SPURS*, SQ SQUARE SQR SQRE SQU,
		SQS SQUARES SQRS, STA STATION STATN STN, STRA STRAVENUE STRAV STRAVEN STRAVN STRVN STRVNUE, STRM STREAM STREME, ST STREET STR STRT,
		STS STREETS, SMT SUMMIT SUMIT SUMITT, TER TERRACE TERR, TRWY THROUGHWAY, TRCE TRACE TRACES*, TRAK TRACK TRK TRACKS* TRKS*,
		TRFY TRAFFICWAY, TRL TRAIL TRAILS* TRLS*, TRLR TRAILER TRLRS*, TUNL TUNNEL TUNEL TUNNL TUNLS* TUNNELS*, TPKE TURNPIKE TRNPK TURNPK TPK,
		UPAS UNDERPASS, UN UNION, UNS UNIONS, VLY VALLEY VALLY VLLY, VLYS VALLEYS, VIA VIADUCT VDCT VIADCT, VW VIEW, VWS VIEWS,
		VLG VILLAGE VILL VILLAG VILLG VILLIAGE, VLGS VILLAGES, VL VILLE, VIS VISTA VIST VST VSTA, WALK WALK WALKS*, WALL WALL, WAY WAY WY,
		WAYS WAYS, WL WELL, WLS WELLS`

	// Appendix C2: the units that have a number, and those that need none.
	numberedUnitTable = `APT APARTMENT APTS, BLDG BUILDING BLD, DEPT DEPARTMENT, FL FLOOR FLR, HNGR HANGAR HANGER, KEY KEY, LOT LOT, PIER PIER,
		RM ROOM, SLIP SLIP, SPC SPACE, STOP STOP, STE SUITE, TRLR TRAILER, UNIT UNIT`
	plainUnitTable = `BSMT BASEMENT, FRNT FRONT, LBBY LOBBY, LOWR LOWER DOWNSTAIRS, OFC OFFICE, PH PENTHOUSE, REAR REAR, SIDE SIDE, UPPR UPPER UPSTAIRS`

	directionTable = `N NORTH, S SOUTH, E EAST, W WEST, NE NORTHEAST, NW NORTHWEST, SE SOUTHEAST, SW SOUTHWEST`

	// Words that are shortened within names.
	nameTable = `ST SAINT, STE SAINTE, DR DOCTOR, JR JUNIOR, TWP TOWNSHIP TWNSHP, CO COUNTY CNTY, PVT PRIVATE, BORO BOROUGH`

	// Appendix B.
	stateTable = `AL ALABAMA, AK ALASKA, AS AMERICAN SAMOA, AZ ARIZONA, AR ARKANSAS, CA CALIFORNIA, CO COLORADO, CT CONNECTICUT, DE DELAWARE,
		DC DISTRICT OF COLUMBIA, FL FLORIDA, GA GEORGIA, GU GUAM, HI HAWAII, ID IDAHO, IL ILLINOIS, IN INDIANA, IA IOWA, KS KANSAS, KY KENTUCKY,
		LA LOUISIANA, ME MAINE, MD MARYLAND, MA MASSACHUSETTS, MI MICHIGAN, MN MINNESOTA, MS MISSISSIPPI, MO MISSOURI, MT MONTANA, NE NEBRASKA,
		NV NEVADA, NH NEW HAMPSHIRE, NJ NEW JERSEY, NM NEW MEXICO, NY NEW YORK, NC NORTH CAROLINA, ND NORTH DAKOTA, MP NORTHERN MARIANA ISLANDS,
		OH OHIO, OK OKLAHOMA, OR OREGON, PA PENNSYLVANIA, PR PUERTO RICO, RI RHODE ISLAND, SC SOUTH CAROLINA, SD SOUTH DAKOTA, TN TENNESSEE,
		TX TEXAS, UT UTAH, VT VERMONT, VI VIRGIN ISLANDS, VA VIRGINIA, WA WASHINGTON, WV WEST VIRGINIA, WI WISCONSIN, WY WYOMING`
)

// A table knows the spellings of one kind of word.
type table struct {
	short     map[string]string   // by any spelling
	spellings map[string][]string // by the abbreviation, which comes first, and then the word in full
	typeOnly  map[string]bool
}

func newTable(text string) table {
	t := table{map[string]string{}, map[string][]string{}, map[string]bool{}}
	for entry := range strings.SplitSeq(text, ",") {
		spellings := strings.Fields(entry)
		for index, spelling := range spellings {
			spelling, starred := strings.CutSuffix(spelling, "*")
			spellings[index], t.short[spelling], t.typeOnly[spelling] = spelling, spellings[0], starred
		}
		t.spellings[spellings[0]] = spellings
	}
	return t
}

var (
	streetTypes   = newTable(streetTypeTable)
	numberedUnits = newTable(numberedUnitTable)
	plainUnits    = newTable(plainUnitTable)
	directions    = newTable(directionTable)
	nameWords     = newTable(nameTable)

	// states gives the abbreviation, by itself and by the name.
	states = func() map[string]string {
		short := map[string]string{}
		for entry := range strings.SplitSeq(stateTable, ",") {
			code, name, _ := strings.Cut(strings.TrimSpace(entry), " ")
			short[code], short[name] = code, code
		}
		return short
	}()

	// commonTypes are seldom part of a name or a town, so they show where a street ends.
	commonTypes = setOf("ALY AVE BLVD CIR CT DR EXPY FWY HWY LN LOOP PIKE PKWY PL RD RTE ST TER TPKE TRL WAY")

	// roadSystems are the spellings of what comes before a road's number, each word already abbreviated.
	roadSystems = map[string]string{
		"CR": "CR", "CO RD": "CR", "CO RTE": "CR", "CTY RD": "CR", "CO HWY": "CH", "CTY HWY": "CH", "CTH": "CH", "CH": "CH",
		"SR": "SR", "STATE RTE": "SR", "STATE RD": "SR", "ST RTE": "SR", "ST RD": "SR", "STATE HWY": "SH", "ST HWY": "SH", "STH": "SH", "SH": "SH",
		"US": "US", "US HWY": "US", "US RTE": "US", "U S": "US", "U S HWY": "US", "U S RTE": "US", "USH": "US",
		"I": "I", "IH": "I", "INTERSTATE": "I", "INTERSTATE HWY": "I", "FM": "FM", "FM RD": "FM", "FARM TO MARKET": "FM", "FARM TO MARKET RD": "FM",
		"TR": "TR", "TWP RD": "TR", "RTE": "RTE", "HWY": "HWY",
	}

	smallOrdinals = strings.Fields(`FIRST SECOND THIRD FOURTH FIFTH SIXTH SEVENTH EIGHTH NINTH TENTH
		ELEVENTH TWELFTH THIRTEENTH FOURTEENTH FIFTEENTH SIXTEENTH SEVENTEENTH EIGHTEENTH NINETEENTH`)
	tens = strings.Fields("TWENTY THIRTY FORTY FIFTY SIXTY SEVENTY EIGHTY NINETY")

	// ordinals gives "21" for "TWENTY FIRST", up to 99.
	ordinals = func() map[string]string {
		numbers := map[string]string{}
		for n := 1; n < 100; n++ {
			numbers[ordinalInWords(n)] = strconv.Itoa(n)
		}
		return numbers
	}()
)

func ordinalInWords(n int) string {
	switch {
	case n < 20:
		return smallOrdinals[n-1]
	case n%10 == 0:
		return strings.TrimSuffix(tens[n/10-2], "Y") + "IETH"
	}
	return tens[n/10-2] + " " + smallOrdinals[n%10-1]
}

func setOf(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

// Direction gives "NE" for any spelling of a direction in capitals, and "" for any other word.
func Direction(word string) string { return directions.short[word] }

// StreetType gives "AVE" for any spelling of a street's type in capitals, and "" for any other word.
func StreetType(word string) string { return streetTypes.short[word] }

// State gives "VT" for a state's name or abbreviation, and "" for any other text.
func State(text string) string { return states[strings.Join(Words(text), " ")] }

// InFull gives "ROAD" for "RD" and "NORTH" for "N", and "" for what is neither a type nor a direction.
func InFull(word string) string {
	for _, t := range []table{directions, streetTypes} {
		if short := t.short[word]; short != "" {
			return t.spellings[short][1]
		}
	}
	return ""
}
