// The WebSocket to the server. It knows nothing of the page.

/** The server beats once a second; after this long without one, the screen is stale. */
const SILENCE_MS = 3000;
const RETRY_MS = 100;
const SIGNED_OUT = 4001;
const REPLACED = 4002;

/**
 * @typedef {{now: number, version?: string, panels?: string[], answer?: string, refused?: string}} Message
 * @typedef {"connected" | "lost" | "signed-out" | "replaced"} WireState
 */

export class Wire {
  /** @type {WebSocket | undefined} */
  #socket;
  #watchdog = 0;
  #connected = false;
  #path;
  #onMessage;
  #onState;

  /**
   * @param {string} path
   * @param {(message: Message) => void} onMessage
   * @param {(state: WireState) => void} onState
   */
  constructor(path, onMessage, onState) {
    this.#path = path;
    this.#onMessage = onMessage;
    this.#onState = onState;
    this.#open();
  }

  /**
   * Nothing is queued: an order that waited could reach another call than the one it was meant for.
   * @param {object} message
   * @returns {boolean} whether it was sent
   */
  send(message) {
    if (!this.#connected) return false;
    this.#socket?.send(JSON.stringify(message));
    return true;
  }

  #open() {
    const socket = new WebSocket(`${location.origin.replace("http", "ws")}${this.#path}`);
    this.#socket = socket;
    this.#expectMessage();
    socket.onmessage = (event) => {
      this.#expectMessage();
      const first = !this.#connected;
      this.#connected = true;
      this.#onMessage(JSON.parse(event.data));
      if (first) this.#onState("connected");
    };
    socket.onclose = (event) => this.#drop(event.code);
  }

  #expectMessage() {
    clearTimeout(this.#watchdog);
    this.#watchdog = setTimeout(() => this.#drop(0), SILENCE_MS);
  }

  /** @param {number} code */
  #drop(code) {
    clearTimeout(this.#watchdog);
    this.#connected = false;
    if (this.#socket) {
      this.#socket.onmessage = null;
      this.#socket.onclose = null;
      this.#socket.close();
    }
    if (code === SIGNED_OUT || code === REPLACED) {
      this.#onState(code === SIGNED_OUT ? "signed-out" : "replaced");
      return;
    }
    this.#onState("lost");
    this.#retry();
  }

  /** Asks by HTTP first: browsers slow down WebSockets that keep failing, and hide why they fail. */
  async #retry() {
    const reply = await fetch("/api/v1/session", { signal: AbortSignal.timeout(SILENCE_MS) }).catch(() => undefined);
    if (reply?.status === 401) this.#onState("signed-out");
    else if (reply?.ok) setTimeout(() => this.#open(), RETRY_MS / 4);
    else setTimeout(() => this.#retry(), RETRY_MS);
  }
}
