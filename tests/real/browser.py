"""Home Assistant's frontend in Chromium."""

import json
import re
import shutil
import time
from contextlib import asynccontextmanager
from pathlib import Path

from playwright.async_api import async_playwright

CHROMIUM = shutil.which("chromium")
_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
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
      if (tag === "ha-icon" && node.icon && !node._path) brokenIcons.push(node.icon);
      if (tag === "img" && node.complete && !node.naturalWidth && node.src.includes("signs"))
        brokenIcons.push(node.src);
      if (tag === "ha-selector" && node.name && (!node.label || node.label === node.name))
        unlabelled.push(node.name);
    }
  };
  walk(document);
  return { texts, brokenIcons, unlabelled };
}"""
_RAW = re.compile(
    r"component\.signs|^[a-z0-9]+(_[a-z0-9]+)+$|Translation error|\{\w+\}", re.IGNORECASE
)


class Browser:
    def __init__(self, page, url, screenshots):
        self.page = page
        self._url = url
        self._screenshots = screenshots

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
async def open_browser(instance, screenshots):
    tokens = instance.tokens | {
        "hassUrl": instance.url,
        "clientId": f"{instance.url}/",
        "expires": (time.time() + 1800) * 1000,
    }

    async def keep_to_loopback(route):
        url = route.request.url
        # Home Assistant would fetch the logos of other integrations from the internet.
        is_foreign_logo = "/api/brands/" in url and "/signs/" not in url
        await (
            route.continue_()
            if url.startswith(instance.url) and not is_foreign_logo
            else route.abort()
        )

    async with async_playwright() as playwright:
        chromium = await playwright.chromium.launch(executable_path=CHROMIUM, args=_FLAGS)
        context = await chromium.new_context(
            viewport={"width": 1400, "height": 1000}, service_workers="block"
        )
        context.set_default_timeout(60_000)
        await context.route("**/*", keep_to_loopback)
        await context.add_init_script(f"localStorage.hassTokens = {json.dumps(json.dumps(tokens))}")
        try:
            yield Browser(await context.new_page(), instance.url, screenshots)
        finally:
            await chromium.close()
