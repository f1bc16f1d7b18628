package gis

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// Role is what a field of a county's file is for. Its key is stored, and is typed at the command line.
type Role struct {
	Key, Label string
	// Several means that it often takes more than one field, of which the first with a value counts.
	Several bool

	known, likely func() []*regexp.Regexp // patterns of names, best first. A likely one counts only if no known one is there.
	fits          func(*column) bool
}

// Pieces of the patterns, which match a name in lower case with no punctuation. A shapefile cuts names at ten letters.
var patternPieces = strings.NewReplacer(
	"STREET", "(?:st|str|street|stree|rd|road|roadway)",
	"ADDRESS", "(?:add|addr|adr|addre(?:ss?)?|adrs)",
	"NUMBER", "(?:num|numb|numbe|number|no|nbr|nmbr|nr|nu)",
	"NAME", "(?:name|nam|nme|nm|na)",
	"PRE", "(?:pre|pref|prefix|prefi|pfx|prfx|pr)",
	"POST", "(?:pos|post|pst|suf|suff|suffi|suffix|sufx|sfx|su)",
	"DIR", "(?:dir|direction|directional|direct|directio|dire|di)",
	"TYPE", "(?:typ|type|ty)",
	"FULL", "(?:full|ful|complete|comp|whole|concat)",
	"TOWN", "(?:comm?(?:u[nity]*)?|city|cty|town|twn|twp|township|muni[a-z]*|mun|village|juris[a-z]*|locality|boro(ugh)?|ctu)",
	"RANGE", "(?:add|addr|adr|address|ad|num|number|no|hn|range|rng|block|blk|actual|act|a)*",
	"FROM", "(?:f|fr|frm|from|fro|lo|low|min|beg|begin|start)",
	"UNTIL", "(?:t|to|hi|high|max|end)",
)

func patterns(list string) (compiled []*regexp.Regexp) {
	for pattern := range strings.FieldsSeq(patternPieces.Replace(list)) {
		compiled = append(compiled, regexp.MustCompile("^(?:"+pattern+")$"))
	}
	return compiled
}

func lazily(list string) func() []*regexp.Regexp {
	return sync.OnceValue(func() []*regexp.Regexp { return patterns(list) })
}

// role takes its known names, and after a semicolon its likely ones.
func role(key, label string, fits func(*column) bool, names string) Role {
	known, likely, _ := strings.Cut(names, ";")
	return Role{Key: key, Label: label, known: lazily(known), likely: lazily(likely), fits: fits}
}

func several(r Role) Role {
	r.Several = true
	return r
}

// The order of a kind's roles is the order in which they are shown, and in which they claim fields.
var (
	placeRoles = []Role{
		role("x", "Longitude or easting", areCoordinates, `longitude lon long lng; .*longitude.* (gps|point|geo|addr?|dd|wgs84|y|x)?(lon|long|lng)(dd|wgs84|deg|x)?
			x (point|gps|geo|map|sp|utm|centroid)?x(coord[a-z]*|cord|sp|ft|feet)? coordx .*easting.* wkt (the)?geom(etry)? shape location`),
		role("y", "Latitude or northing", areCoordinates, `latitude lat; .*latitude.* (gps|point|geo|addr?|dd|wgs84|x|y)?lat(dd|wgs84|deg|y)?
			y (point|gps|geo|map|sp|utm|centroid)?y(coord[a-z]*|cord|sp|ft|feet)? coordy .*northing.*`),
	}
	numberRoles = []Role{
		role("number-prefix", "Before the number", areNumberPrefixes, `addnumpre; (ADDRESS|house|hse|STREET)?NUMBERPRE anumberpre`),
		role("number", "House number", areHouseNumbers, `addnumber addnum addrnum addressnumber housenumber housenum addrhousenumber hno stnum number;
			.*(house|hous|hse|hs|ADDRESS|STREET|civic|site|situs|struc|structure)NUMBER1? (new|site|situs)?(house|hse|ADDRESS|civic|NUMBER|hn|san|anumber)
			.*(bldg|building|prop|loc)NUMBER NUMBERSTREET`),
		role("number-suffix", "After the number", areNumberSuffixes, `addnumsuf addrnumsuf housenumbersuffix hns subnum;
			.*NUMBER(POST|ext|s) .*(frac|half).* (ADDRESS|house|hse|hn|san)POST`),
	}
	streetRoles = []Role{
		role("pre-modifier", "Word before the street, as Old", areWords, `stpremod; STREET?NAME?PREmod(ifier)? prm`),
		role("pre-direction", "Direction before the name", areDirections, `stpredir predir prefixdir prd pd; .*PREDIR.* .*DIRPRE.* .*PRE .*PREd`),
		role("pre-type", "Type before the name", areWords, `stpretyp pretype; STREET?NAME?(PRE|PREfix)TYPE STREET?TYPEPRE stp`),
		role("separator", "Word after that type, as Of The", areWords, `stpresep; STREET?PRE(TYPE)?sep[a-z]*`),
		role("street-name", "Street's name", areStreets, `stname streetname street roadname rdname addrstreet sn;
			.*STREETNAME1? NAMESTREET (STREET)?(base|feat|fe|feature)NAME (site|situs|prop|loc|ADDRESS|auto)?STREET1? stn (fea|ADDRESS)NAME`),
		role("type", "Street's type", areTypes, `stpostyp sttype streettype posttype suftype sts; .*POSTTYPE.* .*STREETt?(TYPE|ype) .*POST .*POST(abv|abr|type) TYPE .*mode`),
		role("post-direction", "Direction after the name", areDirections, `stposdir postdir sufdir suffixdir pod sd; .*POSTDIR.* .*DIRPOST.* .*POSTd? .*quad.*`),
		role("post-modifier", "Word after the street, as Extension", areWords, `stposmod; STREET?NAME?POSTmod(ifier)? pom`),
		role("street", "Whole street", areStreets, `fullstname fullstreetname fullstreet stfullname stnamfull fullname primaryname;
			.*FULLSTREETNAME? STREETFULLNAME? STREETNAMEFULL FULLNAME STREET(label|concat)`),
	}
	legacyRoles = []Role{
		role("msag-pre-direction", "MSAG's direction before", nil, `lstpredir lgcypredir`),
		role("msag-name", "MSAG's street name", nil, `lstname lgcyname`),
		role("msag-type", "MSAG's street type", nil, `lsttyp lsttype lgcytype`),
		role("msag-post-direction", "MSAG's direction after", nil, `lstposdir lgcysufdir`),
	}
	wholeAddressRole = role("address", "Whole address", areAddresses, `fulladdr fulladdress address siteaddress primaryaddress;
		.*FULLADDRESS.* ADDRESSFULL (site|situs|STREET|prop|property|phys|physical|loc|e911|911)?ADDRESS1? situs lsn`)
	landmarkRole = role("landmark", "Name of the place", nil, `landmkname landmarkname landmark commonname placename; (facility|business|bus|site)NAME`)
	townRoles    = sideRoles("", "", "%s")
	rangeRoles   = slices.Concat(rangeEnds("left", "(?:l|lt|lf|lft|left)"), rangeEnds("right", "(?:r|rt|rgt|rght|right)"))
	classRole    = role("class", "Class of road", nil, `roadclass rdclass mtfcc highway fclass class; .*(func|STREET)[a-z]*class.*`)
	serviceRoles = []Role{role("service", "Service's URN", nil, `serviceurn`), role("telephone", "Telephone, as a tel: URI", nil, `serviceuri`)}
)

