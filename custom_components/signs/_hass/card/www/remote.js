import { element, say } from "./dom.js";

// What Home Assistant's library calls a connection that broke before the answer came.
const CONNECTION_LOST = 3;

/**
 * The words for presses that may have had no effect, by sign and part. They outlast the card, which
 * a dashboard makes anew when Home Assistant is back.
 * @type {Map<string, string>}
 */
const unsent = new Map();

/** One sign's actions, and the card's words in the user's language. */
export class Remote {
  /** @type {Localize | undefined} */
  #loaded;
  #onWords;
  #clockOffset = 0;
  /** Whether Home Assistant is there, and has loaded the sign. */
  isReady = false;

  /**
   * @param {Hass} hass
   * @param {string} entity
   * @param {() => void} onWords
   */
  constructor(hass, entity, onWords) {
    this.#onWords = onWords;
    this.hass = hass;
    this.entity = entity;
    this.loadWords();
  }

  /** The seconds on the integration's steady clock. */
  get now() {
    return Date.now() / 1000 + this.#clockOffset;
  }

  set now(seconds) {
    this.#clockOffset = seconds - Date.now() / 1000;
  }

  /** Fetches the words; Home Assistant forgets them when the language changes. */
  loadWords() {
    for (const category of ["common", "exceptions", "selector", "services"]) {
      // Each arrives as a new `hass.localize`, but the card picker hands on no new `hass`.
      void this.hass.loadBackendTranslation(category, "signs").then((localize) => {
        this.#loaded = localize;
        this.#onWords();
      });
    }
  }

  /** @type {Localize} */
  localize(key, values) {
    return this.hass.localize(key, values) || (this.#loaded?.(key, values) ?? "");
  }

  /** @type {Localize} */
  word(key, values) {
    return this.localize(`component.signs.common.card_${key}`, values);
  }

  /**
   * Runs an action on the sign, and returns its response.
   * @param {string} action
   * @param {Fields} data
   */
  async call(action, data, responds = false) {
    /** @type {{ response?: Fields }} */
    const { response } = await this.hass.callWS({
      type: "call_service",
      domain: "signs",
      service: action,
      service_data: data,
      target: { entity_id: this.entity },
      return_response: responds,
    });
    return response?.[this.entity];
  }

  /**
   * Returns what a draft would wait for.
   * @param {Fields} draft
   * @param {unknown} priority
   * @returns {Promise<Foreseen>}
   */
  foresee(draft, priority) {
    return this.hass.callWS({ type: "signs/foresee", entity_id: this.entity, draft, priority });
  }

  /** @param {unknown} failure */
  explain(failure) {
    const error = /** @type {HassError} */ (failure);
    const key = `component.${error.translation_domain}.exceptions.${error.translation_key}.message`;
    const translated = this.localize(key, error.translation_placeholders);
    return translated || error.message || this.word("offline");
  }
}

/** Tells how the last action went, next to the buttons that start it. */
export class Outcome {
  #error = element("ha-alert", { alertType: "error", hidden: true });
  #status = element("span", { className: "unseen", role: "status" });
  #remote;
  #key;
  root = element("div", { className: "outcome" }, this.#error, this.#status);

  /**
   * @param {Remote} remote
   * @param {string} part
   */
  constructor(remote, part) {
    this.#remote = remote;
    this.#key = `${remote.entity} ${part}`;
    say(this.#error, unsent.get(this.#key) ?? "");
  }

  /** Takes down the error of an outage, unless the press must be repeated. */
  recover() {
    if (!unsent.has(this.#key)) this.clear();
  }

  clear() {
    unsent.delete(this.#key);
    say(this.#error, "");
    this.#status.textContent = "";
  }

  /** @param {unknown} failure */
  fail(failure) {
    // The card warns of an outage by itself, and a press that came to nothing must stay in view.
    if (this.#remote.isReady && !unsent.has(this.#key)) {
      say(this.#error, this.#remote.explain(failure));
    }
  }

  /**
   * Runs a button's action, and returns whether it succeeded.
   * @param {HTMLElementTagNameMap["ha-button"]} button
   * @param {string} action
   * @param {Fields} data
   */
  async run(button, action, data) {
    if (button.loading) return false;
    this.clear();
    if (!this.#remote.isReady) return this.#giveUp("not_sent");
    button.loading = true;
    try {
      await this.#remote.call(action, data);
      this.#status.textContent = this.#remote.word("done");
      return true;
    } catch (failure) {
      const { error } = /** @type {{ error?: HassError }} */ (failure);
      const isLost = failure === CONNECTION_LOST || error?.code === CONNECTION_LOST;
      if (isLost) return this.#giveUp("maybe_not_sent");
      this.fail(failure);
      return false;
    } finally {
      button.loading = false;
    }
  }

  /** @param {string} word */
  #giveUp(word) {
    unsent.set(this.#key, this.#remote.word(word));
    say(this.#error, this.#remote.word(word));
    return false;
  }
}
