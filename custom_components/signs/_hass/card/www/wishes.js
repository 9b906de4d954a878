/** @import { Remote } from "./remote.js" */
import { element, say } from "./dom.js";
import { Outcome } from "./remote.js";

/** The alerts and pages; an item lasts as long as its wish, and so keeps the keyboard's focus. */
export class WishList {
  // Safari drops the role of a list that has no bullets.
  #list = element("ul", { role: "list", tabIndex: -1 });
  root = element("div", {}, this.#list);
  /** @type {Map<string, Item>} */
  #items = new Map();
  #remote;

  /** @param {Remote} remote */
  constructor(remote) {
    this.#remote = remote;
    this.outcome = new Outcome(remote);
    this.root.append(this.outcome.root);
  }

  /**
   * @param {Wish[]} wishes
   * @param {boolean} mayDismiss
   */
  render(wishes, mayDismiss) {
    const current = new Map(wishes.map((wish) => [`${wish.kind} ${wish.id}`, wish]));
    for (const [key, item] of this.#items) {
      if (current.has(key)) continue;
      if (item.root.matches(":focus-within")) this.#list.focus();
      item.root.remove();
      this.#items.delete(key);
    }
    [...current].forEach(([key, wish], index) => {
      const item = this.#items.get(key) ?? this.#add(key, wish.id);
      const occupant = this.#list.children.item(index);
      if (occupant !== item.root) this.#list.insertBefore(item.root, occupant);
      item.render(wish, mayDismiss, this.#remote);
    });
    this.#list.ariaLabel = this.#remote.word("wishes");
    this.root.className = wishes.length ? "" : "unseen";
  }

  /**
   * @param {string} key
   * @param {string} id
   */
  #add(key, id) {
    const item = new Item();
    item.dismiss.onclick = () => this.outcome.run(item.dismiss, "dismiss", { id });
    this.#items.set(key, item);
    return item;
  }
}

class Item {
  #text = element("div", { className: "text" });
  #about = element("div", { className: "remark" });
  dismiss = element("ha-button", { appearance: "plain" });
  #group = element("div", { role: "group" }, element("div", {}, this.#text, this.#about));
  root = element("li", {}, this.#group);

  constructor() {
    this.#group.append(this.dismiss);
  }

  /**
   * @param {Wish} wish
   * @param {boolean} mayDismiss
   * @param {Remote} remote
   */
  render(wish, mayDismiss, remote) {
    const about = [remote.word(`kind_${wish.kind}`), wish.title];
    if (wish.in_view) about.push(remote.word("in_view"));
    say(this.#text, wish.text);
    say(this.#about, about.filter(Boolean).join(" · "));
    say(this.dismiss, mayDismiss && wish.dismissible ? remote.word("dismiss") : "");
    this.#group.ariaLabel = wish.title ?? wish.text;
    this.root.ariaCurrent = String(wish.in_view);
  }
}
