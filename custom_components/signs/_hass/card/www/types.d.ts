// The parts of Home Assistant's frontend that the card uses, and what the integration sends it.

type Localize = (key: string, values?: Record<string, string | number>) => string;
type Fields = Record<string, unknown>;
type Span = [number, number];

interface Connection {
  connected: boolean;
  addEventListener(event: "ready" | "disconnected", listener: () => void): void;
  removeEventListener(event: "ready" | "disconnected", listener: () => void): void;
  subscribeMessage(
    callback: (news: Partial<FeedState>) => void,
    message: Fields,
    options: { resubscribe: boolean },
  ): Promise<() => Promise<void>>;
}

interface FieldDescription {
  selector?: Fields;
  fields?: Record<string, FieldDescription>;
}

interface Hass {
  connection: Connection;
  config: object;
  entities: Record<string, { platform?: string; translation_key?: string } | undefined>;
  services: Record<string, Record<string, FieldDescription | undefined> | undefined>;
  states: Record<string, { attributes: { friendly_name?: string } } | undefined>;
  language: string;
  localize: Localize;
  loadBackendTranslation(category: string, integration: string): Promise<Localize>;
  callWS<Answer>(message: Fields): Promise<Answer>;
}

interface HassError {
  code?: string | number;
  message?: string;
  translation_domain?: string;
  translation_key?: string;
  translation_placeholders?: Record<string, string>;
}

interface FormField {
  name: string;
  selector: Fields | undefined;
  required?: boolean;
}

interface HassElement extends HTMLElement {
  hass: Hass;
}

interface Row extends HassElement {
  setConfig(config: Fields): void;
}

interface HTMLElementTagNameMap {
  "ha-alert": HTMLElement & { alertType: "info" | "warning" | "error" };
  "ha-button": HTMLElement & {
    appearance: string;
    disabled: boolean;
    loading: boolean;
    href: string;
  };
  "ha-card": HTMLElement;
  "ha-expansion-panel": HTMLElement & { header: string; expanded: boolean };
  "ha-form": HassElement & {
    data: Fields;
    schema: FormField[];
    computeLabel(field: FormField): string;
    computeHelper(field: FormField): string;
    localizeValue(key: string): string;
  };
}

interface HTMLElementEventMap {
  "value-changed": CustomEvent<{ value: Fields }>;
}

interface Window {
  customCards?: Fields[];
  loadCardHelpers(): Promise<{
    createCardElement(config: Fields): HTMLElement;
    createRowElement(config: Fields): Row;
  }>;
}

interface CardConfig {
  entity: string;
  name?: string;
  view_only?: boolean;
}

interface Wish {
  kind: "alert" | "page";
  id: string;
  title: string | null;
  text: string;
  in_view: boolean;
  dismissible: boolean;
  rows: Span | null;
  columns: Span | null;
  priority: string;
  /** On the clock of `FeedState.now`. */
  until: number | null;
  why: { reason: string; by?: [string, string][]; rows?: number[]; entity?: string } | null;
}

interface Size {
  width: number;
  height: number;
}

interface SignForm {
  fields: string[];
  rows: number;
  scrolls: boolean;
  dots: Size | null;
  row_pages: unknown[];
  standing_since: number;
}

interface SignState {
  name: string;
  away: boolean;
  quiet: boolean;
  untouched: boolean;
  text: string;
  wishes: Wish[];
  controls: string[];
  /** What a drawing would wait for. */
  waits: string | null;
  // These are left out for a user who may not read the alerts and pages.
  blink_is_partial?: boolean;
  clear_is_harmless?: boolean;
  settings_path?: string | null;
  /** Null for a user who may not write on the sign. */
  form: SignForm | null;
}

interface FeedState {
  version?: string;
  /** Null while the sign is not loaded. */
  sign?: SignState | null;
  image?: string | null;
  /** A flip-dot's picture, in rows of `#` and `.`. */
  dots?: string[] | null;
  now?: number;
  problem?: "offline" | "no_sign" | "too_many";
}

interface Foreseen {
  show: string | null;
  alert: string | null;
}

interface Preview {
  screens: { text: string; image: string }[];
  total: number;
  scrolls: boolean;
  shared_lines: number[];
  replaced: { typed: string; shown: string }[];
}
