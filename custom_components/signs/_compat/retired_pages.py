"""Released names of live pages that moved, were renamed, or are no longer used."""

from .._hass.pages.entity import EntityFollower
from .._hass.pages.follower import Follower
from .._hass.pages.template import TemplateFollower, check_template
from .keep import keep

keep(
    "followers",
    EntityFollower=EntityFollower,
    Follower=Follower,
    TemplateFollower=TemplateFollower,
    check_template=check_template,
)
