<?xml version="1.0"?>
<!-- An alert, its update, a corrupt one from a number, and a corrupt one from nobody. -->
<scenario name="alert">
  <send retrans="500"><![CDATA[
    MESSAGE urn:service:sos SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:8025550144@[local_ip]>;tag=[call_number]
    To: <urn:service:sos>
    Call-ID: [call_id]
    CSeq: 1 MESSAGE
    Max-Forwards: 70
    Call-Info: cid:alert@alarm.example;purpose=EmergencyCallData.cap
    Content-Type: application/EmergencyCallData.cap+xml
    Content-ID: <alert@alarm.example>
    Content-Length: [len]

    <alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>Alert</identifier><sender>sensor@alarm.example</sender>
    <sent>2026-01-04T20:57:35-05:00</sent><status>Actual</status><msgType>Alert</msgType><scope>Private</scope><incidents>1234</incidents>
    <info><category>Fire</category><event>Smoke</event><urgency>Immediate</urgency><severity>Severe</severity><certainty>Likely</certainty></info></alert>
  ]]></send>
  <recv response="200"/>
  <send retrans="500"><![CDATA[
    MESSAGE urn:service:sos SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:8025550144@[local_ip]>;tag=[call_number]
    To: <urn:service:sos>
    Call-ID: [call_id]
    CSeq: 2 MESSAGE
    Max-Forwards: 70
    Call-Info: cid:alert@alarm.example;purpose=EmergencyCallData.cap
    Content-Type: application/EmergencyCallData.cap+xml
    Content-ID: <alert@alarm.example>
    Content-Length: [len]

    <alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>Update</identifier><sender>sensor@alarm.example</sender>
    <sent>2026-01-04T20:57:35-05:00</sent><status>Actual</status><msgType>Update</msgType><scope>Private</scope><incidents>1234</incidents>
    <info><category>Fire</category><event>Smoke and heat</event><urgency>Immediate</urgency><severity>Severe</severity><certainty>Likely</certainty></info></alert>
  ]]></send>
  <recv response="200"/>
  <send retrans="500"><![CDATA[
    MESSAGE urn:service:sos SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:8025550145@[local_ip]>;tag=[call_number]
    To: <urn:service:sos>
    Call-ID: [call_id]
    CSeq: 3 MESSAGE
    Max-Forwards: 70
    Call-Info: cid:alert@alarm.example;purpose=EmergencyCallData.cap
    Content-Type: application/EmergencyCallData.cap+xml
    Content-ID: <alert@alarm.example>
    Content-Length: [len]

    <alert>
  ]]></send>
  <recv response="200"><action>
    <ereg regexp="AlertMsg-Error: 103" search_in="msg" check_it="true" assign_to="seen"/>
  </action></recv>
  <send retrans="500"><![CDATA[
    MESSAGE urn:service:sos SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:sensor@[local_ip]>;tag=[call_number]
    To: <urn:service:sos>
    Call-ID: [call_id]
    CSeq: 4 MESSAGE
    Max-Forwards: 70
    Call-Info: cid:alert@alarm.example;purpose=EmergencyCallData.cap
    Content-Type: application/EmergencyCallData.cap+xml
    Content-ID: <alert@alarm.example>
    Content-Length: [len]

    <alert>
  ]]></send>
  <recv response="425"><action>
    <ereg regexp="AlertMsg-Error: 103" search_in="msg" check_it="true" assign_to="seen"/>
  </action></recv>
  <Reference variables="seen"/>
</scenario>
