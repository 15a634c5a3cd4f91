"""Run this to take the pictures of the README and the manual again. It follows the tutorial in Chromium."""

import io

import chromium
from driving import shows, type_in
from PIL import Image
from playwright.sync_api import expect, sync_playwright
from servers import ROOT, Dashboard

FOLDER = ROOT / "docs" / "images"
WINDOW = {"width": 1280, "height": 760}
FRAMES, FRAME_WIDTH = 20, 800


def picture(page):
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur()")
    # The charts ease into place, and the strip under a slider fills in after them.
    page.wait_for_load_state("networkidle")
    page.wait_for_timeout(700)
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def save(page, name):
    picture(page).save(FOLDER / f"{name}.png", optimize=True)


def save_playback(page, name):
    """One palette for all the frames lets a GIF store only what changes."""
    playhead = page.get_by_role("group", name="Playback").get_by_role("slider")
    frames = []
    for frame in range(FRAMES + 1):
        playhead.fill(str(int(playhead.get_attribute("max")) * frame // FRAMES))
        frames.append(picture(page))
        frames[-1].thumbnail((FRAME_WIDTH, FRAME_WIDTH), Image.Resampling.LANCZOS)
    palette = frames[FRAMES // 3].quantize(96, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(FOLDER / f"{name}.gif", save_all=True, append_images=rest, duration=[220] * FRAMES + [2500], loop=0)


def take_all(page, url):
    page.goto(f"{url}/?version=1")
    save(shows(page, ""), "explore")
    page.get_by_role("button", name="Pin", exact=True).click()
    type_in(page, "loyalty", "1.11")
    save(shows(page, "loyalty=1.11"), "jump")
    save_playback(page, "jump")

    page.get_by_role("navigation").get_by_role("link", name="Map").click()
    expect(page.get_by_role("main")).to_contain_text("1.102")
    page.wait_for_timeout(3000)
    save(page, "map")

    page.goto(f"{url}/?dimensions=2")
    save(shows(page, "dimensions=2"), "plane")

    page.goto(f"{url}/systems")
    page.get_by_text("The spoiler").first.click()
    page.wait_for_timeout(5000)
    save(page, "systems")


if __name__ == "__main__":
    expect.set_options(timeout=60_000)
    with Dashboard() as server, sync_playwright() as driver:
        take_all(chromium.launch(driver).new_page(viewport=WINDOW), server.url)
