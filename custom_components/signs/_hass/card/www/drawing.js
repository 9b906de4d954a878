/** @import { Remote } from "./remote.js" */
import { changeTest, element, foldingPanel, say } from "./dom.js";
import { Outcome } from "./remote.js";

// Pixels of the canvas for each dot, and the fewest on the page that a finger can still hit.
const PITCH = 32;
const LEAST_PITCH = 14;
const COLORS = { frame: "#050505", dark: "#2c2c2c", lit: "#f4e32a", cursor: "#03a9f4" };
/** @type {Record<string, [number, number] | undefined>} */
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const MOST_UNDOS = 50;

/**
 * Drawings by sign and size: the lit dots' numbers after each step. A drawing with no steps yet
 * follows the sign.
 * @type {Map<string, Set<number>[]>}
 */
const drawings = new Map();

/** A flip-dot's face to draw on, by mouse, finger or keyboard. */
export class Drawing {
  #canvas = element("canvas", { tabIndex: 0, role: "application" });
  #window = element("div", { className: "window" }, this.#canvas);
  // A finger on the canvas draws, so moving along a wide sign needs a control of its own.
  #pan = element("input", { type: "range", min: "0", value: "0" });
  #whole = element("canvas", { className: "whole", ariaHidden: "true" });
  #frame = element("div", { className: "frame" });
  #overview = element("div", { className: "overview" }, this.#whole, this.#frame, this.#pan);
  #hint = element("div", { className: "remark" });
  #position = element("span", { className: "unseen", role: "status" });
  #waiting = element("div", { className: "remark", role: "status" });
  #undo = element("ha-button", { appearance: "plain" });
  #copy = element("ha-button", { appearance: "plain" });
  #erase = element("ha-button", { appearance: "plain" });
  #show = element("ha-button");
  root = foldingPanel();
  #remote;
  #steps;
  /** @type {Set<number>} */
  #onSign = new Set();
  #signChanged = changeTest();
  #cursor = { x: 0, y: 0 };
  /** @type {boolean | undefined} Whether the stroke under way, if any, lights dots. */
  #ink;

