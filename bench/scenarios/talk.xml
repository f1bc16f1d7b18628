<?xml version="1.0"?>
<!-- A caller who waits for an answer, takes re-INVITEs, and hangs up unless released first. -->
<scenario name="talk">
  <nop><action><log message="talk[call_number] placed"/></action></nop>
  <nop><action><assignstr assign_to="field" value="[field1]"/><todouble assign_to="stay" variable="field"/></action></nop>
  <send retrans="500"><![CDATA[
    INVITE sip:911@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-talk[call_number]-invite
    From: "talk[call_number]" <sip:[field0]@[local_ip]>;tag=talk[call_number]
    To: <sip:911@[remote_ip]>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Max-Forwards: 70
    Contact: <sip:caller@[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [media_ip]
    s=-
    c=IN IP4 [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 0
  ]]></send>
  <recv response="100" optional="true"><action><log message="talk[call_number] acknowledged"/></action></recv>
  <recv response="183" optional="true"><action><log message="talk[call_number] acknowledged"/></action></recv>
  <recv response="200"><action><ereg regexp=";tag=[^;]*" search_in="hdr" header="To:" assign_to="tag"/></action></recv>
  <label id="acknowledge"/>
  <send><![CDATA[
    ACK sip:911@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-talk[call_number]-ack
    From: "talk[call_number]" <sip:[field0]@[local_ip]>;tag=talk[call_number]
    To: <sip:911@[remote_ip]>[$tag]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>

  <label id="talk"/>
  <recv request="BYE" optional="true" next="released" timeout="250" ontimeout="tick"/>
  <recv response="200" optional="true" next="acknowledge"/>
  <recv request="INVITE"/>
  <send next="talk"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:caller@[local_ip]:[local_port]>
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [media_ip]
    s=-
    c=IN IP4 [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 0
  ]]></send>
  <label id="tick"/>
  <nop next="talk" test="staying">
    <action><add assign_to="stay" value="-1"/><test assign_to="staying" variable="stay" compare="greater_than" value="0"/></action>
  </nop>

  <send retrans="500"><![CDATA[
    BYE sip:911@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-talk[call_number]-bye
    From: "talk[call_number]" <sip:[field0]@[local_ip]>;tag=talk[call_number]
    To: <sip:911@[remote_ip]>[$tag]
    Call-ID: [call_id]
    CSeq: 2 BYE
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <recv request="BYE" optional="true" next="crossed"/>
  <recv response="481" optional="true" next="left"/>
  <recv response="200"/>
  <label id="left"/>
  <nop next="end"><action><log message="talk[call_number] left"/></action></nop>

  <label id="crossed"/>
  <send next="left"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>

  <label id="released"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <nop><action><log message="talk[call_number] released"/></action></nop>
  <label id="end"/>
  <timewait milliseconds="1000"/>
</scenario>
