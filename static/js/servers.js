// Follows the active server of a cluster. With one server it does nothing.
//
// The page stays where it was loaded, so that a call keeps its microphone, and only its socket moves.
// If the page's own server stays down, the page follows once nobody is being spoken to.

/** A server answers within a second, even with nothing new to say. */
const CLAIM_PATIENCE_MS = 2500;
const OVERDUE_MS = 1300;
const CHECK_PATIENCE_MS = 400;
const RETRY_MS = 100;
/** How long the page's own server must be down, or up, before that is relied on. */
const SETTLED_MS = 5000;

/** @typedef {{active: boolean, reign: number, proof?: string}} Claim */

/**
 * @param {string} origin
 * @param {Record<string, string>} query
 * @param {number} patience
 * @returns {Promise<Claim | undefined>}
 */
function askClaim(origin, query, patience) {
  return fetch(`${origin}/cluster/claim?${new URLSearchParams(query)}`, { signal: AbortSignal.timeout(patience) })
    .then((reply) => reply.json())
    .catch(() => undefined);
}

/** @param {number} ms */
function pause(ms) {
  return new Promise((resume) => setTimeout(resume, ms));
}

export class Servers {
  #current = location.origin;
  #reign = 0;
  #ticket = "";
  #homeUp = true;
  #homeSince = 0;
  /** @type {Map<string, number>} */
  #activeAt = new Map();
  #isConnected;
  #onMove;

  /**
   * @param {() => boolean} isConnected
   * @param {() => void} onMove
   */
  constructor(isConnected, onMove) {
    this.#isConnected = isConnected;
    this.#onMove = onMove;
    const [load] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
    const named = load?.serverTiming?.find(({ name }) => name === "servers")?.description.split(" ");
    if (named) this.#start(new Set([location.origin, ...named.map((url) => new URL(url).origin)]));
  }

  /**
   * The address of a path on the active server.
   * @param {string} path
   */
  address(path) {
    const url = new URL(path, this.#current);
    if (this.#current !== location.origin) url.searchParams.set("ticket", this.#ticket);
    return url.href;
  }

  /** Whether the page could be loaded again from where it came. */
  get canReload() {
    return this.#current === location.origin || (this.#homeUp && this.#homeSettled);
  }

  get #homeSettled() {
    return performance.now() - this.#homeSince > SETTLED_MS;
  }

  /** @param {Set<string>} origins */
  async #start(origins) {
    for (;;) {
      const reply = await fetch("/api/v1/cluster/ticket", { signal: AbortSignal.timeout(CLAIM_PATIENCE_MS) }).catch(() => undefined);
      this.#ticket = reply?.ok ? await reply.json().catch(() => "") : "";
      if (this.#ticket) break;
      await pause(10 * RETRY_MS);
    }
    for (const origin of origins) this.#watch(origin);
  }

  /** @param {string} origin */
  async #watch(origin) {
    for (let known = ""; ; ) {
      const claim = await askClaim(origin, this.#isConnected() ? { known } : { known, lost: "" }, CLAIM_PATIENCE_MS);
      known = String(claim?.active ?? "");
      this.#activeAt.set(origin, claim?.active ? performance.now() : Number.NEGATIVE_INFINITY);
      if (origin === location.origin) this.#noteHome(Boolean(claim));
      if (claim?.active) await this.#consider(origin, claim);
      if (!claim) await pause(RETRY_MS);
    }
  }

  /**
   * @param {string} origin
   * @param {Claim} claim
   */
  async #consider(origin, claim) {
    const from = this.#current;
    if (origin !== from) {
      if (claim.reign <= this.#reign && this.#isConnected()) return;
      // The proof makes a server that has been replaced give way, unless it has calls that only it knows of.
      const own = askClaim(from, { known: "true", proof: claim.proof ?? "" }, CHECK_PATIENCE_MS);
      const mayGoOn = performance.now() - (this.#activeAt.get(from) ?? 0) < OVERDUE_MS;
      if ((mayGoOn && (await own)?.active) || this.#current !== from) return;
      this.#current = origin;
      this.#homeSince = performance.now();
      this.#onMove();
    }
    this.#reign = claim.reign;
  }

  /** @param {boolean} up */
  #noteHome(up) {
    if (up !== this.#homeUp) this.#homeSince = performance.now();
    this.#homeUp = up;
    const cues = document.getElementById("cues")?.dataset;
    const busy = cues?.speaking || cues?.yours || cues?.ring;
    if (up || !this.#homeSettled || this.#current === location.origin || !this.#isConnected() || busy) return;
    this.#homeSince = performance.now();
    location.replace(`${this.#current}/cluster/arrive#${new URLSearchParams({ ticket: this.#ticket, page: location.pathname })}`);
  }
}
