/** @import { Remote } from "./remote.js" */
import { changeTest, element, foldingPanel } from "./dom.js";

/** The sign's switches, buttons and settings, as Home Assistant's own rows. */
export class Controls {
  #rows = element("div", { className: "stack" });
  root = foldingPanel(this.#rows);
  #remote;
  #changed = changeTest();

  /** @param {Remote} remote */
  constructor(remote) {
    this.#remote = remote;
  }

  /** @param {string[]} entities */
  render(entities) {
    this.root.header = this.#remote.word("controls");
    this.root.hidden = !entities.length;
    if (this.#changed(entities)) void this.#build(entities);
  }

  /** Hands the rows the latest states. */
  update() {
    const { hass } = this.#remote;
    for (const row of this.#rows.querySelectorAll("[role=group] > *")) Object.assign(row, { hass });
  }

  /** @param {string[]} entities */
  async #build(entities) {
    const { createRowElement } = await window.loadCardHelpers();
    const rows = entities.map((entity) => {
      const row = createRowElement({ entity, name: { type: "entity" } });
      // Every button is called Press, so its group says what it does.
      const ariaLabel = this.#remote.hass.states[entity]?.attributes.friendly_name ?? null;
      return element("div", { role: "group", ariaLabel }, row);
    });
    this.#rows.replaceChildren(...rows);
    this.update();
  }
}
