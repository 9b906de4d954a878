"""`signs.show_image` with what people really bring."""

import asyncio
import os
import struct
from io import BytesIO

import pytest
from aiohttp import FormData
from homeassistant.components.camera import Camera, CameraEntityFeature
from homeassistant.setup import async_setup_component
from PIL import Image

from tests.support.checks import fails
from tests.support.rig import until

ARROW = [
    "........",
    "....#...",
    "....##..",
    "#######.",
    "#######.",
    "....##..",
    "....#...",
    "#.......",
]


def drawn(mode, ink, paper, zoom=1):
    image = Image.new(mode, (8, 8), paper)
    for y, row in enumerate(ARROW):
        for x, dot in enumerate(row):
            if dot == "#":
                image.paste(ink, (x, y, x + 1, y + 1))
    return image.resize((8 * zoom, 8 * zoom), Image.Resampling.NEAREST)


def saved(image, file_format="PNG", **parameters):
    image.save(file := BytesIO(), file_format, **parameters)
    return file.getvalue()


def rotated_jpeg():
    exif = Image.Exif()
    exif[0x0112] = 6
    return saved(drawn("RGB", (250, 240, 200), (20, 30, 60), 300).rotate(90), "JPEG", exif=exif)


def palette_gif():
    image = drawn("P", 1, 0)
    image.putpalette([255, 255, 255, 255, 255, 0])
    return saved(image, "GIF", transparency=0, save_all=True, append_images=[image.rotate(90)])


def black_and_white_bmp(bits):
    """Return the arrow with a palette of two colours, in more bits a pixel than that needs."""
    dots = ("".join(f"{dot == '#':0{bits}b}" for dot in row) for row in reversed(ARROW))
    rows = b"".join(int(row, 2).to_bytes(bits) for row in dots)
    header = struct.pack("<IiiHHIIiiII", 40, 8, 8, 1, bits, 0, len(rows), 0, 0, 2, 2)
    palette = b"\0\0\0\0\xff\xff\xff\0"
    return b"BM" + struct.pack("<IHHI", 62 + len(rows), 0, 0, 62) + header + palette + rows


def white_and_blue(mode="RGB", zoom=1):
    image = drawn(mode, "white", 0)
    image.paste(drawn(mode, "blue", 0).crop((0, 5, 8, 8)), (0, 5))
    return saved(image.resize((8 * zoom, 8 * zoom), Image.Resampling.NEAREST))


def animation(file_format, *frames):
    pictures, durations = zip(*frames, strict=True)
    first, *rest = (picture.convert("RGB") for picture in pictures)
    more = {"append_images": rest, "duration": list(durations), "lossless": True}
    return saved(first, file_format, save_all=True, **more)


LIT, BLANK = drawn("L", 255, 0), Image.new("L", (8, 8))
FILES = {
    "four bits of black and white": lambda: black_and_white_bmp(4),
    "eight bits of black and white": lambda: black_and_white_bmp(8),
    "white and blue on black": white_and_blue,
    "white and blue on nothing": lambda: white_and_blue("RGBA"),
    "large white and blue": lambda: white_and_blue(zoom=301),
    "orange on green": lambda: saved(drawn("RGB", (230, 90, 0), (0, 200, 0))),
    "red on light green": lambda: saved(drawn("RGB", "red", "lime"), "GIF"),
    "blank at first": lambda: animation("GIF", (BLANK, 100), (LIT, 900)),
    "mostly blank": lambda: animation("WEBP", (BLANK, 900), (LIT, 100), (BLANK, 900)),
    "a flash": lambda: animation("PNG", (Image.new("L", (8, 8), 255), 500), (LIT, 100)),
    "shown longest": lambda: animation("GIF", (LIT.rotate(90), 100), (LIT, 800), (BLANK, 100)),
    "one bit": lambda: saved(drawn("1", 1, 0), "BMP"),
    "dark ink on nothing": lambda: saved(drawn("RGBA", (0, 0, 0, 255), (0, 0, 0, 0), 5)),
    "light ink on hidden white": lambda: saved(
        drawn("RGBA", (255, 255, 0, 255), (255, 255, 255, 0))
    ),
    "transparent palette": palette_gif,
    "sixteen bits": lambda: saved(drawn("I;16", 60000, 3000)),
    "dim": lambda: saved(drawn("L", 90, 20, 3), "WEBP", lossless=True),
    "cmyk": lambda: saved(drawn("CMYK", (0, 0, 0, 0), (0, 0, 0, 255), 16), "JPEG"),
    "rotated photo": rotated_jpeg,
    "large dark ink": lambda: saved(drawn("LA", (0, 255), (0, 0), 301)),
    "large light ink": lambda: saved(drawn("LA", (255, 255), (255, 0), 301)),
    "large sixteen bits": lambda: saved(drawn("I;16", 60000, 3000, 301)),
}


