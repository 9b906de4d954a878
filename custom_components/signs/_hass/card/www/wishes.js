/** @import { Remote } from "./remote.js" */
import { element, say } from "./dom.js";
import { Outcome } from "./remote.js";
import { about, nameOf, whyUnseen } from "./wording.js";

// How long a wish that is over keeps its place, and a button that has moved takes no clicks.
const LINGER_MILLISECONDS = 2000;
const SETTLE_MILLISECONDS = 600;
// A mouse that has lain on the list for this long is aimed at nothing.
const HOVER_MILLISECONDS = 30_000;
const TICK_MILLISECONDS = 1000;

/**
 * The alerts and pages. An item lasts as long as its wish, and so keeps the keyboard's focus.
 *
 * No click may reach a button that it was not aimed at. So while a mouse is over the list, and for
 * a moment after a wish has ended, items keep their places, and new ones go last.
 */
export class WishList {
  // Safari drops the role of a list that has no bullets.
  #list = element("ul", { role: "list", tabIndex: -1 });
  root = element("div", {}, this.#list);
  /** @type {Map<string, Item>} */
  #items = new Map();
  #remote;
  /** @type {SignState | undefined} */
  #sign;
  #hoveredUntil = 0;
  #lingersUntil = 0;
  #timer = 0;

  /** @param {Remote} remote */
  constructor(remote) {
    this.#remote = remote;
    this.outcome = new Outcome(remote, "wishes");
    this.root.append(this.outcome.root);
    this.#list.onpointermove = () => (this.#hoveredUntil = performance.now() + HOVER_MILLISECONDS);
    this.#list.onpointerleave = () => (this.#hoveredUntil = 0);
  }

  /** @param {SignState} sign */
  render(sign) {
    this.#sign = sign;
    const now = performance.now();
    const current = new Map(sign.wishes.map((wish) => [`${wish.kind} ${wish.id}`, wish]));
    for (const [key, item] of this.#items) {
      if (current.has(key) || item.isOver) continue;
      if (item.root.matches(":focus-within")) this.#list.focus({ preventScroll: true });
      item.end(this.#remote);
      // Not put off by later ends, or a flood of alerts would fill the list.
      this.#lingersUntil ||= now + LINGER_MILLISECONDS;
    }
    for (const [key, wish] of current) {
      (this.#items.get(key) ?? this.#add(key, wish.id)).render(wish, sign, this.#remote);
    }
    const isStill = now < Math.max(this.#hoveredUntil, this.#lingersUntil);
    if (!isStill) this.#tidy([...current.keys()]);
    this.#list.ariaLabel = this.#remote.word("wishes");
    this.root.className = this.#items.size ? "" : "unseen";
    if (isStill) for (const item of this.#items.values()) item.keepHeight();
    for (const item of this.#items.values()) item.notePlace();
    if (isStill || sign.wishes.some(({ until }) => until !== null)) this.#tick();
  }

  #tick() {
    if (this.#timer) return;
    this.#timer = setTimeout(() => {
      this.#timer = 0;
      if (this.#sign && this.root.isConnected) this.render(this.#sign);
    }, TICK_MILLISECONDS);
  }

  /**
   * Removes what is over, and puts the rest in order.
   * @param {string[]} keys
   */
  #tidy(keys) {
    this.#lingersUntil = 0;
    for (const [key, item] of this.#items) {
      item.root.style.minHeight = "";
      if (!item.isOver) continue;
      item.root.remove();
      this.#items.delete(key);
    }
    keys.forEach((key, index) => {
      const root = this.#items.get(key)?.root;
      const occupant = this.#list.children.item(index);
      if (root && occupant !== root) this.#list.insertBefore(root, occupant);
    });
  }

  /**
   * @param {string} key
   * @param {string} id
   */
  #add(key, id) {
    const item = new Item();
    item.dismiss.onclick = () => this.outcome.run(item.dismiss, "dismiss", { id });
    this.#items.set(key, item);
    this.#list.append(item.root);
    return item;
  }
}

class Item {
  #text = element("div", { className: "text" });
  #inView = element("div", { className: "remark in-view" });
  #about = element("div", { className: "remark" });
  #why = element("div", { className: "remark why" });
  #edit = element("ha-button", { appearance: "plain" });
  dismiss = element("ha-button", { appearance: "plain" });
  #group = element("div", { role: "group" });
  root = element("li", {}, this.#group);
  isOver = false;
  #top = NaN;
  #height = 0;
  #timer = 0;

  constructor() {
    const headline = element("div", { className: "headline" }, this.#text, this.#inView);
    const words = element("div", {}, headline, this.#about, this.#why);
    this.#group.append(words, this.dismiss, this.#edit);
  }

  /**
   * @param {Wish} wish
   * @param {SignState} sign
   * @param {Remote} remote
   */
  render(wish, sign, remote) {
    this.#setOver(false);
    say(this.#text, nameOf(wish));
    say(this.#inView, wish.in_view ? remote.word("in_view") : "");
    say(this.#about, about(wish, remote));
    say(this.#why, whyUnseen(wish, sign.wishes, remote));
    say(this.dismiss, sign.form && wish.dismissible ? remote.word("dismiss") : "");
    say(this.#edit, sign.settings_path && !wish.dismissible ? remote.word("edit") : "");
    this.#edit.href = sign.settings_path ?? "";
    this.#group.ariaLabel = wish.title ?? nameOf(wish);
    this.root.ariaCurrent = String(wish.in_view);
  }

  /** @param {Remote} remote */
  end(remote) {
    this.#setOver(true);
    say(this.#about, remote.word("over"));
    say(this.#inView, "");
    say(this.#why, "");
    this.root.ariaCurrent = "false";
  }

  keepHeight() {
    this.root.style.minHeight = `${this.#height}px`;
  }

  /** Takes no clicks for a moment if it has moved all the same, as under a new warning. */
  notePlace() {
    this.#height = this.root.getBoundingClientRect().height;
    if (this.#top === (this.#top = this.root.offsetTop)) return;
    this.root.classList.add("moved");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.root.classList.remove("moved"), SETTLE_MILLISECONDS);
  }

  /** @param {boolean} isOver */
  #setOver(isOver) {
    this.isOver = isOver;
    this.root.classList.toggle("over", isOver);
    this.root.ariaHidden = String(isOver);
  }
}
