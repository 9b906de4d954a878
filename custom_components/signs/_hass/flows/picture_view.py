"""Serves the test picture to the flow's dialog, which will not show a `data:` URL."""

from datetime import timedelta

from aiohttp import web
from homeassistant.components.http.auth import async_sign_path
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.http import HomeAssistantView
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

_URL = "/api/signs/check/{flow_id}"
_LINK_LIFE = timedelta(hours=1)
_PICTURES: HassKey[dict[str, bytes]] = HassKey("signs_check_pictures")


class _PictureView(HomeAssistantView):
    url = _URL
    name = "api:signs:check"

    def __init__(self, pictures: dict[str, bytes]) -> None:
        self._pictures = pictures

    async def get(self, request: web.Request, flow_id: str) -> web.Response:
        if (png := self._pictures.get(flow_id)) is None:
            raise web.HTTPNotFound
        return web.Response(body=png, content_type="image/png")


@singleton(_PICTURES)
def _pictures(hass: HomeAssistant) -> dict[str, bytes]:
    pictures: dict[str, bytes] = {}
    hass.http.register_view(_PictureView(pictures))
    return pictures


@callback
def async_publish(hass: HomeAssistant, flow_id: str, png: bytes) -> str:
    """Return a signed link to the picture, which changes when the picture does."""
    _pictures(hass)[flow_id] = png
    path = f"{_URL.format(flow_id=flow_id)}?v={hash(png):x}"
    return async_sign_path(hass, path, _LINK_LIFE, use_content_user=True)


@callback
def async_withdraw(hass: HomeAssistant, flow_id: str) -> None:
    """Forget a flow's picture."""
    hass.data.get(_PICTURES, {}).pop(flow_id, None)
