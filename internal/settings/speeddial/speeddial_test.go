package speeddial

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/settings"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

func planned(t rapid.TB, list List, text string, replace bool) Plan {
	t.Helper()
	file, err := Read([]byte(text), Choices{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := file.Plan(list, 7, replace)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func described(list List) string {
	var lines []string
	for _, dial := range list {
		lines = append(lines, Describe(dial))
	}
	return strings.Join(lines, "; ")
}

func TestNumbersAreReadHoweverTheyAreWritten(t *testing.T) {
	for want, cells := range map[string][]string{
		"8025550142": {
			"(802) 555-0142", "802.555.0142", "802/555-0142", "802–555–0142", "'8025550142", "8025550142.0", "8025550142.00", "8.025550142E+09",
			"8,025,550,142", "\u202a802 555 0142\u202c", "８０２５５５０１４２", "tel:802-555-0142",
		},
		"8025550142,,12":       {"802-555-0142 x12", "802-555-0142, Ext. 12", "8025550142 (extension 12)", "8025550142,,12"},
		"8025550142,0":         {"8025550142, 0"},
		"+18025550142":         {"+1 (802) 555-0142", "'+18025550142"},
		"12345678901234567890": {"1234 5678 9012 3456 7890"},
		"911":                  {"9-1-1", "911.0"},
	} {
		for _, cell := range cells {
			if got := planned(t, nil, "Name;Number\nTow;"+cell, false).List[0].Number; got != want {
				t.Errorf("%q is read as %q, want %q", cell, got, want)
			}
		}
	}
}

func TestEachBadRowIsNamed(t *testing.T) {
	rows := [][2]string{
		{"A;8.02555E+09", "digits are lost"}, {"B;1.2345678901234567E+16", "digits are lost"}, {"C;9/1/2001", "date"}, {"D;8025550142,0", "pause"},
		{"E;-1498", "sum"}, {"F;802-555-0142 / 802-555-0143", "two numbers"}, {"G;call Sam", "not a number"}, {"H;", "needs a number"},
		{";8025550142", "name is missing"}, {"I;1;2", "more cells"}, {"good;2", "row 3 too"}, {"J\a;1", "cannot be shown"},
		{strings.Repeat("K", 81) + ";1", "at most 80"}, {"L;" + strings.Repeat("1", 49), "at most 48"}, {"Total;16051100285", "row of sums"},
	}
	text := "Our list\nName;Number\nGood;1\n"
	for _, row := range rows {
		text += row[0] + "\n"
	}
	_, err := Read([]byte(text), Choices{})
	bad, _ := errors.AsType[*BadRows](err)
	if bad == nil || bad.Count != len(rows) {
		t.Fatalf("got %v", err)
	}
	for index, row := range rows {
		if got := bad.First[index]; !strings.HasPrefix(got, fmt.Sprintf("Row %d: ", index+4)) || !strings.Contains(got, row[1]) {
			t.Errorf("%q: %s", row[0], got)
		}
	}
}

func TestColumnsAreFoundByTheirHeadings(t *testing.T) {
	const text = "Notes,PHONE #,Ext.,Agency,category,Tandem code\nnights,555-0142,12,Tow,Roads,21\n,*31,,North PSAP,,\n"
	if got := described(planned(t, nil, text, false).List); got != "North PSAP · *31; Tow · Roads · 5550142,,12 · *21" {
		t.Errorf("got %s", got)
	}
	if _, err := Read([]byte("Number,Name,Phone\n555-0143,Tow,555-0142"), Choices{}); err == nil {
		t.Error("one of two number columns was picked")
	}
}

func TestAddingKeepsWhatTheFileDoesNotMentionAndReplacingDoesNot(t *testing.T) {
	list := planned(t, nil, "Name,Number,Code,Group\nTow,1,*21,Roads\nGas,2,,Utilities", false).List
	const update = "Name,Number\nTow,3\nPower,4\nPower,4"
	added := planned(t, list, update, false)
	if got := described(added.List); got != "Power · 4; Tow · Roads · 3 · *21; Gas · Utilities · 2" || added.List[1].ID != list[0].ID {
		t.Errorf("added: %s", got)
	}
	if again := planned(t, added.List, update, false); !slices.Equal(again.List, added.List) {
		t.Errorf("a second import: %s", again.Summary())
	}
	if replaced := planned(t, list, update, true); described(replaced.List) != "Tow · 3; Power · 4" || described(replaced.Removed) != "Gas · Utilities · 2" {
		t.Errorf("replaced: %+v", replaced)
	}
	empty, _ := Read([]byte("Name,Number\n"), Choices{})
	if _, err := empty.Plan(list, 7, true); err == nil {
		t.Error("a file with no rows emptied the list")
	}
}

func TestTheListHasALimit(t *testing.T) {
	var text strings.Builder
	text.WriteString("Name,Number\n")
	for n := range MaxDials {
		fmt.Fprintf(&text, "Station %d,%d\n", n, n)
	}
	full := planned(t, nil, text.String(), false).List
	if _, _, err := Save(full, 8, settings.SpeedDial{Name: "One more", Number: "1"}); !errors.Is(err, errFull) {
		t.Errorf("saving: %v", err)
	}
	if _, err := Read([]byte(text.String()+"One more,1"), Choices{}); !errors.Is(err, errFull) {
		t.Errorf("reading: %v", err)
	}
}

func TestOrdering(t *testing.T) {
	list := planned(t, nil, "Name,Number,Group\nS10,1,Fire\nTow,1,Roads\nS2,1,fire\nS1,1,Fire", false).List
	before := slices.Clone(list)
	check := func(want string) func(List, error) {
		return func(got List, err error) {
			t.Helper()
			if short := strings.NewReplacer(" · 1", "", " · ", "/").Replace(described(got)); short != want || err != nil || !slices.Equal(list, before) {
				t.Errorf("got %s, %v; want %s, and the old list untouched", short, err, want)
			}
		}
	}
	check("S1/Fire; S10/Fire; S2/Fire; Tow/Roads")(Move(list, list[2].ID, -MaxDials))
	check("S10/Fire; S2/Fire; S1/Fire; Tow/Roads")(Move(list, list[2].ID, 1))
	check("S1/Fire; S2/Fire; S10/Fire; Tow/Roads")(SortGroup(list, "Fire"))
	check("Tow/Roads; S10/Fire; S2/Fire; S1/Fire")(MoveGroup(list, "Fire", 1))
	check("Tow; S10/Fire; S2/Fire; S1/Fire")(RenameGroup(list, 8, "Roads", " "))
	check("S10/Fire; S2/Fire; S1/Fire; Tow/Fire")(RenameGroup(list, 8, "Roads", "FIRE"))
}

func TestExportThenImportIsTheIdentity(t *testing.T) {
	label := rapid.OneOf(rapid.StringMatching(`[=+\-@'";, \t|a-cé0-9]{0,8}`), rapid.StringN(0, 12, -1), rapid.SampledFrom([]string{"Name", "Fire", `="1"`}))
	number := rapid.StringMatching(`|\*[1-9]\d|\+?\d{1,20}(,[\d*#,]{0,6})?|\d{1,3}(,\d{3}){1,3}|\d{10},0`)
	rapid.Check(t, func(t *rapid.T) {
		var list List
		for version := range int64(rapid.IntRange(0, 20).Draw(t, "count")) {
			typed := settings.SpeedDial{
				Name: label.Draw(t, "name"), Group: label.Draw(t, "group"), Number: number.Draw(t, "number"), Code: rapid.StringMatching(`|\*[1-9]\d`).Draw(t, "code"),
			}
			if longer, _, err := Save(list, version, typed); err == nil {
				list = longer
			}
		}
		var file bytes.Buffer
		if err := Export(&file, list); err != nil {
			t.Fatal(err)
		}
		if fresh := planned(t, nil, file.String(), false).List; described(fresh) != described(list) {
			t.Fatalf("%s\nbecame\n%s", described(list), described(fresh))
		}
		for _, replace := range []bool{false, true} {
			if again := planned(t, list, file.String(), replace); !slices.Equal(again.List, list) {
				t.Fatalf("over itself: %s", again.Summary())
			}
		}
	})
}
