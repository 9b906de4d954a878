import { element, say } from "./dom.js";

/** One sign's actions, and the card's words in the user's language. */
export class Remote {
  /** @type {Localize | undefined} */
  #loaded;
  #onWords;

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
  root = element("div", { className: "outcome" }, this.#error, this.#status);

  /** @param {Remote} remote */
  constructor(remote) {
    this.#remote = remote;
  }

  clear() {
    say(this.#error, "");
    this.#status.textContent = "";
  }

  /** @param {unknown} failure */
  fail(failure) {
    say(this.#error, this.#remote.explain(failure));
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
    button.loading = true;
    try {
      await this.#remote.call(action, data);
      this.#status.textContent = this.#remote.word("done");
      return true;
    } catch (failure) {
      this.fail(failure);
      return false;
    } finally {
      button.loading = false;
    }
  }
}
