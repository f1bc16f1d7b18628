package pidf

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func crashData(vehicle, rest string) Part {
	return dataPart("VEDS", `<v:AutomatedCrashNotification xmlns:v="http://www.veds.org/acn/3.1"><v:Crash><v:CrashVehicle>
		<ItemMakeName>Examplecar</ItemMakeName><ItemModelName>Wagon</ItemModelName>`+vehicle+`</v:CrashVehicle>`+rest+`</v:Crash></v:AutomatedCrashNotification>`)
}

const wreck = `<Airbag><AirbagCategoryCode>SIDE</AirbagCategoryCode><AirbagDeployedIndicator>false</AirbagDeployedIndicator></Airbag>
	<Airbag><AirbagCategoryCode>FRONT</AirbagCategoryCode><AirbagDeployedIndicator> true
	</AirbagDeployedIndicator></Airbag>
	<VehicleCrashPulse><CrashPulseChangeInVelocityMeasure><MeasurePointValue>-48</MeasurePointValue><MeasureUnitText>KPH</MeasureUnitText></CrashPulseChangeInVelocityMeasure>
	<CrashPulsePrincipalDirectionOfForceValue>9</CrashPulsePrincipalDirectionOfForceValue><CrashPulseRolloverQuarterTurnsValue>2</CrashPulseRolloverQuarterTurnsValue></VehicleCrashPulse>
	<VehicleSeat><VehicleSeatOccupiedIndicator>true</VehicleSeatOccupiedIndicator><VehicleSeatbeltFastenedIndicator>false</VehicleSeatbeltFastenedIndicator></VehicleSeat>
	<VehicleSeat><VehicleSeatOccupiedIndicator>1</VehicleSeatOccupiedIndicator></VehicleSeat>
	<VehicleSeat><VehicleSeatOccupiedIndicator>false</VehicleSeatOccupiedIndicator></VehicleSeat>`

func TestCrashDataInACallTakersWords(t *testing.T) {
	r := Read([]Part{dataPart("Control", "<EmergencyCallData.Control/>"),
		crashData(wreck, "<VehicleFireIndicator>false</VehicleFireIndicator><SevereInjuryIndicator>true</SevereInjuryIndicator>")}, nil)
	brief := "Vehicle crash: severe injury likely · rolled over · airbag deployed · at least 2 occupants, 1 unbelted · Examplecar Wagon"
	want := []string{
		"Severe injury likely: Yes", "Fire: No", "Rolled over: Yes, 2 quarter turns", "Airbags: Deployed: front", "Occupants: at least 2 occupants, 1 unbelted",
		"Impact: from the left side (9 o'clock), speed changed by 48 kph", "Vehicle: Examplecar Wagon",
	}
	if !slices.EqualFunc(rows(r), want, func(got, want string) bool { return got == want+" [Crash data]" }) || r.Crash != brief || r.Faults != nil {
		t.Errorf("got %q, %q, %q", r.Crash, rows(r), r.Faults)
	}
	if _, blocks := Onward(&calls.Call{Data: r}, nil); !strings.Contains(fmt.Sprint(rows(Read(blocks, nil))), brief) {
		t.Error("the next center is not told")
	}
}

func TestOnlyWhatTheVehicleAffirmsIsInTheHeadline(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var elements string
		var want []string
		for _, danger := range dangers {
			value := rapid.SampledFrom([]string{"true", "false", "1", "0", "", "unknown"}).Draw(t, danger.element)
			elements += fmt.Sprintf("<%s>%s</%[1]s>", danger.element, value)
			if (value == "true" || value == "1") && danger.headline != "" {
				want = append(want, danger.headline)
			}
		}
		heading := map[bool]string{true: "Vehicle call: ", false: "Vehicle crash: "}[want == nil]
		if got := Read([]Part{crashData("", elements)}, nil).Crash; got != heading+strings.Join(append(want, "Examplecar Wagon"), " · ") {
			t.Fatal(got)
		}
	})
}

func FuzzCrashData(f *testing.F) {
	f.Add(string(crashData(wreck, "<Person><PersonName>A</PersonName></Person>").Body))
	f.Fuzz(func(t *testing.T, body string) {
		if r := Read([]Part{dataPart("VEDS", body)}, nil); len([]rune(r.Crash)) > maxTextRunes || len(r.Rows) > maxRows || r.Locates() && !strings.Contains(body, "geopriv") {
			t.Fatalf("got %+v", r)
		}
	})
}
