"""Released names that moved to another module, were renamed, or are no longer used."""

import sys

from .._engine.pictures.decoding import MAX_IMAGE_BYTES
from .._hass.pages.entity import EntityFollower
from .._hass.pages.follower import Follower
from .._hass.pages.template import TemplateFollower, check_template
from .._hass.storage.file import VERSION

_ROOT = __name__.rsplit(".", 2)[0]


def keep(owner: str | type, **names: object) -> None:
    """Add names to a class, or to the module at an old path."""
    target = sys.modules[f"{_ROOT}.{owner}"] if isinstance(owner, str) else owner
    for name, value in names.items():
        setattr(target, name, value)


keep("content.pictures", MAX_IMAGE_BYTES=MAX_IMAGE_BYTES)
keep(
    "followers",
    EntityFollower=EntityFollower,
    Follower=Follower,
    TemplateFollower=TemplateFollower,
    check_template=check_template,
)
keep("store", VERSION=VERSION)
