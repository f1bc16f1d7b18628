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

  /** Whether a server has ever answered. */
  get linked() {
    return Boolean(this.#link);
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

  /**
   * Gets the next offer ready, which can be done while the server is away.
   * @returns {Link}
   */
  prepare() {
    this.#spare ??= this.#newLink();
    return this.#spare;
  }

  /** An offer that was not needed is not kept, since this computer's addresses may change. */
  dropSpare() {
    this.#spare?.connection.close();
    this.#spare = undefined;
  }

  /**
   * Offers a new connection, which takes the place of the one in use only if the server answers.
   * @returns {Promise<string>}
   */
  async offer() {
    const { connection, described } = this.prepare();
    await described;
    return connection.localDescription?.sdp ?? "";
  }

  /** @param {string} sdp */
  async accept(sdp) {
    const [old, link] = [this.#link, this.#spare];
    if (!link) return;
    [this.#link, this.#spare] = [link, undefined];
    // The old one goes last, since closing takes a while.
    await link.connection.setRemoteDescription({ type: "answer", sdp }).finally(() => old?.connection.close());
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