@pytest.fixture
def media(hass, tmp_path):
    (folder := tmp_path / "media").mkdir()
    hass.config.config_dir = str(tmp_path)
    hass.config.media_dirs = {"local": str(folder)}
    hass.config.allowlist_external_dirs = {str(folder)}
    return folder


@pytest.fixture
async def sign(media, rig):
    return await rig.add("fokgyem", width=8, height=8)


@pytest.mark.parametrize("name", FILES)
async def test_files(sign, media, name):
    (media / "arrow.png").write_bytes(FILES[name]())
    picked = {
        "media_content_id": "media-source://media_source/local/arrow.png",
        "media_content_type": "image/png",
    }
    await sign.call("show_image", image=picked)
    assert sign.device.lines == ARROW
    assert (sign.state("sensor", "showing").state, sign.state("text", "message").state) == (
        "picture",
        "",
    )


async def test_invert_and_dither(sign, media):
    (path := media / "a.png").write_bytes(saved(drawn("L", 0, 255)))
    await sign.call("show_image", image=str(path), invert=True)
    assert sign.device.lines == ARROW
    path.write_bytes(saved(Image.new("L", (8, 8), 64)))
    await sign.call("show_image", image=str(path), dither=True)
    assert 10 <= sign.device.text.count("#") <= 20


async def test_a_photo_and_ink_on_paper_go_by_brightness(sign, media):
    sky = Image.merge(
        "RGB", [Image.new("L", (64, 64))] * 2 + [Image.linear_gradient("L").resize((64, 64))]
    )
    sky.paste(drawn("RGB", "white", "black", 8), mask=drawn("L", 255, 0, 8))
    (path := media / "a.png").write_bytes(saved(sky))
    await sign.call("show_image", image=str(path))
    assert sign.device.lines == ARROW
    await sign.call("clear")
    path.write_bytes(saved(drawn("RGB", "red", "white")))
    await sign.call("show_image", image=str(path), invert=True)
    assert sign.device.lines == ARROW


@pytest.mark.parametrize(
    ("fit", "lit_rows"),
    [
        (None, ["...#...."]),
        ("contain", ["####...."] * 4),
        ("cover", ["####...."] * 8),
        ("stretch", ["####...."] * 8),
    ],
)
async def test_fit(sign, fit, lit_rows):
    await sign.call("show_image", bitmap="#.", **({"fit": fit} if fit else {}))
    assert [row for row in sign.device.lines if "#" in row] == lit_rows


async def test_a_bitmap_as_editors_save_it(sign):
    await sign.call("show_image", bitmap="\ufeff\r\n" + "".join(f"  {row} \r\n" for row in ARROW))
    assert sign.device.lines == ARROW


async def test_a_camera_and_an_image_entity(sign, hass, rig):
    class Doorbell(Camera):
        entity_id = "camera.door"

        async def async_camera_image(self, width=None, height=None):
            await asyncio.sleep(3)
            return rotated_jpeg()

    assert await async_setup_component(hass, "camera", {})
    await hass.data["camera"].async_add_entities([Doorbell()])
    await sign.call("show_image", camera="camera.door")
    assert sign.device.lines == ARROW

    slow = asyncio.create_task(sign.call("show_image", image="camera.door"))
    await asyncio.sleep(0.1)
    await sign.call("clear")
    await slow
    assert sign.text == ""

    display = await rig.add("nd48", digits=1, data_length=1)
    await display.show(8)
    await sign.call("show_image", image=display.entity_id("image", "preview"))
    assert "#" in sign.device.text


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize(("fit", "rows"), [("contain", 2), ("cover", 8)])
async def test_a_long_picture_keeps_its_shape(sign, media, orientation, fit, rows):
    upright = Image.new("L", (6000, 1500))
    upright.paste(255, (0, 0, 3000, 1500))
    turn = Image.Transpose
    undo = (turn.FLIP_LEFT_RIGHT, turn.ROTATE_180, turn.FLIP_TOP_BOTTOM, turn.TRANSPOSE)
    undo += (turn.ROTATE_90, turn.TRANSVERSE, turn.ROTATE_270)
    stored = upright.transpose(undo[orientation - 2]) if orientation > 1 else upright
    exif = Image.Exif()
    exif[0x0112] = orientation
    (path := media / "a.png").write_bytes(saved(stored, exif=exif, compress_level=1))
    await sign.call("show_image", image=str(path), fit=fit)
    assert [row for row in sign.device.lines if "#" in row] == ["####...."] * rows


