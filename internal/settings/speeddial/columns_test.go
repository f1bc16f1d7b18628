package speeddial

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const (
	outlookHeader = `Title,First Name,Middle Name,Last Name,Suffix,Company,Department,Job Title,Business Street,Business Street 2,Business Street 3,` +
		`Business City,Business State,Business Postal Code,Business Country/Region,Home Street,Home Street 2,Home Street 3,Home City,Home State,` +
		`Home Postal Code,Home Country/Region,Other Street,Other Street 2,Other Street 3,Other City,Other State,Other Postal Code,Other Country/Region,` +
		`Assistant's Phone,Business Fax,Business Phone,Business Phone 2,Callback,Car Phone,Company Main Phone,Home Fax,Home Phone,Home Phone 2,ISDN,` +
		`Mobile Phone,Other Fax,Other Phone,Pager,Primary Phone,Radio Phone,TTY/TDD Phone,Telex,Account,Anniversary,Assistant's Name,Billing Information,` +
		`Birthday,Business Address PO Box,Categories,Children,Directory Server,E-mail Address,E-mail Type,E-mail Display Name,Gender,Government ID Number,` +
		`Hobby,Initials,Keywords,Language,Location,Manager's Name,Mileage,Notes,Office Location,Organizational ID Number,Priority,Private,Web Page`
	googleHeader = `First Name,Middle Name,Last Name,Phonetic First Name,Phonetic Middle Name,Phonetic Last Name,Name Prefix,Name Suffix,Nickname,File As,` +
		`Organization Name,Organization Title,Organization Department,Birthday,Notes,Photo,Labels,E-mail 1 - Label,E-mail 1 - Value,` +
		`Phone 1 - Label,Phone 1 - Value,Phone 2 - Label,Phone 2 - Value`
	oldGoogleHeader = `Name,Given Name,Additional Name,Family Name,Group Membership,Phone 1 - Type,Phone 1 - Value,Organization 1 - Type,Organization 1 - Name`
)

// export fills a header's columns from rows such as "Company=Tow|Pager=1".
func export(header string, rows ...string) string {
	text := header + "\r\n"
	for _, row := range rows {
		cells := map[string]string{}
		for cell := range strings.SplitSeq(row, "|") {
			heading, value, _ := strings.Cut(cell, "=")
			cells[heading] = value
		}
		for heading := range strings.SplitSeq(header, ",") {
			text += `"` + cells[heading] + `",`
		}
		text = strings.TrimSuffix(text, ",") + "\r\n"
	}
	return text
}

func TestColumnsAreJudgedByTheirValues(t *testing.T) {
	const tow = "Tow · (802) 555-0102"
	for _, c := range []struct{ text, want, note string }{
		{"Number,Name,Main Phone\n1,Tow,802-555-0102\n2,Gas,4401", tow + "; Gas · 4401", `from "Main Phone"`},
		{"Department,Fax,Main Phone\nTow,802-555-0109,802-555-0102", tow, `left out: "Fax"`},
		{"Agency,Contact,Non-Emergency Phone,24 Hour Number\nTow,Sam,802-555-0109,802-555-0102", tow, "Non-Emergency"},
		{"Name,Phone,Cell\nTow,802-555-0102,802-555-0109\nGas,4401,", tow + "; Gas · 4401", "Cell"},
		{"Name,Number,Notes\nGas,4401,802-555-0109", "Gas · 4401", "Notes"},
		{"Name,Area Code,Phone\nTow,802,555-0102", tow, "Phone"},
		{"Name,Extension\nGas,4401", "Gas · 4401", "Extension"},
		{"County list\nNo.;Kind;Who;Reach at\n1;Roads;Tow;802-555-0102\n2;Roads;Gas;802-555-0103", tow + "; Gas · (802) 555-0103", "Row 2 was taken for the header"},
		{"802-555-0102\tTow\n802-555-0103\tGas", tow + "; Gas · (802) 555-0103", "no header row"},
		{"Name,Number\nTow,802555012", "Tow · 802555012", `Row 2: check the number of "Tow"`},
		{export(outlookHeader,
			"Company=Tow|Business Fax=(802) 555-0109|Business Phone=(802) 555-0102|Mobile Phone=(802) 555-0108|Birthday=0/0/00|Notes=Nights\r\nonly",
			"First Name=Dana|Last Name=Reyes|Company=Rescue|Mobile Phone=802-555-0103|Categories=EMS;Staff", "First Name=Sam|Pager=802-555-0104",
		), tow + "; Dana Reyes (Rescue) · EMS · (802) 555-0103", `no number to call: 1, "Sam"`},
		{export(googleHeader,
			"Organization Name=Tow|Labels=* myContacts|Phone 1 - Label=Work Fax|Phone 1 - Value=802-555-0109|Phone 2 - Label=Work|Phone 2 - Value=802-555-0102",
			"First Name=Dana|Labels=* myContacts ::: EMS|Phone 1 - Label=Mobile|Phone 1 - Value=802-555-0103 ::: 802-555-0104",
		), tow + "; Dana · EMS · (802) 555-0103", `one is taken: 1, "Dana"`},
		{export(oldGoogleHeader, "Organization 1 - Name=Tow|Group Membership=* My Contacts|Phone 1 - Type=Main|Phone 1 - Value=802-555-0102"), tow, "Phone 1"},
	} {
		file, err := Read([]byte(c.text), Choices{})
		if err != nil {
			t.Errorf("%.60q: %v", c.text, err)
			continue
		}
		if got, notes := described(file.dials), strings.Join(file.Notes, " "); got != c.want || !strings.Contains(notes, c.note) {
			t.Errorf("%.60q gives %s, with the notes %s", c.text, got, notes)
		}
	}
}

