/** @import { Remote } from "./remote.js" */
import { element, say } from "./dom.js";

/** The sign as it looks now, under its name and over anything that is amiss. */
export class Face {
  #name = element("h2");
  #picture = element("img", { hidden: true });
  #warning = element("ha-alert", { alertType: "warning", hidden: true });
  #note = element("ha-alert", { alertType: "info", hidden: true });
  root = element("div", { className: "face stack" });
  #remote;

  /** @param {Remote} remote */
  constructor(remote) {
    this.#remote = remote;
    this.root.append(this.#name, this.#picture, this.#warning, this.#note);
  }

  /**
   * @param {FeedState} state
   * @param {string | undefined} name
   */
  render({ sign, image, problem }, name) {
    const remote = this.#remote;
    const warning = problem ?? (sign === null ? "not_loaded" : sign?.away && "away");
    const note = !problem && (sign?.quiet ? "quiet" : sign?.untouched && !warning && "untouched");
    say(this.#name, name ?? sign?.name ?? "");
    say(this.#warning, warning ? remote.word(warning, { entity: remote.entity }) : "");
    say(this.#note, note ? remote.word(note) : "");
    if (image && image !== this.#picture.src) this.#picture.src = image;
    this.#picture.hidden = !image;
    this.#picture.alt = sign?.text
      ? remote.word("showing", { text: sign.text })
      : remote.word("face");
    this.#picture.classList.toggle("doubtful", Boolean(warning));
  }
}
