"""The dashboard card, as a user finds its parts, and a Home Assistant to put it in."""

import json
import math
from contextlib import asynccontextmanager
from io import BytesIO

import aiohttp
from PIL import Image
from playwright.async_api import expect

from demo.instance import ROOT

from .browser import open_browser

DASHBOARD = "/my-signs"
PHONE = {
    "viewport": {"width": 360, "height": 800},
    "device_scale_factor": 2,
    "has_touch": True,
    "is_mobile": True,
}

expect.set_options(timeout=30_000)


def words(language):
    path = ROOT / f"custom_components/signs/translations/{language}.json"
    return json.loads(path.read_text())


class Card:
    def __init__(self, browser, name):
        page = browser.page
        self.root = page.locator("signs-card").filter(has=page.get_by_role("heading", name=name))
        self.face = self.root.locator(".face img")
        self.box = self.root.get_by_role("textbox", name="Message")
        self.preview = self.root.get_by_role("group", name="Preview", exact=True)
        self.wishes = self.root.get_by_role("listitem")
        self.dots = self.root.get_by_role("application")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    async def shows(self, text):
        # Playwright's own scrolling fails if the dashboard rebuilds the card, as after a restart.
        await self.root.evaluate("(it) => it.scrollIntoView({ block: 'nearest' })")
        await expect(self.face).to_have_attribute("alt", f"On the sign: {text}")

    async def says(self, text):
        await expect(self.root.get_by_text(text)).to_be_visible()

    async def previews(self, *texts):
        pictures = self.preview.get_by_role("img")
        for index, text in enumerate(texts):
            await expect(pictures.nth(index)).to_have_attribute(
                "alt", f"Screen {index + 1}: {text}"
            )
        await expect(self.preview).to_have_attribute("aria-busy", "false")
        await expect(pictures).to_have_count(len(texts))

    async def check_face(self):
        """Fail if the picture is cropped, squeezed or enlarged, or the card scrolls sideways."""
        await expect(self.face).to_be_visible()
        face, card = await self.face.bounding_box(), await self.root.bounding_box()
        width, height, density = await self.face.evaluate(
            "(it) => it.decode().then(() => [it.naturalWidth, it.naturalHeight, devicePixelRatio])"
        )
        assert card["x"] < face["x"] < face["x"] + face["width"] < card["x"] + card["width"]
        assert abs(face["height"] - face["width"] * height / width) < 1
        assert width >= face["width"] * density
        frame = self.root.locator("ha-card")
        assert await frame.evaluate("(it) => it.scrollWidth <= it.clientWidth")

    async def contrast_of(self, name):
        """Return the contrast ratio of a button's label, as WCAG defines it, from a picture."""
        picture = Image.open(BytesIO(await self.button(name).screenshot())).convert("RGB")
        width, height = picture.size
        label = picture.crop((width // 6, height // 4, width * 5 // 6, height * 3 // 4))
        levels = [_luminance(color) + 0.05 for _, color in label.getcolors(width * height)]
        return max(levels) / min(levels)

    async def dot(self, x, y, width):
        """Return where a dot of the drawing is on the page."""
        await self.dots.locator("..").scroll_into_view_if_needed()
        box = await self.dots.bounding_box()
        pitch = box["width"] / width
        return box["x"] + (x + 0.5) * pitch, box["y"] + (y + 0.5) * pitch


def _luminance(color):
    shares = (level / 255 for level in color)
    linear = (it / 12.92 if it <= 0.04045 else ((it + 0.055) / 1.055) ** 2.4 for it in shares)
    return math.sumprod(linear, (0.2126, 0.7152, 0.0722))


@asynccontextmanager
async def browsing(instance, request, tokens=None, **device):
    """Fails on an error in the card, or a request for anything outside Home Assistant."""
    screenshots = request.config.getoption("--screenshots")
    async with open_browser(instance, screenshots, tokens, **device) as browser:
        yield browser
    assert [error for error in browser.errors if "signs_card" in error or "ha-form" in error] == []
    assert browser.foreign_requests == []


def card_for(entity, **options):
    return {"type": "custom:signs-card", "entity": entity, **options}


async def make_dashboard(browser, *views):
    """Store a dashboard with a sections view for each list of cards, and open it."""
    await browser.visit("/profile")
    await browser.command("lovelace/dashboards/create", url_path=DASHBOARD[1:], title="Mine")
    config = [
        {"title": f"View {number}", "type": "sections", "sections": [{"type": "grid", "cards": it}]}
        for number, it in enumerate(views)
    ]
    await browser.command("lovelace/config/save", url_path=DASHBOARD[1:], config={"views": config})
    await browser.visit(f"{DASHBOARD}/0")


async def add_user(browser, instance, group):
    """Return the tokens of a new user in one of Home Assistant's groups."""
    made = await browser.command("config/auth/create", name="Guest", group_ids=[group])
    login = {"username": group, "password": "guest"}
    await browser.command(
        "config/auth_provider/homeassistant/create", user_id=made["user"]["id"], **login
    )
    client = {"client_id": f"{instance.url}/"}
    async with aiohttp.ClientSession(instance.url, raise_for_status=True) as session:

        async def post(path, **body):
            return await (await session.post(path, **body)).json()

        start = {"handler": ["homeassistant", None], "redirect_uri": client["client_id"]}
        flow = await post("/auth/login_flow", json=client | start)
        code = (await post(f"/auth/login_flow/{flow['flow_id']}", json=client | login))["result"]
        grant = {"grant_type": "authorization_code", "code": code}
        return await post("/auth/token", data=client | grant)


def lit_dots(device):
    return {(x, y) for y, row in enumerate(device.lines) for x, dot in enumerate(row) if dot == "#"}
