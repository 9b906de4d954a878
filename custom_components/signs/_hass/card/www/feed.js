/** Follows a sign while it is running, across restarts of Home Assistant. */
export class Feed {
  /** @type {FeedState} */
  state = {};
  #connection;
  #entity;
  #onChange;
  #running = false;
  /** @type {{ end?: () => Promise<void> } | undefined} */
  #subscription;

  /**
   * @param {Connection} connection
   * @param {string} entity
   * @param {(news: FeedState) => void} onChange
   */
  constructor(connection, entity, onChange) {
    this.#connection = connection;
    this.#entity = entity;
    this.#onChange = onChange;
  }

  /** @param {boolean} running */
  run(running) {
    if (running === this.#running) return;
    this.#running = running;
    const listen = running ? "addEventListener" : "removeEventListener";
    this.#connection[listen]("ready", this.subscribe);
    this.#connection[listen]("disconnected", this.#lose);
    this.#subscription?.end?.().catch(ignore);
    this.#subscription = undefined;
    this.subscribe();
  }

  /** Subscribes, unless that is done or not wanted. */
  subscribe = () => {
    if (!this.#running || this.#subscription) return;
    if (!this.#entity) this.#learn({ problem: "no_sign" });
    else if (this.#connection.connected) void this.#open();
    else this.#lose();
  };

  async #open() {
    /** @type {{ end?: () => Promise<void> }} */
    const own = (this.#subscription = {});
    const isCurrent = () => own === this.#subscription;
    try {
      own.end = await this.#connection.subscribeMessage(
        (news) => isCurrent() && this.#learn({ ...news, problem: undefined }),
        { type: "signs/subscribe", entity_id: this.#entity },
        // The library would ask again too early after a restart, and then give up.
        { resubscribe: false },
      );
      if (!isCurrent()) await own.end();
    } catch (failure) {
      if (!isCurrent()) return;
      this.#subscription = undefined;
      const { code } = /** @type {HassError} */ (failure);
      if (code === "unknown_command") this.#learn({ problem: "offline" });
      else this.#learn({ problem: code === "not_allowed" ? "too_many" : "no_sign" });
    }
  }

  #lose = () => {
    // Ending it later would end whichever subscription has its number by then.
    this.#subscription = undefined;
    this.#learn({ problem: "offline" });
  };

  /** @param {FeedState} news */
  #learn(news) {
    this.state = { ...this.state, ...news };
    this.#onChange(news);
  }
}

function ignore() {
  // A subscription ends with its connection.
}
