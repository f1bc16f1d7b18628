<?xml version="1.0"?>
<!-- A caller in a surge, who gets busy or waits a while and gives up. -->
<scenario name="surge">
  <send retrans="500"><![CDATA[
    INVITE sip:911@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-surge[call_number]
    From: <sip:[field0]@[local_ip]>;tag=surge[call_number]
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
    m=audio [field1] RTP/AVP 0
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="486" optional="true" next="over"><action><log message="busy [field0]"/></action></recv>
  <recv response="503" optional="true" next="over"><action><log message="unavailable [field0]"/></action></recv>
  <recv response="183"><action><log message="rang [field0]"/></action></recv>
  <pause/>
  <send retrans="500"><![CDATA[
    CANCEL sip:911@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-surge[call_number]
    From: <sip:[field0]@[local_ip]>;tag=surge[call_number]
    To: <sip:911@[remote_ip]>
    Call-ID: [call_id]
    CSeq: 1 CANCEL
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <recv response="200" optional="true"/>
  <recv response="487"/>
  <label id="over"/>
  <send><![CDATA[
    ACK sip:911@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK-surge[call_number]
    From: <sip:[field0]@[local_ip]>;tag=surge[call_number]
    To: <sip:911@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
</scenario>
