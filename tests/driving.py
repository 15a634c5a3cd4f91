"""What a user does on the Explore page, and what they see, for browser tests and benchmarks."""

import re
from pathlib import Path

import pypdfium2
from playwright.sync_api import expect

AXE = Path(__file__).parents[1] / "node_modules" / "axe-core" / "axe.min.js"
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}

_CENTRE_OF_COLOUR = """([canvas, [red, green, blue]]) => {
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let [count, sum, solid, first, last] = [0, 0, 0, Infinity, 0];
    for (let i = 0; i < data.length; i += 4) {
        const off = Math.abs(data[i] - red) + Math.abs(data[i + 1] - green) + Math.abs(data[i + 2] - blue);
        if (data[i + 3] <= 40 || off >= 24) continue;
        [count, sum, first, last] = [count + 1, sum + ((i / 4) % width), Math.min(first, i), i];
        solid += data[i + 3] > 250;
    }
    return { count, solid, across: sum / count / width, tall: (last - first) / data.length };
}"""


def sentence(page):
    return page.locator(".sentence")


def shows(page, link):
    """Waits until the charts show the run with this link, or with a link that matches this pattern."""
    expect(page.locator(".stage:not(.twin)")).to_have_attribute("data-link", link)
    return page


def slider(page, path):
    return page.locator(f'[data-path="{path}"] input[type=range]')


def typed(page, path):
    return page.locator(f'[data-path="{path}"] input[type=text]')


def type_in(page, path, text):
    typed(page, path).fill(text)
    typed(page, path).press("Enter")


def address_holds(page, text):
    expect(page).to_have_url(re.compile(re.escape(text)))


def thumb(control, value):
    """Where on the screen a slider has this value."""
    box, size = control.bounding_box(), control.evaluate("e => 1.15 * parseFloat(getComputedStyle(e).fontSize)")
    low, high = float(control.get_attribute("min")), float(control.get_attribute("max"))
    return box["x"] + size / 2 + (box["width"] - size) * (value - low) / (high - low), box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=8)
    page.mouse.up()


def within(locator, across=0.5, down=0.5):
    box = locator.bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def painted(page, chart, color, *, moving):
    """How many pixels of a chart have this colour, how many of those are `solid`, how far `across` they lie on
    average, and how `tall` a share of the chart they span."""
    canvas = page.locator(f"{chart} canvas").nth(int(moving)).element_handle()
    return page.evaluate(_CENTRE_OF_COLOUR, [canvas, list(bytes.fromhex(color[1:]))])


def saved(page, control):
    with page.expect_download(timeout=90_000) as download:
        control.click()
    return download.value


def violations(page):
    """What axe-core finds serious or critical, in both themes."""
    page.evaluate(AXE.read_text("utf-8"))
    found = []
    for theme in ("light", "dark"):
        page.emulate_media(color_scheme=theme, reduced_motion="reduce")
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        for each in page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]:
            if each["impact"] in ("serious", "critical"):
                found += [(theme, each["id"], node["html"], node["failureSummary"]) for node in each["nodes"]]
    return found


def printed(page, paper):
    """The text on each sheet. What is cropped at the paper's edge is not in it."""
    sheets = [(sheet.get_textpage(), sheet.get_size()) for sheet in pypdfium2.PdfDocument(page.pdf(format=paper))]
    return [text.get_text_bounded(0, 0, *size) for text, size in sheets]
