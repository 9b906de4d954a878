/**
 * Returns a new element; strings among its children are text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {(Node | string)[]} children
 */
export function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * Returns a panel that folds without its animation, which can leave it open at no height.
 * @param {Node[]} children
 */
export function foldingPanel(...children) {
  const panel = element("ha-expansion-panel", {}, ...children);
  const toggle = (/** @type {Event} */ event) => {
    const isPress = !(event instanceof KeyboardEvent) || ["Enter", " "].includes(event.key);
    // Events from its children have those as their target.
    if (!isPress || event.target !== panel) return;
    event.preventDefault();
    panel.expanded = !panel.expanded;
  };
  for (const type of ["click", "keydown"]) panel.addEventListener(type, toggle, { capture: true });
  return panel;
}

/**
 * Sets an element's text, and hides it when there is none.
 * @param {HTMLElement} target
 * @param {string} text
 */
export function say(target, text) {
  // A screen reader would announce the same text again.
  if (target.textContent !== text) target.textContent = text;
  target.hidden = !text;
}

/** Returns a test of whether a value differs from the one that it was given last. */
export function changeTest() {
  let last = "";
  return (/** @type {unknown} */ value) => last !== (last = JSON.stringify(value));
}

/** Makes Home Assistant load its form elements, which it otherwise does only for an editor. */
export async function loadFormElements() {
  (await window.loadCardHelpers()).createCardElement({ type: "entities", entities: [] });
  const card = await customElements.whenDefined("hui-entities-card");
  await /** @type {typeof card & { getConfigElement(): Promise<unknown> }} */ (
    card
  ).getConfigElement();
}