  /**
   * @param {Remote} remote
   * @param {Size} size
   */
  constructor(remote, size) {
    this.#remote = remote;
    this.size = size;
    const key = `${remote.entity} ${size.width} ${size.height}`;
    drawings.set(key, (this.#steps = drawings.get(key) ?? []));
    const outcome = (this.outcome = new Outcome(remote, "drawing"));
    const buttons = element(
      "div",
      { className: "buttons" },
      this.#undo,
      this.#copy,
      this.#erase,
      this.#show,
    );
    const parts = [this.#window, this.#overview, this.#hint, buttons, outcome.root, this.#waiting];
    this.root.append(element("div", { className: "stack" }, ...parts, this.#position));
    Object.assign(this.#whole, size);
    this.#show.onclick = () =>
      this.#show.disabled || outcome.run(this.#show, "show_image", { bitmap: this.#rows() });
    this.#undo.onclick = () => this.#takeBack();
    this.#copy.onclick = () => this.#begin(this.#onSign);
    this.#erase.onclick = () => this.#begin(new Set());
    this.#listen();
  }

  /**
   * @param {string[]} shown The sign's own dots.
   * @param {string | null} waits
   */
  render(shown, waits) {
    const remote = this.#remote;
    if (this.#signChanged(shown)) {
      this.#onSign = new Set([...shown.join("")].flatMap((dot, at) => (dot === "#" ? at : [])));
      if (!this.#steps.length) this.#paintAll();
    }
    this.#enableButtons();
    say(this.#waiting, waits ? remote.word(`waits_${waits}`) : "");
    this.#undo.textContent = remote.word("undo");
    this.#copy.textContent = remote.word("copy_sign");
    this.root.header = remote.word("draw");
    this.#canvas.ariaLabel = remote.word("dots");
    this.#pan.ariaLabel = remote.word("pan");
    this.#hint.textContent = remote.word("draw_hint");
    this.#erase.textContent = remote.word("erase");
    this.#show.textContent = remote.word("show_drawing");
  }

  get #lit() {
    return this.#steps.at(-1) ?? this.#onSign;
  }

  /**
   * Begins a step that can be undone.
   * @param {Set<number>} from
   */
  #begin(from) {
    const isNew = from !== this.#lit;
    if (this.#steps.push(new Set(from)) > MOST_UNDOS) this.#steps.shift();
    this.#enableButtons();
    if (isNew) this.#paintAll();
  }

  #takeBack() {
    this.#steps.pop();
    this.#ink = undefined;
    this.#enableButtons();
    this.#paintAll();
  }

  #enableButtons() {
    // Where the sign's dots are not known, one press would blank it.
    this.#show.disabled = this.#undo.disabled = this.#copy.disabled = !this.#steps.length;
  }

  #listen() {
    const canvas = this.#canvas;
    canvas.style.minWidth = `${this.size.width * LEAST_PITCH}px`;
    canvas.onpointerdown = (event) => {
      if (event.button || !event.isPrimary) return;
      canvas.setPointerCapture(event.pointerId);
      if (!this.#moveTo(...this.#dotAt(event))) return;
      this.#begin(this.#lit);
      this.#set((this.#ink = !this.#isLit(this.#cursor)));
    };
    canvas.onpointermove = (event) => event.isPrimary && this.#strokeTo(...this.#dotAt(event));
    canvas.onlostpointercapture = () => (this.#ink = undefined);
    canvas.onkeydown = (event) => this.#press(event);
    canvas.onfocus = canvas.onblur = () => this.#paint(this.#cursor);
    this.#pan.oninput = () => (this.#window.scrollLeft = this.#pan.valueAsNumber);
    this.#window.onscroll = () => this.#placeFrame();
    new ResizeObserver(() => {
      const { scrollWidth, clientWidth } = this.#window;
      this.#pan.max = String(scrollWidth - clientWidth);
      this.#overview.hidden = scrollWidth <= clientWidth;
      this.#placeFrame();
      // The canvas holds no pixels while its panel is closed.
      canvas.width = clientWidth && this.size.width * PITCH;
      canvas.height = this.size.height * PITCH;
      this.#paintAll();
    }).observe(this.#window);
  }

  /** Marks on the overview which part of the sign is in the window. */
  #placeFrame() {
    const { scrollLeft, scrollWidth, clientWidth } = this.#window;
    this.#pan.valueAsNumber = scrollLeft;
    this.#frame.style.left = `${(100 * scrollLeft) / scrollWidth}%`;
    this.#frame.style.width = `${(100 * clientWidth) / scrollWidth}%`;
  }

  /**
   * @param {PointerEvent} event
   * @returns {[number, number]}
   */
  #dotAt({ clientX, clientY }) {
    const { left, top, width } = this.#canvas.getBoundingClientRect();
    const pitch = width / this.size.width;
    return [Math.floor((clientX - left) / pitch), Math.floor((clientY - top) / pitch)];
  }

  /**
   * Inks every dot on the way, since a quick hand skips some.
   * @param {number} x
   * @param {number} y
   */
  #strokeTo(x, y) {
    if (this.#ink === undefined) return;
    const from = this.#cursor;
    const steps = Math.max(Math.abs(x - from.x), Math.abs(y - from.y));
    for (let step = 1; step <= steps; step++) {
      const along = (/** @type {number} */ distance) => Math.round((distance * step) / steps);
      const isInside = this.#moveTo(from.x + along(x - from.x), from.y + along(y - from.y));
      if (isInside) this.#set(this.#ink);
    }
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.key === "z" && (event.ctrlKey || event.metaKey)) this.#takeBack();
    const step = STEPS[event.key];
    if (!step && event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    const x = clamp(this.#cursor.x + (step?.[0] ?? 0), this.size.width);
    const y = clamp(this.#cursor.y + (step?.[1] ?? 0), this.size.height);
    this.#moveTo(x, y);
    if (!step) {
      this.#begin(this.#lit);
      this.#set(!this.#isLit(this.#cursor));
    }
    const pitch = this.#canvas.clientWidth / this.size.width;
    this.#window.scrollLeft = x * pitch - this.#window.clientWidth / 2;
    const state = this.#isLit(this.#cursor) ? "dot_on" : "dot_off";
    this.#position.textContent = this.#remote.word(state, { column: x + 1, row: y + 1 });
  }

  /**
   * Moves the cursor, and returns whether it is on the sign.
   * @param {number} x
   * @param {number} y
   */
  #moveTo(x, y) {
    const before = this.#cursor;
    this.#cursor = { x, y };
    this.#paint(before);
    this.#paint(this.#cursor);
    return x === clamp(x, this.size.width) && y === clamp(y, this.size.height);
  }

  /** @param {boolean} isLit */
  #set(isLit) {
    this.#lit[isLit ? "add" : "delete"](this.#cursor.y * this.size.width + this.#cursor.x);
    this.#paint(this.#cursor);
  }

  /** @param {{ x: number, y: number }} dot */
  #isLit({ x, y }) {
    return this.#lit.has(y * this.size.width + x);
  }

  #rows() {
    const { width, height } = this.size;
    return Array.from({ length: height }, (_, y) =>
      Array.from({ length: width }, (_, x) => (this.#isLit({ x, y }) ? "#" : ".")).join(""),
    );
  }

  #paintAll() {
    for (let x = 0; x < this.#canvas.width / PITCH; x++) {
      for (let y = 0; y < this.size.height; y++) this.#paint({ x, y });
    }
  }

  /** @param {{ x: number, y: number }} dot */
  #paint({ x, y }) {
    const pen = this.#canvas.getContext("2d");
    const smallPen = this.#whole.getContext("2d");
    if (!pen || !smallPen) return;
    const isCursor = x === this.#cursor.x && y === this.#cursor.y;
    pen.fillStyle = COLORS[isCursor && this.#canvas.matches(":focus-visible") ? "cursor" : "frame"];
    pen.fillRect(x * PITCH, y * PITCH, PITCH, PITCH);
    pen.fillStyle = smallPen.fillStyle = this.#isLit({ x, y }) ? COLORS.lit : COLORS.dark;
    smallPen.fillRect(x, y, 1, 1);
    pen.beginPath();
    pen.arc((x + 0.5) * PITCH, (y + 0.5) * PITCH, 0.43 * PITCH, 0, 2 * Math.PI);
    pen.fill();
  }
}

/**
 * @param {number} index
 * @param {number} count
 */
function clamp(index, count) {
  return Math.min(Math.max(index, 0), count - 1);
}