async def test_a_streaming_camera_gives_all_signs_one_snapshot(sign, hass, rig):
    class Yard(Camera):
        entity_id = "camera.yard"
        _attr_supported_features = CameraEntityFeature.STREAM
        snapshots = 0

        async def async_camera_image(self, width=None, height=None):
            self.snapshots += 1
            return FILES["cmyk"]()

    assert await async_setup_component(hass, "camera", {})
    await hass.data["camera"].async_add_entities([camera := Yard()])
    wide = await rig.add("fokgyem", width=16, height=8)
    picked = {
        "media_content_id": "media-source://camera/camera.yard",
        "media_content_type": "application/vnd.apple.mpegurl",
    }
    data = {"entity_id": [sign.entity_id(), wide.entity_id()], "image": picked}
    await hass.services.async_call("signs", "show_image", data, True)
    await asyncio.sleep(0.1)
    assert (sign.device.lines, wide.device.lines) == (ARROW, [f"....{row}...." for row in ARROW])
    assert camera.snapshots == 1


@pytest.mark.real_time
async def test_a_file_uploaded_in_the_picker(sign, hass, hass_client):
    assert await async_setup_component(hass, "image_upload", {})
    form = FormData()
    form.add_field(
        "file", FILES["dark ink on nothing"](), filename="a.png", content_type="image/png"
    )
    uploaded = await (await (await hass_client()).post("/api/image/upload", data=form)).json()
    picked = {
        "media_content_id": f"media-source://image_upload/{uploaded['id']}",
        "media_content_type": "image/png",
    }
    await sign.call("show_image", image=picked)
    await until(lambda: sign.device.lines == ARROW, 10)


async def test_what_is_refused_leaves_the_sign_untouched(sign, media, tmp_path):
    (secret := tmp_path / "secret.png").write_bytes(FILES["one bit"]())
    (media / "link.png").symlink_to(secret)
    (media / "big.png").write_bytes(FILES["one bit"]().ljust(10 * 2**20 + 1, b"\0"))
    (media / "vast.png").write_bytes(saved(Image.new("1", (10_000, 5_001))))
    (media / "cut.png").write_bytes(saved(drawn("L", 255, 0, 40))[:150])
    (media / "notes.png").write_text("not a picture")
    svg = '<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg"/>'
    (media / "logo.svg").write_text(svg)
    (media / "wide.svg").write_text(svg, encoding="utf-16")
    (media / "thin.png").write_bytes(saved(Image.new("1", (1, 1_000_001))))
    (media / "vast.webp").write_bytes(
        saved(Image.new("1", (4001, 4000)), "WEBP", lossless=True, method=0)
    )
    os.mkfifo(media / "pipe.png")
    local = "media-source://media_source/local/"
    for image, key, *words in (
        (str(secret), "image_not_allowed"),
        (str(media / "link.png"), "image_not_allowed"),
        (f"{media}/../secret.png", "image_not_allowed"),
        (f"{local}../secret.png", "image_unavailable"),
        (f"http://127.0.0.1:{sign.port.number}/a.png", "image_not_allowed"),
        (f"{local}absent.png", "image_unavailable", "absent.png"),
        (f"{local}no_type", "image_unavailable"),
        ("image.absent", "image_unavailable"),
        (f"{local}big.png", "image_too_big", "10 MB"),
        (f"{local}vast.png", "image_too_many_pixels", "50 megapixels"),
        (f"{local}vast.webp", "image_too_many_pixels", "16 megapixels"),
        (f"{local}thin.png", "image_too_long", "1000000"),
        (f"{local}logo.svg", "image_svg", "SVG"),
        (f"{local}wide.svg", "image_svg", "SVG"),
        (f"{local}cut.png", "image_unreadable"),
        (f"{local}notes.png", "image_unreadable"),
        (f"{local}pipe.png", "image_unreadable"),
    ):
        with fails(key, *words):
            await sign.call("show_image", image=image)
    for bitmap, key, *words in (
        ("##\n#x", "bitmap_character", "2", "'x'"),
        ("", "bitmap_size"),
        ("#" * 513, "bitmap_size", "512"),
        ("#" * 2_000_000, "bitmap_size"),
    ):
        with fails(key, *words):
            await sign.call("show_image", bitmap=bitmap)
    with fails("one_of", "image, bitmap"):
        await sign.call("show_image")
    assert sign.frames == []
