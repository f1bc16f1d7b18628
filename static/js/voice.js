// One WebRTC audio connection to the server: a microphone in, an earpiece out.

/** @typedef {{connection: RTCPeerConnection, sender: RTCRtpSender, described: Promise<void>}} Link */

const CONNECT_PATIENCE_MS = 2500;
const FIREFOX_ON_LOOPBACK = "NO VOICE: open about:config, set media.peerconnection.ice.loopback to true, and restart Firefox.";

/** @param {RTCPeerConnection} connection */
function isFirefoxOnLoopback({ localDescription, remoteDescription }) {
  return /^o=mozilla/m.test(localDescription?.sdp ?? "") && /^c=IN IP[46] (127\.|::1\s)/m.test(remoteDescription?.sdp ?? "");
}

export class Voice {
  /** @type {Link | undefined} */
  #link;
  /** @type {Link | undefined} */
  #spare;
  /** @type {MediaStreamTrack | null} */
  #microphone = null;
  #onSound;
  #onAdvice;
  /** What to do about a browser that cannot connect as it is set up, or "". */
  advice = "";

  /**
   * @param {(stream: MediaStream) => void} onSound
   * @param {() => void} [onAdvice]  is told when the advice changes
   */
  constructor(onSound, onAdvice) {
    this.#onAdvice = onAdvice;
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
    if (isFirefoxOnLoopback(link.connection)) this.#watchFirefox(link.connection);
  }

  /**
   * Firefox sends nothing to a loopback address, such as the demo's, unless a preference allows it. No page can read that.
   * @param {RTCPeerConnection} connection
   */
  #watchFirefox(connection) {
    const advise = () => {
      if (connection !== this.#link?.connection) return;
      this.advice = ["connected", "completed"].includes(connection.iceConnectionState) ? "" : FIREFOX_ON_LOOPBACK;
      this.#onAdvice?.();
    };
    const waiting = setTimeout(advise, CONNECT_PATIENCE_MS);
    connection.addEventListener("iceconnectionstatechange", () => {
      if (connection.iceConnectionState !== "connected") return;
      clearTimeout(waiting);
      advise();
    });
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
