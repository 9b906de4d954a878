import asyncio
import logging
from collections import defaultdict
from zlib import crc32

import pytest
import pytest_socket
from hypothesis import HealthCheck, settings

import custom_components.signs  # noqa: F401 (before the test plugin offers its own package)
from tests.support.clock import Clock
from tests.support.storage import disk  # noqa: F401 (a fixture)

pytest.register_assert_rewrite("tests.support.rig", "tests.support.checks")
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--soak", type=int, default=600, help="operations in the soak test")
    parser.addoption("--soak-seed", type=int, default=1)
    parser.addoption("--screenshots", help="folder for the browser test's pictures")
    parser.addoption("--quick", action="store_true", help="one case of each test, and no real hass")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--quick"):
        return
    tests = defaultdict(list)
    for item in items:
        if item.path.parent.name != "real":
            tests[item.nodeid.partition("[")[0]].append(item)
    # Picked by the test's name, so that every type of sign gets its share.
    items[:] = [cases[crc32(name.encode()) % len(cases)] for name, cases in tests.items()]


@pytest.fixture(autouse=True)
def loopback_only():
    pytest_socket.enable_socket()
    pytest_socket.socket_allow_hosts(["127.0.0.1"])


@pytest.fixture
def hass_config_dir(tmp_path_factory):
    """Uploads and default blueprints would otherwise be written into the checkout."""
    return str(tmp_path_factory.mktemp("config"))


@pytest.fixture
async def clock(request):
    if request.node.get_closest_marker("real_time"):
        yield None
        return
    with pytest.MonkeyPatch.context() as monkeypatch:
        yield Clock(asyncio.get_running_loop(), monkeypatch)


@pytest.fixture
async def rig(clock, hass, tmp_path, caplog):
    """Fails the test on a broken protocol rule, an open port, a busy loop or a logged error."""
    from tests.support.rig import Rig

    # Debug mode takes a stack trace for every timer, which makes long tests crawl.
    hass.loop.set_debug(False)
    caplog.set_level(logging.INFO)
    yield (rig := Rig(hass, tmp_path, timed=clock is not None))
    await rig.close()
    assert clock is None or clock.longest_spin < 10_000
    records = caplog.get_records("call") + caplog.records
    assert [record.getMessage() for record in records if record.levelno >= logging.ERROR] == []
