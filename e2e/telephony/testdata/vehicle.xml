<?xml version="1.0"?>
<!-- A crashed vehicle that is asked for its data again, and is by then on fire. -->
<scenario name="vehicle">
  <send retrans="500"><![CDATA[
    INVITE urn:service:sos.ecall.automatic SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:8025550142@[local_ip]>;tag=[call_number]
    To: <urn:service:sos.ecall.automatic>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Max-Forwards: 70
    Contact: <sip:caller@[local_ip]:[local_port]>
    P-Asserted-Identity: <tel:+18025550142;verstat=TN-Validation-Failed>
    Call-Info: <urn:emergency:uid:callid:a1b2c3d4e5f6:esinet.example>;purpose=emergency-CallId
    Call-Info: <cid:crash@car.example>;purpose=EmergencyCallData.VEDS
    Recv-Info: EmergencyCallData.VEDS
    Content-Type: multipart/mixed;boundary=cut
    Content-Length: [len]

    --cut
    Content-Type: application/sdp

    v=0
    o=- 1 1 IN IP4 [media_ip]
    s=-
    c=IN IP4 [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 0
    a=hlang-send:es
    m=video 4000 RTP/AVP 31

    --cut
    Content-Type: application/EmergencyCallData.VEDS+xml
    Content-ID: <crash@car.example>

    <AutomatedCrashNotification xmlns="http://www.veds.org/acn/1.0"><Crash><CrashVehicle><ItemMakeName>Examplecar</ItemMakeName></CrashVehicle>
    <VehicleFireIndicator>false</VehicleFireIndicator></Crash></AutomatedCrashNotification>
    --cut--
  ]]></send>
  <label id="ringing"/>
  <recv response="100" optional="true" next="ringing"/>
  <recv response="180" optional="true" next="ringing"/>
  <recv response="183" optional="true" next="ringing"/>
  <recv response="200" rrs="true"><action>
    <ereg regexp="Recv-Info: EmergencyCallData.VEDS" search_in="msg" check_it="true" assign_to="seen"/>
    <ereg regexp="purpose=EmergencyCallData.Control" search_in="msg" check_it="true" assign_to="seen"/>
    <ereg regexp="ack received=.true. ref=.crash@car.example." search_in="msg" check_it="true" assign_to="seen"/>
    <ereg regexp="m=video 0 " search_in="msg" check_it="true" assign_to="seen"/>
  </action></recv>
  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:8025550142@[local_ip]>;tag=[call_number]
    To: <urn:service:sos.ecall.automatic>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Max-Forwards: 70
    Content-Length: [len]
  ]]></send>
  <recv request="INFO"><action>
    <ereg regexp="Info-Package: EmergencyCallData.VEDS" search_in="msg" check_it="true" assign_to="seen"/>
    <ereg regexp="request action=.send-data. datatype=.VEDS." search_in="msg" check_it="true" assign_to="seen"/>
  </action></recv>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <send retrans="500"><![CDATA[
    INFO [next_url] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:8025550142@[local_ip]>;tag=[call_number]
    To: <urn:service:sos.ecall.automatic>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 INFO
    Max-Forwards: 70
    Info-Package: EmergencyCallData.VEDS
    Content-Disposition: Info-Package
    Content-Type: multipart/mixed;boundary=cut
    Content-Length: [len]

    --cut
    Content-Type: application/EmergencyCallData.VEDS+xml
    Content-ID: <crash@car.example>

    <AutomatedCrashNotification xmlns="http://www.veds.org/acn/1.0"><Crash><CrashVehicle><ItemMakeName>Examplecar</ItemMakeName></CrashVehicle>
    <VehicleFireIndicator>true</VehicleFireIndicator></Crash></AutomatedCrashNotification>
    --cut--
  ]]></send>
  <recv response="200"/>
  <recv request="BYE"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <Reference variables="seen"/>
</scenario>
