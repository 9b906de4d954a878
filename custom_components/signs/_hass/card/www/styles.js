export const STYLES = `
  :host { display: block; height: 100%; }
  /* Home Assistant's own colours for a disabled button cannot be read. */
  ha-button {
    --ha-color-fill-disabled-loud-resting: var(--ha-color-fill-disabled-quiet-resting);
    --ha-color-fill-disabled-normal-resting: var(--ha-color-fill-disabled-quiet-resting);
    --ha-color-on-disabled-loud: var(--secondary-text-color);
    --ha-color-on-disabled-normal: var(--secondary-text-color);
    --ha-color-on-disabled-quiet: var(--secondary-text-color);
    opacity: 1;
  }
  [hidden] { display: none !important; }
  ha-card { height: 100%; padding: 16px; overflow: auto; }
  ha-card.stack, .stack { display: flex; flex-direction: column; gap: 8px; }
  h2 {
    margin: 0;
    font-size: var(--ha-font-size-l);
    font-weight: var(--ha-font-weight-medium);
    overflow-wrap: anywhere;
  }
  img { display: block; width: 100%; object-fit: contain; }
  .face img { max-height: 70vh; }
  /* Given a fixed number of rows, a view-only card makes its picture smaller. */
  .view-only .face, .view-only img { min-height: 0; }
  .face img.doubtful, [aria-busy="true"] img { opacity: 0.5; }
  .screens { display: grid; gap: 4px; max-height: 360px; overflow-y: auto; }
  .screens img { max-height: 160px; object-position: left; }
  .remark {
    color: var(--secondary-text-color);
    font-size: var(--ha-font-size-s);
    overflow-wrap: anywhere;
  }
  .lines { white-space: pre-line; }
  .buttons { display: flex; flex-wrap: wrap; justify-content: flex-end; gap: 8px; }
  .outcome { display: contents; }
  .unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
  ha-expansion-panel {
    --expansion-panel-summary-padding: 0;
    --expansion-panel-content-padding: 0;
    margin-block: -4px;
  }
  ha-expansion-panel > * { padding-bottom: 8px; }
  ha-form { display: block; }
  ul { margin: 0; padding: 0; list-style: none; max-height: 280px; overflow-y: auto; }
  li { padding-inline-start: 8px; margin-block: 4px; border-inline-start: 4px solid var(--divider-color); }
  li[aria-current="true"] { border-color: var(--primary-color); }
  li > div, .choices { display: flex; align-items: center; justify-content: space-between; }
  li > div > div { min-width: 0; }
  li ha-button, .choices ha-button, .in-view { flex: none; }
  .headline { display: flex; align-items: baseline; gap: 8px; }
  .why { font-style: italic; }
  .moved ha-button { pointer-events: none; }
  .over .text { text-decoration: line-through; color: var(--secondary-text-color); }
  .over ha-button { visibility: hidden; }
  .text { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .window { overflow-x: auto; scrollbar-width: none; direction: ltr; contain: inline-size; }
  .window:has(:focus-visible) { outline: 2px solid var(--primary-color); }
  canvas { display: block; width: 100%; touch-action: none; cursor: crosshair; outline: none; }
  .overview { position: relative; display: grid; align-items: center; min-height: 40px; }
  .overview:has(:focus-visible) { outline: 2px solid var(--primary-color); }
  .whole { image-rendering: pixelated; }
  .frame {
    position: absolute;
    inset-block: 0;
    border-block: 3px solid var(--primary-color);
    background: rgba(var(--rgb-primary-color), 0.2);
  }
  /* The slider lies unseen over the overview, and so works by finger, mouse and keyboard. */
  .overview input {
    position: absolute;
    width: 100%;
    height: 100%;
    margin: 0;
    opacity: 0;
    cursor: ew-resize;
    direction: ltr;
  }
`;
