<?xml version="1.0"?>
<!-- A caller who hangs up while the call rings. -->
<scenario name="quit">
  <nop><action><log message="quit[call_number] placed"/></action></nop>
  <nop><action><assignstr assign_to="field" value="[field1]"/><todouble assign_to="stay" variable="field"/></action></nop>
  <send retrans="500"><![CDATA[
    INVITE sip:911@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-quit[call_number]-invite
    From: "quit[call_number]" <sip:[field0]@[local_ip]>;tag=quit[call_number]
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
  <recv response="100" optional="true"><action><log message="quit[call_number] acknowledged"/></action></recv>
  <recv response="183"><action><log message="quit[call_number] acknowledged"/></action></recv>
  <nop><action><multiply assign_to="stay" value="250"/></action></nop>
  <pause variable="stay"/>
  <send retrans="500"><![CDATA[
    CANCEL sip:911@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-quit[call_number]-invite
    From: "quit[call_number]" <sip:[field0]@[local_ip]>;tag=quit[call_number]
    To: <sip:911@[remote_ip]>
    Call-ID: [call_id]
    CSeq: 1 CANCEL
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <recv response="481" optional="true" next="gone"/>
  <recv response="200"/>
  <recv response="487" timeout="2000" ontimeout="gone"/>
  <send><![CDATA[
    ACK sip:911@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-quit[call_number]-invite
    From: "quit[call_number]" <sip:[field0]@[local_ip]>;tag=quit[call_number]
    To: <sip:911@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <label id="gone"/>
  <nop><action><log message="quit[call_number] abandoned"/></action></nop>
  <timewait milliseconds="1000"/>
</scenario>
