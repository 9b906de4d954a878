/** @import { Remote } from "./remote.js" */

/** @type {[string, number][]} */
const UNITS = [
  ["day", 86400],
  ["hour", 3600],
  ["minute", 60],
];

/** @param {Wish} wish */
export function nameOf({ text, title, id }) {
  return text || title || id;
}

/**
 * Returns a wish's kind and name, and whichever of place, priority and end it has.
 * @param {Wish} wish
 * @param {Remote} remote
 */
export function about({ kind, title, text, rows, columns, priority, until }, remote) {
  const span = (/** @type {string} */ word, /** @type {Span} */ [first, last]) =>
    remote.word(first === last ? word : `${word}s`, { first, last });
  const facts = [
    remote.word(`kind_${kind}`),
    text && title,
    rows && span("place_line", rows),
    columns && span("place_column", columns),
    priority !== "normal" && remote.word(`priority_${priority}`),
    until !== null && remote.word("left", { time: length(until - remote.now, remote) }),
  ];
  return facts.flatMap((fact) => (fact ? fact.replaceAll(" ", "\u00a0") : [])).join(" · ");
}

/**
 * @param {Wish} wish
 * @param {Wish[]} wishes
 * @param {Remote} remote
 */
export function whyUnseen({ why }, wishes, remote) {
  if (!why) return "";
  const names = (why.by ?? []).map(([kind, id]) => {
    const other = wishes.find((wish) => wish.kind === kind && wish.id === id);
    // A page's name stays as it is, while its text may change each second.
    return other ? `“${other.title ?? nameOf(other)}”` : remote.word("the_message");
  });
  const entity = why.entity ?? "";
  return remote.word(`why_${why.reason}`, {
    names: [...new Set(names)].join(", "),
    lines: why.rows?.join(", ") ?? "",
    entity: remote.hass.states[entity]?.attributes.friendly_name ?? entity,
  });
}

/**
 * Returns a length of time in the largest unit that it holds twice.
 * @param {number} seconds
 * @param {Remote} remote
 */
function length(seconds, remote) {
  const [unit, size] = UNITS.find(([, size]) => seconds >= 2 * size) ?? ["second", 1];
  const format = new Intl.NumberFormat(remote.hass.language, { style: "unit", unit });
  return format.format(Math.max(1, Math.round(seconds / size)));
}
