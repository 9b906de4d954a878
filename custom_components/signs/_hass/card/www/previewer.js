/** @import { Outcome, Remote } from "./remote.js" */
import { element } from "./dom.js";

export const PAUSE_MILLISECONDS = 250;

/** Shows how a draft would look, once typing pauses, with one request at a time. */
export class Previewer {
  root = element("div", { className: "preview stack", role: "group", hidden: true });
  differsAsAlert = false;
  #screens = element("div", { className: "screens", tabIndex: 0 });
  #remarks = element("div", { className: "remark", role: "status" });
  #remote;
  #outcome;
  /** @type {Fields | undefined} */
  #wanted;
  #timer = 0;
  #isAsking = false;

  /**
   * @param {Remote} remote
   * @param {Outcome} outcome
   */
  constructor(remote, outcome) {
    this.#remote = remote;
    this.#outcome = outcome;
    this.root.append(this.#remarks, this.#screens);
  }

  /** @param {Fields} [data] The fields of `signs.show`; without them, the preview goes away. */
  request(data) {
    this.#wanted = data;
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.root.ariaBusy = "true";
    if (data) this.renew();
    else this.root.hidden = true;
  }

  /** Asks about the same draft again, without putting off a request that is due. */
  renew() {
    this.#timer ||= setTimeout(() => void this.#ask(), PAUSE_MILLISECONDS);
  }

  async #ask() {
    const data = this.#wanted;
    this.#timer = 0;
    if (!data) return;
    if (this.#isAsking) {
      this.renew();
      return;
    }
    this.#isAsking = true;
    try {
      const preview = await this.#remote.call("preview", data, true);
      if (data === this.#wanted) this.#show(/** @type {Preview} */ (preview));
    } catch (failure) {
      if (data === this.#wanted) {
        this.root.hidden = true;
        this.#outcome.fail(failure);
      }
    }
    this.#isAsking = false;
  }

  /** @param {Preview} preview */
  #show({ screens, total, scrolls, shared_lines, replaced }) {
    const remote = this.#remote;
    const swaps = replaced.filter(({ shown }) => shown).map((c) => `“${c.typed}” → “${c.shown}”`);
    const drops = replaced.filter(({ shown }) => !shown).map(({ typed }) => typed);
    const remarks = [
      remote.word(scrolls ? "scrolls" : total > 1 ? "screens" : "preview", { total }),
      total > screens.length && remote.word("first_screens", { count: screens.length }),
      swaps.length && remote.word("replaces", { characters: swaps.join(", ") }),
      drops.length && remote.word("drops", { characters: drops.join(" ") }),
      shared_lines.length && remote.word("shared_lines", { lines: shared_lines.join(", ") }),
      this.differsAsAlert && remote.word("alert_alone"),
    ];
    this.#remarks.replaceChildren(...remarks.flatMap((it) => (it ? element("div", {}, it) : [])));
    this.#screens.replaceChildren(
      ...screens.map(({ text, image }, index) =>
        element("img", { src: image, alt: remote.word("screen", { number: index + 1, text }) }),
      ),
    );
    Object.assign(this.root, {
      ariaLabel: remote.word("preview"),
      ariaBusy: "false",
      hidden: false,
    });
  }
}
