package demo

import (
	"crypto/rand"
	"math"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/training/sim"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

// networkLine picks the trunk group that does without ALI.
const networkLine = "9114"

func wreckLinks(lis *sim.LocationServer) []trunk.Header {
	return []trunk.Header{lis.Track("wreck", func() sim.Whereabouts {
		return sim.Whereabouts{Lat: 44.26711, Lon: -72.566386, UncertaintyM: 8, At: time.Now()}
	})}
}

func lostLinks(lis *sim.LocationServer) []trunk.Header {
	return []trunk.Header{lis.Track("lost", func() sim.Whereabouts { return sim.Whereabouts{} })}
}

// driverLinks follow someone who sets off now along the moving caller's road.
func driverLinks(lis *sim.LocationServer) []trunk.Header {
	setOff := time.Now()
	where := func() sim.Whereabouts {
		here, next := driver(time.Since(setOff)), driver(time.Since(setOff)+time.Second)
		step := calls.MoveBetween(calls.Location{Lat: here.Lat, Lon: here.Lon}, calls.Location{Lat: next.Lat, Lon: next.Lon})
		bearing := math.Atan2((next.Lon-here.Lon)*math.Cos(here.Lat*math.Pi/180), next.Lat-here.Lat)
		return sim.Whereabouts{
			Lat: here.Lat, Lon: here.Lon, UncertaintyM: here.UncertaintyM, At: time.Now(),
			SpeedMPS: step.Meters, HeadingDeg: math.Mod(bearing*180/math.Pi+360, 360),
		}
	}
	return []trunk.Header{lis.Track(rand.Text(), where), lis.Keep("subscriber", "SubscriberInfo", subscriberData)}
}

const subscriberData = `<EmergencyCallData.SubscriberInfo xmlns="urn:ietf:params:xml:ns:EmergencyCallData:SubscriberInfo" privacyRequested="false">
<DataProviderReference>wireless@example.com</DataProviderReference>
<SubscriberData><vcard xmlns="urn:ietf:params:xml:ns:vcard-4.0"><fn><text>Robin Achebe</text></fn></vcard></SubscriberData>
</EmergencyCallData.SubscriberInfo>`

const crashData = `<AutomatedCrashNotification xmlns="http://www.veds.org/acn/1.0" xmlns:nc="http://niem.gov/niem/niem-core/2.0"><Crash><CrashVehicle>
<nc:ConveyanceColorPrimaryText>Blue</nc:ConveyanceColorPrimaryText><nc:ItemMakeName>Examplecar</nc:ItemMakeName><nc:ItemModelName>Wagon</nc:ItemModelName>
<Airbag><AirbagCategoryCode>FRONT</AirbagCategoryCode><AirbagDeployedIndicator>true</AirbagDeployedIndicator></Airbag>
<VehicleCrashPulse><CrashPulseChangeInVelocityMeasure><nc:MeasurePointValue>38</nc:MeasurePointValue><nc:MeasureUnitText>MPH</nc:MeasureUnitText></CrashPulseChangeInVelocityMeasure>
<CrashPulsePrincipalDirectionOfForceValue>11</CrashPulsePrincipalDirectionOfForceValue><CrashPulseRolloverQuarterTurnsValue>2</CrashPulseRolloverQuarterTurnsValue></VehicleCrashPulse>
<VehicleSeat><VehicleSeatOccupiedIndicator>true</VehicleSeatOccupiedIndicator><VehicleSeatbeltFastenedIndicator>true</VehicleSeatbeltFastenedIndicator></VehicleSeat>
<VehicleSeat><VehicleSeatOccupiedIndicator>true</VehicleSeatOccupiedIndicator><VehicleSeatbeltFastenedIndicator>false</VehicleSeatbeltFastenedIndicator></VehicleSeat>
</CrashVehicle><FuelLeakingIndicator>true</FuelLeakingIndicator><SevereInjuryIndicator>true</SevereInjuryIndicator>
<VehicleFinalRestOrientationCategoryCode>Roof</VehicleFinalRestOrientationCategoryCode><VehicleFireIndicator>false</VehicleFireIndicator></Crash></AutomatedCrashNotification>`
