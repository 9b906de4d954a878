/** @import { Remote } from "./remote.js" */
import { changeTest, element } from "./dom.js";
import { Previewer } from "./previewer.js";
import { Outcome } from "./remote.js";

const MESSAGE = [{ name: "message", selector: { text: { multiline: true } } }];
const ALERT_FIELDS = ["priority", "duration"];

/**
 * Drafts by sign, since a dashboard makes its cards anew whenever it is reloaded.
 * @type {Map<string, Fields>}
 */
const drafts = new Map();

/** The Message box, with its options, its preview and its buttons. */
export class Composer {
  root = element("div", { className: "stack" });
  #box = element("ha-form", { schema: [] });
  #options = element("ha-form", { schema: [] });
  #panel = element("ha-expansion-panel", {}, this.#options);
  #show = element("ha-button");
  #alert = element("ha-button", { appearance: "filled" });
  #remote;
  #previewer;
  #draft;
  #isSent = false;
  #formChanged = changeTest();

  /** @param {Remote} remote */
  constructor(remote) {
    this.#remote = remote;
    this.outcome = new Outcome(remote);
    this.#previewer = new Previewer(remote, this.outcome);
    this.#draft = drafts.get(remote.entity) ?? {};
    const buttons = element("div", { className: "buttons" }, this.#alert, this.#show);
    // The buttons come first, so that they do not move from under a finger as the preview grows.
    this.root.append(this.#box, buttons, this.outcome.root, this.#previewer.root, this.#panel);
    for (const form of [this.#box, this.#options]) {
      form.addEventListener("value-changed", (event) => this.#edit(event.detail.value));
    }
    this.#show.onclick = () => this.#send(this.#show, "show", ALERT_FIELDS);
    this.#alert.onclick = () => this.#send(this.#alert, "alert", ["line"]);
  }

  /** @param {SignForm} signForm */
  render(signForm) {
    const remote = this.#remote;
    const { hass } = remote;
    const schema = this.#schema(signForm);
    if (!this.#formChanged([signForm, schema, this.#label("message"), remote.word("show")])) return;
    this.#show.textContent = remote.word("show");
    this.#alert.textContent = remote.word("alert");
    this.#panel.header = remote.word("options");
    this.#box.schema = MESSAGE;
    this.#options.schema = schema;
    for (const form of [this.#box, this.#options]) {
      form.hass = hass;
      form.computeLabel = ({ name }) => this.#label(name);
      form.localizeValue = (key) => remote.hass.localize(`component.signs.selector.${key}`);
    }
    this.#box.computeHelper = () => (this.#draft.table ? remote.word("columns") : "");
    this.refresh();
  }

  /** @param {string} name */
  #label(name) {
    if (ALERT_FIELDS.includes(name)) return this.#remote.word(name);
    return this.#remote.hass.localize(`component.signs.services.show.fields.${name}.name`);
  }

  /**
   * Returns the actions' own fields, narrowed to what this sign can do.
   * @param {SignForm} signForm
   */
  #schema({ fields, rows, scrolls }) {
    const described = this.#remote.hass.services.signs?.alert?.fields ?? {};
    const known = { ...described, ...described.style?.fields };
    const overflows = scrolls ? ["page", "scroll", "cut"] : ["page", "cut"];
    /** @type {Record<string, Fields>} */
    const narrowed = {
      line: { number: { min: 1, max: rows, mode: "box" } },
      overflow: { select: { translation_key: "overflow", options: overflows } },
      duration: { number: { min: 1, mode: "box", unit_of_measurement: "s" } },
    };
    return [...fields, ...ALERT_FIELDS].flatMap((name) => {
      const selector = narrowed[name] ?? known[name]?.selector;
      if (!selector?.select) return selector ? { name, selector } : [];
      return { name, selector: { select: { ...selector.select, mode: "dropdown" } } };
    });
  }

  /** @param {Fields} draft */
  #edit(draft) {
    drafts.set(this.#remote.entity, (this.#draft = draft));
    this.#isSent = false;
    this.outcome.clear();
    this.refresh();
  }

  /** Brings the forms, the buttons and the preview in line with the draft. */
  refresh() {
    const data = this.#data(ALERT_FIELDS);
    const isEmpty = !data.message.trim() && !this.#draft.route;
    this.#box.data = this.#options.data = this.#draft;
    this.#show.disabled = this.#alert.disabled = isEmpty;
    this.#previewer.request(isEmpty || this.#isSent ? undefined : data);
  }

  /**
   * Returns the draft as an action's fields.
   * @param {string[]} without
   */
  #data(without) {
    const offered = this.#options.schema.map(({ name }) => name);
    const chosen = Object.entries(this.#draft).filter(
      ([name, value]) => value && offered.includes(name) && !without.includes(name),
    );
    const typed = /** @type {string | undefined} */ (this.#draft.message) ?? "";
    // The Tab key leaves the box, and a phone has none.
    const message = this.#draft.table ? typed.replaceAll("|", "\t") : typed;
    return { ...Object.fromEntries(chosen), message };
  }

  /**
   * @param {HTMLElementTagNameMap["ha-button"]} button
   * @param {string} action
   * @param {string[]} without
   */
  async #send(button, action, without) {
    const draft = this.#draft;
    if (button.disabled) return;
    if ((await this.outcome.run(button, action, this.#data(without))) && draft === this.#draft) {
      this.#isSent = true;
      this.refresh();
    }
  }
}
