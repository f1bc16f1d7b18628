package speeddial

import (
	"bytes"
	"strings"
	"testing"
)

func importing(t *testing.T, list List, text string, replace bool) Plan {
	t.Helper()
	file, err := Read([]byte(text), Choices{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := file.Plan(list, 1, replace)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestAnAgencyThatGetsNoLocationStaysSoThroughExportAndImport(t *testing.T) {
	list := importing(t, nil, "Name,Number,Send Location?\nTowing,802-555-0199 x12,No\nFire,8025550198,\nEMS,8025550197,TRUE\n", false).List
	for number, want := range map[string]bool{"8025550199": true, "+18025550199,,7": true, "8025550198": false, "8025550197": false, "": false} {
		if GetsNoLocation(list, number) != want {
			t.Errorf("%q: want %v", number, want)
		}
	}
	var exported bytes.Buffer
	if err := Export(&exported, list); err != nil {
		t.Fatal(err)
	}
	if !GetsNoLocation(importing(t, nil, exported.String(), true).List, "8025550199") {
		t.Errorf("it was lost in %s", &exported)
	}
	for _, replace := range []bool{false, true} {
		if plan := importing(t, list, "Name,Number,Location\nTowing,802-555-0199 x12,Depot St\n", replace); plan.Unchanged != 1 {
			t.Errorf("a file without the column: %s", plan.Summary())
		}
	}
	if plan := importing(t, list, "Name,Number,Send location\nTowing,802-555-0199 x12,yes\n", false); GetsNoLocation(plan.List, "8025550199") {
		t.Error("yes did not turn it on again")
	}
}

func TestADoubtfulAnswerUnderSendLocationIsRefused(t *testing.T) {
	for rows, want := range map[string]string{"A,8025550199,maybe\n": "yes or no", "A,8025550199,no\nA,8025550199,yes\n": "another answer"} {
		if _, err := Read([]byte("Name,Number,Send location\n"+rows), Choices{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", rows, err)
		}
	}
}
