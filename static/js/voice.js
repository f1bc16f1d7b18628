// One WebRTC audio connection to the server: a microphone in, an earpiece out.

/** @typedef {{connection: RTCPeerConnection, sender: RTCRtpSender, described: Promise<void>}} Link */

export class Voice {
  /** @type {Link | undefined} */
  #link;
  /** @type {Link | undefined} */
  #spare;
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
   * It can send from the first, so that a microphone that comes later needs no new offer.
   * @returns {Link}
   */
  #newLink() {
    const connection = new RTCPeerConnection();
    connection.ontrack = (event) => this.#onSound(new MediaStream([event.track]));
    const { sender } = connection.addTransceiver(this.#microphone ?? "audio", { direction: "sendrecv" });
    return { connection, sender, described: connection.setLocalDescription() };
  }

  /** Gets the next offer ready while the server is away. The connection in use is left alone, since it may still work. */
  prepare() {
    this.#spare ??= this.#newLink();
  }

  /** An offer that was not needed is not kept, since this computer's addresses may change. */
  dropSpare() {
    this.#spare?.connection.close();
    this.#spare = undefined;
  }

  /**
   * Starts afresh.
   * @returns {Promise<string>} the offer
   */
  async offer() {
    const [old, link] = [this.#link, this.#spare ?? this.#newLink()];
    [this.#link, this.#spare] = [link, undefined];
    setTimeout(() => old?.connection.close()); // closing takes a while, and the offer need not wait for it
    await link.described;
    return link.connection.localDescription?.sdp ?? "";
  }

  /** @param {string} sdp */
  async accept(sdp) {
    if (this.#link?.connection.signalingState === "have-local-offer") {
      await this.#link.connection.setRemoteDescription({ type: "answer", sdp });
    }
  }

  /** @param {MediaStreamTrack | null} track */
  async useMicrophone(track) {
    this.#microphone = track;
    await Promise.all([this.#link, this.#spare].map((link) => link?.sender.replaceTrack(track)));
  }

  close() {
    this.dropSpare();
    this.#link?.connection.close();
    this.#link = undefined;
  }
}
