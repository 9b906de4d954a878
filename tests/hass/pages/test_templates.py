"""Missing values in templates, and templates that would hold Home Assistant up."""

import asyncio
import gc
import time

import pytest
from homeassistant.helpers.template import async_load_custom_templates

from custom_components.signs._hass.pages import rendering
from tests.support.checks import fails
from tests.support.live import set_wall_clock

LOOPS = "{% set r = range(states('sensor.n') | int) %}{% for a in r %}{% for b in r BODY"


@pytest.mark.parametrize(
    ("template", "text"),
    [
        ("{{ states('sensor.song') }}", "Second to None"),
        ("{{ states('sensor.caller') }} {{ states('sensor.away') }}", "unknown caller --"),
        ("{{ state_attr('sensor.song', 'album') }}", "None"),
        ("{{ 'Infinity' }}", "Infinity"),
        ("{{ '--' }}", "--"),
        ("{{ states('sensor.away') }}", "----"),
        ("{{ states('sensor.away') | trim }}", "----"),
        ("A {{ states.sensor.away.state }}", "A --"),
        ("A {{ states.sensor.away.state_with_unit }}", "A --"),
        ("A {{ states('sensor.away', with_unit=true) }}", "A --"),
        ("A {{ states('sensor.away') | replace('.', ',') }}", "A --"),
        ("{{ 'A ' ~ states('sensor.away') ~ ' ' ~ state_attr('sensor.song', 'x') }}", "A -- --"),
        ("{{ 'A ' + states('sensor.away') }}", "A --"),
        ("{{ 'A %s %s' % (states('sensor.away'), none) }}", "A -- --"),
        ("{{ 'A %s' | format(states('sensor.away')) }}", "A --"),
        ("{{ 'A {}'.format(states('sensor.away')) }}", "A --"),
        ("{{ ['sensor.away', 'sensor.caller'] | map('states') | join('/') }}", "--/unknown caller"),
        ("A {{ ((none + none) | int(0)) }}", "----"),
        ("{{ 'Away' if states('sensor.away') == 'unknown' }}", "Away"),
        ("Caller {{ state_attr('sensor.song', 'x') or 'unknown' }}", "Caller unknown"),
        ("unknown: {{ states('sensor.away') }}", "unknown: --"),
        ("{{ 21.50 ~ 0 }} {{ 2 ** 8 * 2 }} {{ [1] + [2] }} {{ 7 % 4 }}", "21.50 512 [1, 2] 3"),
    ],
)
async def test_dashes_come_only_where_a_value_is_missing(rig, hass, template, text):
    sign = await rig.add("combi")
    hass.states.async_set("sensor.song", "Second to None", {"album": "None"})
    hass.states.async_set("sensor.caller", "unknown caller")
    hass.states.async_set("sensor.away", "unknown", {"unit_of_measurement": "W"})
    await sign.call("set_page", id="p", template=template)
    assert sign.text == text


async def test_a_template_can_import_macros(rig, hass, tmp_path):
    hass.config.config_dir = str(tmp_path)
    (tmp_path / "custom_templates").mkdir()
    macro = "{% macro twice(x) %}{% for _ in range(2) %}{{ x }}{% endfor %}{% endmacro %}"
    (tmp_path / "custom_templates/mine.jinja").write_text(macro)
    await async_load_custom_templates(hass)
    sign = await rig.add("combi")
    await sign.call(
        "set_page", id="p", template="{% from 'mine.jinja' import twice %}{{twice('A')}}"
    )
    assert sign.text == "AA"


async def test_a_template_goes_on_after_the_clock_steps_back(rig, clock):
    sign = await rig.add("combi")
    set_wall_clock(clock, "2027-01-05T10:00:10-08:00")
    await sign.call("set_page", id="p", template="{{ now().strftime('%H:%M') }}")
    set_wall_clock(clock, "2027-01-05T09:00:10-08:00")
    assert await sign.watch(120) == ["10:00", "09:00", "09:01", "09:02"]


@pytest.mark.parametrize(
    ("template", "reason"),
    [
        ("{{ (9**3000000) > 1 }}", "4300 digits"),
        ("{{ 10**5000 }}", "4300 digits"),
        ("{{ 10**4000 * 10**4000 }}", "4300 digits"),
        ("{{ ('a' * 10**9) | length }}", "repetition"),
        ("{% for a in [1] %}" * 30 + "{% endfor %}" * 30, "nested"),
        ("{{ " + "(" * 1000 + "1" + ")" * 1000 + " }}", "recursion"),
    ],
    ids=range(6),
)
async def test_a_template_past_pythons_limits_is_refused(rig, template, reason):
    sign = await rig.add("nd48")
    with fails("invalid_template", reason):
        await sign.call("set_page", id="p", template=template)
    assert sign.frames == []


@pytest.fixture
def short_limit(monkeypatch):
    monkeypatch.setattr(rendering, "MAX_RENDER_SECONDS", 0.1)


@pytest.mark.usefixtures("short_limit")
@pytest.mark.parametrize(
    "template",
    [
        LOOPS.replace("BODY", "%}{% endfor %}{% endfor %}OK"),
        LOOPS.replace("BODY", "if false %}{% endfor %}{% endfor %}OK"),
        "{% macro m(n) %}{{ m(n - 1) ~ m(n - 1) if n }}{% endmacro %}"
        "{{ m([states('sensor.n') | int, 40] | min) }}OK",
    ],
    ids=range(3),
)
async def test_a_template_that_turns_slow_is_stopped(rig, hass, issue_registry, template):
    sign = await rig.add("nd48")
    hass.states.async_set("sensor.n", "1")
    await sign.call("set_page", id="p", template=template)
    assert (sign.text, issue_registry.issues) == ("OK", {})
    for count in (99_999, 1):
        hass.states.async_set("sensor.n", count)
        await asyncio.sleep(1)
        assert sign.text == "-----"
    (repair,) = issue_registry.issues.values()
    assert repair.translation_key == "slow_template"
    await sign.reload()
    await sign.comes_to_show("OK", 1)
    assert issue_registry.issues == {}


@pytest.mark.usefixtures("short_limit")
async def test_a_stored_template_that_is_slow_at_the_start(rig, hass, issue_registry):
    sign = await rig.add("nd48")
    hass.states.async_set("sensor.n", "1")
    await sign.call(
        "set_page", id="p", template=LOOPS.replace("BODY", "%}{% endfor %}{% endfor %}A")
    )
    await sign.unload()
    hass.states.async_set("sensor.n", 99_999)
    await sign.load()
    await sign.comes_to_show("-----", 1)
    assert len(issue_registry.issues) == 1
    await sign.call("dismiss", id="p")
    assert issue_registry.issues == {}


@pytest.mark.usefixtures("short_limit")
async def test_a_garbage_collection_is_not_blamed_on_a_template(rig, hass, issue_registry):
    class Collecting:
        def __str__(self):
            end = time.thread_time() + 0.2
            while time.thread_time() < end:
                gc.collect()
            return "B"

    sign = await rig.add("nd48")
    await sign.call("set_page", id="p", template="{{ state_attr('sensor.a', 'x') }}")
    hass.states.async_set("sensor.a", "on", {"x": Collecting()})
    await sign.comes_to_show("B", 1)
    assert issue_registry.issues == {}
