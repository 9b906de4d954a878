/** @import { Remote } from "./remote.js" */
import { Composer } from "./composer.js";
import { Controls } from "./controls.js";
import { changeTest, element, loadFormElements } from "./dom.js";
import { Drawing } from "./drawing.js";
import { WishList } from "./wishes.js";

/** All that lies under the sign's face, narrowed to what this sign and this user can do. */
export class Desk {
  root = element("div", { className: "stack", hidden: true });
  #remote;
  #wishes;
  #composer;
  #sizeChanged = changeTest();
  /** @type {Drawing | null} */
  #drawing = null;
  #wasInReach = true;

  /** @param {Remote} remote */
  constructor(remote) {
    this.#remote = remote;
    this.#wishes = new WishList(remote);
    this.#composer = new Composer(remote);
    this.controls = new Controls(remote);
    this.root.append(this.#wishes.root, this.#composer.root, this.controls.root);
    void loadFormElements();
  }

  /**
   * Takes down the errors of an outage once it is over.
   * @param {boolean} isInReach
   */
  noteReach(isInReach) {
    if (isInReach && !this.#wasInReach) {
      for (const part of [this.#wishes, this.#composer, this.#drawing]) part?.outcome.recover();
      this.#composer.refresh();
    }
    this.#wasInReach = isInReach;
  }

  /**
   * @param {SignState} sign
   * @param {string[]} shownDots
   */
  render(sign, shownDots) {
    const { form } = sign;
    this.root.hidden = false;
    this.#wishes.render(sign);
    this.#composer.root.hidden = !form;
    if (form) this.#composer.render(form, sign.wishes);
    const dots = form?.dots ?? null;
    if (this.#sizeChanged(dots)) {
      this.#drawing?.root.remove();
      this.#drawing = dots && new Drawing(this.#remote, dots);
      if (this.#drawing) this.controls.root.before(this.#drawing.root);
    }
    this.#drawing?.render(shownDots, sign.waits);
    this.controls.render(sign);
  }
}
