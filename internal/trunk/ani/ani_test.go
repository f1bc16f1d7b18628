package ani_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/trunk/ani"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

var codes = ani.AreaCodes{0: "802", 1: "603", 2: "518"}

func describe(r ani.Reading) string {
	words := []string{r.ANI.Number, string(r.ANI.Status), r.ANI.Pseudo}
	if r.ANI.Flashing {
		words = append(words, "flashing")
	}
	if r.Test {
		return "test"
	}
	return strings.Join(strings.Fields(strings.Join(append(words, r.Fault), " ")), " ")
}

func TestIdentity(t *testing.T) {
	for users, want := range map[string]string{
		"*05550142#":                 "8025550142 ok",
		"*65550142#":                 "5185550142 ok flashing",
		"*75550142#":                 "0000000000 failed flashing no area code is set for NPD 3; the number ends 555-0142",
		"*39110123#":                 "0009110123 esco",
		"*19110000#":                 "6039110000 anonymous",
		"*00000000#":                 "0000000000 failed",
		"*85550142#":                 "0000000000 failed",
		"*448025550142b":             "8025550142 ok flashing",
		"*408025550142#":             "8025550142 ok",
		"*44A":                       "0000000000 failed flashing",
		"*40#*8025119001#":           "0000000000 failed 8025119001",
		"*408025550142#*0000000000#": "8025550142 ok",
		"*408025550142#*80251#":      "0000000000 failed the location key was lost; the callback number came as 8025550142",
		"*911#*005550142#":           "8025550142 ok",
		"*8#":                        "test",
		"*48B":                       "test",
		"48":                         "test",
		"+1 (802) 555-0142":          "8025550142 ok",
		"18025550142":                "8025550142 ok",
		"9119110142":                 "9119110142 ok",
		"+448025550142":              "0000000000 failed the number came as +448025550142",
		"5550142":                    "0000000000 failed the number came as 5550142",
		"dana|8025550142":            "8025550142 ok",
		"8025550100|*55550142#":      "6035550142 ok flashing",
		"*0555#|8025550100":          "0000000000 failed",
		"0000000000|8025550100":      "0000000000 failed",
		"":                           "0000000000 failed",
	} {
		if got := describe(codes.Identity(strings.Split(users, "|"), true)); got != want {
			t.Errorf("%q is %q, want %q", users, got, want)
		}
	}
}

func TestForeignNumberIsNotReadAsASpillOnSIP(t *testing.T) {
	if got := codes.Identity([]string{"498025550142"}, false).ANI; got != calls.FailedANI() {
		t.Errorf("read %+v", got)
	}
}

// drawSpill gives a good spill and what it means.
func drawSpill(t *rapid.T) (string, calls.ANI) {
	seven := rapid.StringMatching(`[2-8]\d{6}`).Draw(t, "number")
	want := calls.ANI{Flashing: rapid.Bool().Draw(t, "flashing"), Status: calls.ANIOK}
	flash := map[bool]int{true: 4}[want.Flashing]
	form := rapid.IntRange(0, 2).Draw(t, "form")
	if form == 0 {
		npd := rapid.IntRange(0, 2).Draw(t, "npd")
		want.Number = codes[npd] + seven
		return fmt.Sprintf("*%d%s#", npd+flash, seven), want
	}
	want.Number = rapid.StringMatching(`[2-8]\d\d`).Draw(t, "area") + seven
	if form == 1 {
		return fmt.Sprintf("*%d%sA", 40+flash, want.Number), want
	}
	want.Pseudo = rapid.StringMatching(`[2-9]\d{9}`).Draw(t, "key")
	return fmt.Sprintf("*%d%s#*%s#", 40+flash, want.Number, want.Pseudo), want
}

func TestEverySpellingOfASpillReadsTheSame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		spill, want := drawSpill(t)
		bare := strings.NewReplacer("*", "", "#", "", "A", "").Replace(spill)
		for _, user := range []string{spill, strings.ReplaceAll(spill, "A", "B"), bare} {
			if got := codes.Identity([]string{user}, rapid.Bool().Draw(t, "cama")); got != (ani.Reading{ANI: want}) {
				t.Fatalf("%s read as %+v", user, got)
			}
		}
	})
}

func TestASpillIsCompleteOnlyAtItsEnd(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		spill, _ := drawSpill(t)
		for i := range len(spill) + 1 {
			if ani.Complete(spill[:i]) != (i == len(spill)) {
				t.Fatalf("wrong about %q of %q", spill[:i], spill)
			}
		}
	})
}

func TestALostDoubledOrDoubtfulSignalIsAFailure(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		spill, _ := drawSpill(t)
		for i := range len(spill) {
			for _, damage := range []string{"", "?", spill[i:i+1] + spill[i:i+1]} {
				if got := codes.Spill(spill[:i] + damage + spill[i+1:]); got.ANI != calls.FailedANI() || got.Test {
					t.Fatalf("%q with %q at %d read as %+v", spill, damage, i, got)
				}
			}
		}
	})
}

func FuzzIdentity(f *testing.F) {
	for _, seed := range []string{"*55550142#", "*408025550142#*8025119001#", "+18025550142", "448025550142", "*911#*05550142#"} {
		f.Add(seed, true)
	}
	wellFormed, notDigit := regexp.MustCompile(`^\d{10}(\d{10})?$`), regexp.MustCompile(`\D`)
	f.Fuzz(func(t *testing.T, user string, cama bool) {
		got := codes.Identity([]string{user}, cama).ANI
		if !wellFormed.MatchString(got.Number+got.Pseudo) || (got.Status == calls.ANIFailed) != (got.Number == calls.NoNumber) {
			t.Fatalf("read %+v", got)
		}
		digits := notDigit.ReplaceAllString(user, "")
		if got.Status != calls.ANIFailed && !strings.Contains(digits, got.Number[3:]) {
			t.Fatalf("made up %s", got.Number)
		}
	})
}
