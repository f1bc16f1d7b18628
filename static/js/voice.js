// One WebRTC audio connection to the server: a microphone in, an earpiece out.

export class Voice {
  /** @type {RTCPeerConnection | undefined} */
  #connection;
  /** @type {RTCRtpSender | undefined} */
  #sender;
  /** @type {MediaStreamTrack | null} */
  #microphone = null;
  #onSound;

  /** @param {(stream: MediaStream) => void} onSound */
  constructor(onSound) {
    this.#onSound = onSound;
    // Saying goodbye lets the server know at once, instead of after a time-out.
    addEventListener("pagehide", () => this.close());
  }

  /**
   * Starts afresh. It can send from the first, so that a microphone that comes later needs no new offer.
   * @returns {Promise<string>} the offer
   */
  async offer() {
    this.close();
    const connection = new RTCPeerConnection();
    this.#connection = connection;
    connection.ontrack = (event) => this.#onSound(new MediaStream([event.track]));
    this.#sender = connection.addTransceiver(this.#microphone ?? "audio", { direction: "sendrecv" }).sender;
    await connection.setLocalDescription();
    return connection.localDescription?.sdp ?? "";
  }

  /** @param {string} sdp */
  async accept(sdp) {
    if (this.#connection?.signalingState === "have-local-offer") {
      await this.#connection.setRemoteDescription({ type: "answer", sdp });
    }
  }

  /** @param {MediaStreamTrack | null} track */
  async useMicrophone(track) {
    this.#microphone = track;
    await this.#sender?.replaceTrack(track);
  }

  close() {
    this.#connection?.close();
    this.#connection = undefined;
    this.#sender = undefined;
  }
}
