"""The installed frontend prints what tests/support/dashboard.py says it does."""

import pytest

from demo.instance import Instance
from tests.support.browser import CHROMIUM, open_browser
from tests.support.dashboard import CASES, DOMAINS

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")
HASS = "document.querySelector('home-assistant')?.hass"
PRINT = f"""(cases) => cases.map(([entity_id, state, attributes, attribute]) => {{
  const entity = {{ entity_id, state, attributes }};
  const hass = {HASS};
  return String(
    attribute ? hass.formatEntityAttributeValue(entity, attribute) : hass.formatEntityState(entity)
  );
}})"""
IS_TRANSLATED = (
    f"{HASS}?.formatEntityState?.({{entity_id: 'lock.a', state: 'jammed', attributes: {{}}}})"
)


async def test_the_frontend_prints_our_cases(tmp_path):
    instance = Instance(tmp_path / "config", "".join(f"{domain}:\n" for domain in DOMAINS))
    instance.use_checkout()
    async with instance.running(), open_browser(instance, None) as browser:
        await browser.visit("/profile/general")
        await browser.page.wait_for_function(f"{IS_TRANSLATED} === 'Jammed'")
        printed = await browser.page.evaluate(PRINT, [list(case) for case in CASES])
    pairs = zip(CASES, (text.replace("\N{NO-BREAK SPACE}", " ") for text in printed), strict=True)
    assert "\n".join(f"{case}: {text}" for case, text in pairs if text != case.printed) == ""
