import { Desk } from "./desk.js";
import { element, say } from "./dom.js";
import { Face } from "./face.js";
import { Feed } from "./feed.js";
import { Remote } from "./remote.js";
import { STYLES } from "./styles.js";

const TYPE = "signs-card";
const VERSION = import.meta.url.split("/").at(-2);
// Home Assistant's service worker may answer the first reload with the page that it has kept.
const MAX_RELOADS = 2;
let isReloading = false;

/** Joins a sign's feed to the parts that show it, while somebody can see them. */
class SignsCard extends HTMLElement {
  #card = element("ha-card", { className: "stack" });
  #outdated = element("ha-alert", { alertType: "info", hidden: true });
  /** @type {CardConfig | undefined} */
  #config;
  /** @type {Hass | undefined} */
  #hass;
  /** @type {{ remote: Remote, feed: Feed, face: Face, desk: Desk | undefined } | undefined} */
  #parts;
  #isNearView = true;
  #observer = new IntersectionObserver(
    (entries) => {
      this.#isNearView = entries.at(-1)?.isIntersecting ?? true;
      this.#follow();
    },
    { rootMargin: "100%" },
  );

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(element("style", {}, STYLES), this.#card);
  }

  static getConfigForm() {
    return {
      schema: [
        {
          name: "entity",
          required: true,
          selector: { entity: { filter: { integration: "signs", domain: "notify" } } },
        },
        { name: "name", selector: { text: {} } },
        { name: "view_only", selector: { boolean: {} } },
      ],
      /** @type {(field: FormField, localize: Localize) => string} */
      computeLabel: ({ name }, localize) => localize(`component.signs.common.card_editor_${name}`),
    };
  }

  /** @param {Hass} hass */
  static getStubConfig(hass) {
    return { entity: Object.keys(hass.entities).find((id) => isSign(hass, id)) ?? "" };
  }

  getCardSize() {
    return this.#config?.view_only ? 3 : 8;
  }

  getGridOptions() {
    return { columns: 12, rows: "auto", min_columns: this.#config?.view_only ? 3 : 9 };
  }

  /** @param {CardConfig} config */
  setConfig(config) {
    this.#config = config;
    this.#build();
  }

  /** @param {Hass} hass */
  set hass(hass) {
    const before = this.#hass;
    this.#hass = hass;
    if (!this.#parts) {
      this.#build();
      return;
    }
    const { remote, feed, desk } = this.#parts;
    remote.hass = hass;
    if (hass.language !== before?.language) remote.loadWords();
    desk?.controls.update();
    // A sign that was not there may have come.
    if (hass.config !== before?.config || hass.entities !== before.entities) feed.subscribe();
    if (hass.localize !== before?.localize || hass.services !== before.services) this.#render();
  }

  connectedCallback() {
    document.addEventListener("visibilitychange", this.#follow);
    this.#observer.observe(this);
    this.#follow();
  }

  disconnectedCallback() {
    document.removeEventListener("visibilitychange", this.#follow);
    this.#observer.disconnect();
    this.#follow();
  }

  #build() {
    if (!this.#config || !this.#hass) return;
    this.#parts?.feed.run(false);
    const remote = new Remote(this.#hass, this.#config.entity || "notify.…", () => this.#render());
    const feed = new Feed(this.#hass.connection, this.#config.entity, ({ now }) => {
      if (now !== undefined) remote.now = now;
      this.#render();
      this.#follow();
    });
    const face = new Face(remote);
    const desk = this.#config.view_only ? undefined : new Desk(remote);
    this.#parts = { remote, feed, face, desk };
    this.#card.classList.toggle("view-only", !desk);
    this.#card.replaceChildren(face.root, this.#outdated, desk?.root ?? "");
    this.#follow();
  }

  #follow = () => {
    const feed = this.#parts?.feed;
    // Even a card far down the page is filled once, so that the page has its length.
    feed?.run(this.isConnected && !document.hidden && (this.#isNearView || !feed.state.version));
  };

  #render() {
    if (!this.#parts) return;
    const { remote, feed, face, desk } = this.#parts;
    const { sign, dots, version, problem } = feed.state;
    remote.isReady = Boolean(sign && !problem);
    face.render(feed.state, this.#config?.name);
    if (sign) desk?.render(sign, dots ?? []);
    desk?.noteReach(remote.isReady && !sign?.away);
    const isOutdated = version !== undefined && version !== VERSION;
    say(this.#outdated, isOutdated ? remote.word("outdated") : "");
    if (isOutdated && !desk && !("editMode" in this && this.editMode)) reloadFor(version);
  }
}

/**
 * @param {Hass} hass
 * @param {string} entity
 */
function isSign(hass, entity) {
  return entity.startsWith("notify.") && hass.entities[entity]?.platform === "signs";
}

/**
 * Fetches a new release for a wall tablet, which nobody is there to reload.
 * @param {string} version
 */
function reloadFor(version) {
  const key = `${TYPE} ${version}`;
  const reloads = Number(sessionStorage.getItem(key));
  if (isReloading || reloads >= MAX_RELOADS) return;
  isReloading = true;
  sessionStorage.setItem(key, String(reloads + 1));
  location.reload();
}

// A page that the browser has kept may name an older version than the loader finds.
if (!customElements.get(TYPE)) {
  customElements.define(TYPE, SignsCard);
  (window.customCards ??= []).push({
    type: TYPE,
    name: "Signs",
    preview: true,
    /** @type {(hass: Hass, entity: string) => Fields[]} */
    getEntitySuggestion: (hass, entity) =>
      isSign(hass, entity) ? [{ config: { type: `custom:${TYPE}`, entity } }] : [],
  });
}
