"""Home Assistant's frontend in Chromium."""

import json
import re
import shutil
import time
from contextlib import asynccontextmanager
from pathlib import Path

from playwright.async_api import TimeoutError as BrowserTimeoutError
from playwright.async_api import async_playwright

CHROMIUM = shutil.which("chromium")
_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_HASS = "document.querySelector('home-assistant')?.hass"
# Walks every shadow root, and returns what a user can see.
_SURVEY = """() => {
  const texts = [], brokenIcons = [], unlabelled = [];
  const walk = (root) => {
    for (const node of root.querySelectorAll("*")) {
      if (node.shadowRoot) walk(node.shadowRoot);
      if (!node.checkVisibility()) continue;
      for (const child of node.childNodes)
        if (child.nodeType === 3 && child.data.trim()) texts.push(child.data.trim());
      const tag = node.localName;
      // `auto` is a value of our icon field, and names no shape for the picker to draw.
      if (tag === "ha-icon" && node.icon && node.icon !== "auto" && !node._path)
        brokenIcons.push(node.icon);
      if (tag === "img" && node.complete && !node.naturalWidth && node.src.includes("signs"))
        brokenIcons.push(node.src);
      if (tag === "ha-selector" && node.name && (!node.label || node.label === node.name))
        unlabelled.push(node.name);
    }
  };
  walk(document);
  return { texts, brokenIcons, unlabelled };
}"""
# A slot has no box of its own to scroll to.
_SCROLL_TO = """(node) => {
  while (node && !node.getClientRects().length)
    node = node.parentElement ?? node.getRootNode().host;
  node?.scrollIntoView({ block: "center" });
}"""
_RAW = re.compile(
    r"component\.signs|^[a-z0-9]+(_[a-z0-9]+)+$|Translation error|\{\w+\}", re.IGNORECASE
)


async def click_item(text, **how):
    """Click on a list item's text; newer frontends lay the item's button over it."""
    await text.wait_for(timeout=120_000)
    await text.evaluate(_SCROLL_TO)
    try:
        await text.click(trial=True, timeout=8000)
    except BrowserTimeoutError:
        how["force"] = await text.evaluate("(node) => node.localName !== 'slot'")
    await text.click(**how)


class Browser:
    def __init__(self, page, url, screenshots):
        self.page = page
        self._url = url
        self._screenshots = screenshots
        # Uncaught errors, each with its stack, and requests that were meant for another server.
        self.errors = []
        self.foreign_requests = []
        page.on("pageerror", lambda error: self.errors.append(f"{error.message} {error.stack}"))
        page.on("request", self._note_request)

    def _note_request(self, request):
        if not request.url.startswith((self._url, "data:", "blob:")):
            self.foreign_requests.append(request.url)

    async def command(self, kind, **data):
        """Send a websocket command as the page's user."""
        await self.page.wait_for_function(f"{_HASS}?.user")
        return await self.page.evaluate(f"(sent) => {_HASS}.callWS(sent)", {"type": kind, **data})

    async def visit(self, path):
        await self.page.goto(self._url + path)

    async def check(self, name):
        """Fail on a raw translation key, an unlabelled field or a broken icon."""
        for _ in range(20):
            await self.page.wait_for_timeout(500)
            seen = await self.page.evaluate(_SURVEY)
            raw = [text for text in seen["texts"] if _RAW.search(text)]
            if not (faults := raw + seen["brokenIcons"] + seen["unlabelled"]):
                break
        if self._screenshots:
            await self.page.screenshot(path=Path(self._screenshots) / f"{name}.png")
        assert (name, faults) == (name, [])
        assert len(seen["texts"]) > 5


@asynccontextmanager
async def open_browser(instance, screenshots, tokens=None, **device):
    """Yield a browser that is logged in, as the owner unless `tokens` are another user's."""
    tokens = (tokens or instance.tokens) | {
        "hassUrl": instance.url,
        "clientId": f"{instance.url}/",
        "expires": (time.time() + 1800) * 1000,
    }
    # Home Assistant would fetch maps and the logos of other integrations from the internet.
    outside = re.compile(
        rf"^(?!{re.escape(instance.url)}/)|/api/map_tiles|/api/brands/(?!.*/signs/)"
    )
    async with async_playwright() as playwright:
        chromium = await playwright.chromium.launch(executable_path=CHROMIUM, args=_FLAGS)
        desktop = {"viewport": {"width": 1400, "height": 1000}}
        context = await chromium.new_context(**desktop | device, service_workers="block")
        context.set_default_timeout(60_000)
        await context.route(outside, lambda route: route.abort())
        await context.add_init_script(f"localStorage.hassTokens = {json.dumps(json.dumps(tokens))}")
        try:
            yield Browser(await context.new_page(), instance.url, screenshots)
        finally:
            await chromium.close()
