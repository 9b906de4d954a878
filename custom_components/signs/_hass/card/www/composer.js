/** @import { Remote } from "./remote.js" */
import { changeTest, element, foldingPanel, say } from "./dom.js";
import { PAUSE_MILLISECONDS, Previewer } from "./previewer.js";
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
  #panel = foldingPanel(this.#options);
  #show = element("ha-button");
  #alert = element("ha-button", { appearance: "filled" });
  #choices = element("div", { className: "remark" });
  #reset = element("ha-button", { appearance: "plain" });
  #inForce = element("div", { className: "choices", hidden: true }, this.#choices, this.#reset);
  #waiting = element("div", { className: "remark lines", role: "status", hidden: true });
  #remote;
  #previewer;
  #draft;
  #isSent = false;
  #hasRowPages = false;
  #questions = 0;
  #timer = 0;
  #formChanged = changeTest();
  #standingChanged = changeTest();
  #othersChanged = changeTest();

  /** @param {Remote} remote */
  constructor(remote) {
    this.#remote = remote;
    this.outcome = new Outcome(remote, "message");
    this.#previewer = new Previewer(remote, this.outcome);
    this.#draft = drafts.get(remote.entity) ?? {};
    const buttons = element("div", { className: "buttons" }, this.#alert, this.#show);
    // The buttons come first, so that they do not move from under a finger as the preview grows.
    this.root.append(this.#box, buttons, this.#inForce, this.outcome.root, this.#waiting);
    this.root.append(this.#previewer.root, this.#panel);
    for (const form of [this.#box, this.#options]) {
      form.addEventListener("value-changed", (event) => this.#edit(event.detail.value));
    }
    this.#reset.onclick = () => this.#edit({ message: this.#draft.message });
    this.#show.onclick = () => this.#send(this.#show, "show", ALERT_FIELDS);
    this.#alert.onclick = () => this.#send(this.#alert, "alert", ["line"]);
  }

  /**
   * @param {SignForm} signForm
   * @param {Wish[]} wishes
   */
  render({ standing_since, ...signForm }, wishes) {
    const remote = this.#remote;
    this.#hasRowPages = signForm.row_pages.length > 0;
    const others = wishes.map((it) => [it.id, it.rows, it.priority, it.why, it.in_view]);
    if (this.#othersChanged([others, standing_since])) this.#foresee();
    // One line is previewed among the others.
    if (this.#standingChanged(standing_since) && this.#draft.line) this.#previewer.renew();
    const { hass } = remote;
    const schema = this.#schema(signForm);
    if (!this.#formChanged([signForm, schema, this.#label("message"), remote.word("show")])) return;
    this.#show.textContent = remote.word("show");
    this.#alert.textContent = remote.word("alert");
    this.#reset.textContent = remote.word("reset");
    this.#panel.header = remote.word("options");
    this.#box.schema = MESSAGE;
    this.#options.schema = schema;
    for (const form of [this.#box, this.#options]) {
      form.hass = hass;
      form.computeLabel = ({ name }) => this.#label(name);
      form.localizeValue = (key) => remote.localize(`component.signs.selector.${key}`);
    }
    this.#box.computeHelper = () => (this.#draft.table ? remote.word("columns") : "");
    this.refresh();
  }

  /** @param {string} name */
  #label(name) {
    if (ALERT_FIELDS.includes(name)) return this.#remote.word(name);
    return this.#remote.localize(`component.signs.services.show.fields.${name}.name`);
  }

  /**
   * Returns the actions' own fields, narrowed to what this sign can do.
   * @param {Omit<SignForm, "standing_since">} signForm
   */
  #schema({ fields, rows, scrolls, dots }) {
    const described = this.#remote.hass.services.signs?.alert?.fields ?? {};
    const known = { ...described, ...described.style?.fields };
    const overflows = scrolls ? ["page", "scroll", "cut"] : ["page", "cut"];
    /** @type {Record<string, Fields>} */
    const narrowed = {
      line: { number: { min: 1, max: rows, mode: "box" } },
      overflow: { select: { translation_key: "overflow", options: overflows } },
      duration: { number: { min: 1, mode: "box", unit_of_measurement: "s" } },
    };
    return [...(dots ? ["icon"] : []), ...fields, "literal", ...ALERT_FIELDS].flatMap((name) => {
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
    const isEmpty = this.#isEmpty;
    this.#box.data = this.#options.data = this.#draft;
    this.#show.disabled = this.#alert.disabled = isEmpty;
    this.#choices.textContent = this.#inWords();
    this.#inForce.hidden = !this.#choices.textContent;
    this.#foresee();
    this.#previewer.differsAsAlert = this.#hasRowPages || "line" in data;
    this.#previewer.request(isEmpty || this.#isSent ? undefined : data);
  }

  /** Returns the options that are set, since their panel may be folded. */
  #inWords() {
    /** @type {Fields} */
    const data = this.#data([]);
    const chosen = this.#options.schema.filter(({ name }) => name in data);
    const words = chosen.map(({ name, selector }) => {
      if (data[name] === true) return this.#label(name);
      const { select, number } = /** @type {Record<string, Fields | undefined>} */ (selector);
      const key = `component.signs.selector.${select?.translation_key}.options.${data[name]}`;
      const value = this.#remote.localize(key) || data[name];
      return `${this.#label(name)}: ${value} ${number?.unit_of_measurement ?? ""}`.trim();
    });
    return words.join(" · ");
  }

  /** Asks what the draft would wait for, without putting off a question that is due. */
  #foresee() {
    if (this.#timer) return;
    this.#timer = setTimeout(async () => {
      this.#timer = 0;
      const remote = this.#remote;
      const question = ++this.#questions;
      const answer = this.#isEmpty
        ? undefined
        : await remote.foresee(this.#data(ALERT_FIELDS), this.#draft.priority).catch(() => {});
      if (question !== this.#questions) return;
      // Once it is sent, the alert that it would take turns with may be itself.
      const asAlert = this.#isSent && answer?.alert === "peers" ? null : answer?.alert;
      const remarks = [
        answer?.show && `${remote.word("show")}: ${remote.word(`waits_${answer.show}`)}`,
        asAlert && `${remote.word("alert")}: ${remote.word(`alert_${asAlert}`)}`,
      ];
      say(this.#waiting, remarks.filter(Boolean).join("\n"));
    }, PAUSE_MILLISECONDS);
  }

  get #isEmpty() {
    return !this.#data([]).message.trim() && !this.#draft.route && !this.#draft.icon;
  }

  /**
   * Returns the draft as an action's fields.
   * @param {string[]} without
   */
  #data(without) {
    const offered = this.#options.schema.map(({ name }) => name);
    const chosen = Object.entries(this.#draft).filter(
      ([name, value]) =>
        (value || value === 0) && offered.includes(name) && !without.includes(name),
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
