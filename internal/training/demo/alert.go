package demo

import "github.com/answerpoint/answerpoint/internal/trunk"

// smokeAlert is what an alarm panel sends: a CAP alert, and where it is.
var smokeAlert = []trunk.Part{
	{ContentType: "application/pidf+xml", ContentID: "here@example.com", Body: []byte(locationInCall)},
	{ContentType: "application/EmergencyCallData.cap+xml", ContentID: "alert@example.com", Body: []byte(`<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
<identifier>1</identifier><sender>panel@alarm.example</sender><sent>2026-01-05T09:00:00-05:00</sent>
<status>Actual</status><msgType>Alert</msgType><scope>Private</scope><incidents>1</incidents>
<info><category>Fire</category><event>Smoke alarm</event><urgency>Immediate</urgency><severity>Severe</severity><certainty>Likely</certainty>
<headline>Second floor hallway</headline><description>Two detectors have tripped. Nobody has silenced the panel.</description></info></alert>`)},
}
