/** @import { Remote } from "./remote.js" */
import { changeTest, element, foldingPanel, say } from "./dom.js";

/** The sign's switches, buttons and settings, as Home Assistant's own rows. */
export class Controls {
  #rows = element("div", { className: "stack" });
  #blinkRemark = element("div", { className: "remark", role: "status" });
  #quietRemark = element("div", { className: "remark", role: "status" });
  #pages = element("ha-button", { appearance: "plain" });
  root = foldingPanel();
  #remote;
  #changed = changeTest();
  #questionChanged = changeTest();
  /** @type {Row | undefined} */
  #clearRow;
  /** @type {Fields} */
  #clearConfig = {};

  /** @param {Remote} remote */
  constructor(remote) {
    this.#remote = remote;
    const buttons = element("div", { className: "buttons" }, this.#pages);
    const parts = [this.#rows, this.#blinkRemark, this.#quietRemark, buttons];
    this.root.append(element("div", { className: "stack" }, ...parts));
  }

  /** @param {SignState} sign */
  render(sign) {
    const remote = this.#remote;
    this.root.header = remote.word("controls");
    this.root.hidden = !sign.controls.length;
    say(this.#blinkRemark, sign.blink_is_partial ? remote.word("blink_is_partial") : "");
    say(this.#quietRemark, sign.quiet && sign.form?.dots ? remote.word("quiet_dots") : "");
    say(this.#pages, sign.settings_path ? remote.word("pages") : "");
    this.#pages.href = sign.settings_path ?? "";
    // A user who may not see the alerts is always asked.
    const confirmation = sign.clear_is_harmless ? undefined : { text: remote.word("clear_asks") };
    const clear = sign.controls.find((id) => remote.hass.entities[id]?.translation_key === "clear");
    this.#clearConfig = { ...rowConfig(clear), confirmation };
    if (this.#changed([sign.controls, clear])) void this.#build(sign.controls);
    if (this.#questionChanged(confirmation ?? null)) void this.#updateQuestion();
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
      const isClear = entity === this.#clearConfig.entity;
      const row = createRowElement(isClear ? this.#clearConfig : rowConfig(entity));
      if (isClear) this.#clearRow = row;
      // Every button is called Press, so its group says what it does.
      const ariaLabel = this.#remote.hass.states[entity]?.attributes.friendly_name ?? null;
      return element("div", { role: "group", ariaLabel }, row);
    });
    this.#rows.replaceChildren(...rows);
    this.update();
  }

  async #updateQuestion() {
    if (!this.#clearRow) return;
    await customElements.whenDefined(this.#clearRow.localName);
    this.#clearRow.setConfig(this.#clearConfig);
  }
}

/** @param {string | undefined} entity */
function rowConfig(entity) {
  return { entity, name: { type: "entity" } };
}