func TestColumnsCanBeChosen(t *testing.T) {
	const text = "Agency,Chief,Day,Night,Code\nTow,Sam,802-555-0102,802-555-0103,05601\n"
	for want, columns := range map[string]map[Role]string{
		`"Day" and "Night" could be the number`: nil,
		"not a tandem code":                     {NumberRole: "night"},
		"Sam · Tow · (802) 555-0103":            {NumberRole: "D", CodeRole: NoColumn, NameRole: "Chief", GroupRole: "A"},
		`no column "Noon"`:                      {NumberRole: "Noon"},
		"chosen twice":                          {NumberRole: "C", NameRole: "Day"},
		`not for "color"`:                       {"color": "A"},
	} {
		file, err := Read([]byte(text), Choices{Columns: columns})
		got := described(file.dials)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) || len(file.Columns()) != 5 {
			t.Errorf("%v: got %q, want %q", columns, got, want)
		}
	}
}

func TestTheNumberIsFoundAmongOtherColumnsInAnyOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pick := func(list ...string) string { return rapid.SampledFrom(list).Draw(t, "choice") }
		columns := rapid.Permutation([][3]string{
			{pick("Name", "Agency", "Department", "ORGANIZATION NAME"), "Tow", "Gas"},
			{pick("Phone", "Main Phone", "Tel.", "Telephone #", "Dispatch", "24-hr line"), "802-555-0102", "(802) 555-0103"},
			{pick("Number", "#", "No."), "1", "2"}, {pick("Fax", "Fax Number"), "802-555-0108", "802-555-0109"},
			{"ZIP", "05601-1234", "05602"}, {"Updated", "1/2/2026", "2026-01-02"},
		}).Draw(t, "columns")
		separator, text := pick(",", ";", "\t", "|"), ""
		for row := range 3 {
			for _, column := range columns {
				text += column[row] + separator
			}
			text += "\n"
		}
		if got := described(planned(t, nil, text, false).List); got != "Tow · (802) 555-0102; Gas · (802) 555-0103" {
			t.Fatalf("%s gives %s", text, got)
		}
	})
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(export(googleHeader, "First Name=Dana|Phone 1 - Value=802-555-0103 ::: 4")))
	f.Add([]byte("Title\nWho;Area code;Reach;Ext\nTow;802;555-0102;1\nGas;;*21"))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Read(data, Choices{})
		if err != nil {
			return
		}
		for _, dial := range file.dials {
			if dial.Name == "" || dial.Number == "" && dial.Code == "" {
				t.Errorf("took %+v", dial)
			}
		}
	})
}