// sideRoles say which town an address is in. The MSAG's community comes first, since ALI gives that one,
// and a postal one last, since it can span towns that repeat an address.
func sideRoles(key, label, form string) []Role {
	each := func(list string) string {
		names := strings.Fields(list)
		for index, name := range names {
			if name != ";" {
				names[index] = strings.ReplaceAll(form, "%s", name)
			}
		}
		return strings.Join(names, " ")
	}
	return []Role{
		several(role("community"+key, "Community"+label, areTowns, each(`msag(TOWN|co|c|NAME)?NAME? mcn incmuni a3 uninccomm comm(u[nity]*)?NAME? municipali(ty)?
			townname town city addrcity postcomm ; (ADDRESS|site|situs|prop|e911|inc)?TOWNNAME? .*(post|postal|po|usps|zip)(TOWN|NAME|place|co)NAME? .*TOWNNAME?`))),
		role("state"+key, "State"+label, areStates, each(`state a1 addrstate ; state(NAME|abbr?|code) st region`)),
		role("esn"+key, "ESN"+label, nil, each(`esn esz esnnum esnnumber esnno ; (msag|e911|911)?es[nz](NUMBER|code|id|zone)? emergencyservice(NUMBER|zone)`)),
	}
}

func rangeEnds(side, mark string) []Role {
	end := func(word string) string {
		return "RANGE" + mark + "RANGE" + word + "RANGE RANGE" + word + "RANGE" + mark + "RANGE"
	}
	return append([]Role{
		role("from-"+side, "First number, "+side, areRangeEnds, ";"+end("FROM")),
		role("to-"+side, "Last number, "+side, areRangeEnds, ";"+end("UNTIL")),
		role("parity-"+side, "Odd or even, "+side, nil, ";(parity|oe|oeflag)"+mark+" "+mark+"(parity|oe)"),
	}, sideRoles("-"+side, ", "+side, "(?:%s)"+mark+"|"+mark+"(?:%s)")...)
}

func nameRole(label, names string) Role { return role("name", label, nil, names) }

func agencyRoles(kind Kind, words string) []Role {
	name := nameRole("Agency", `dsplayname displayname agencyname agency `+string(kind)+` name label;
		.*(agency|dept|department|`+words+`).*NAME .*(agency|dept|department|`+words+`).* .*(district|dist|area|zone)NAME? .*NAME`)
	return append([]Role{name}, serviceRoles...)
}

var rolesOfKind = map[Kind][]Role{
	Addresses: slices.Concat(numberRoles, streetRoles, []Role{wholeAddressRole}, townRoles, []Role{landmarkRole}, legacyRoles),
	Roads:     slices.Concat(streetRoles, []Role{nameRole("Other name", "name label ref"), classRole}, rangeRoles, townRoles, legacyRoles),
	Landmarks: slices.Concat([]Role{nameRole("Name", `landmkname landmarkname landmark commonname placename name featurename gnisname label fullname;
		(facility|business|site|place|poi|park|school|bldg|building)NAME`)}, numberRoles, streetRoles, []Role{wholeAddressRole}, townRoles[:1], legacyRoles),
	Zones:  {townRoles[2], nameRole("Name", "dsplayname displayname name zonename label")},
	Water:  {nameRole("Name", "name gnisname fullname hsname hpname; .*NAME")},
	Police: agencyRoles(Police, "police|law|sheriff|beat|precinct"),
	Fire:   agencyRoles(Fire, "fire|engine|station|company"),
	EMS:    agencyRoles(EMS, "ems|ambul|rescue|medic|squad"),
}

// Roles lists what a kind of layer can read. A flat table, such as CSV, has its coordinates in fields too.
func (k Kind) Roles(flat bool) []Role {
	if flat {
		return slices.Concat(placeRoles, rolesOfKind[k])
	}
	return rolesOfKind[k]
}
