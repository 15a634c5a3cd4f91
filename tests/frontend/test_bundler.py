import subprocess
from pathlib import Path

import pytest

from cvdash.frontend import bundles
from cvdash.frontend.bundler import BundleError, bundle

ASSETS = Path(__file__).parents[2] / "assets"
OTHERS = {
    "lib/sum.js": b"""import { two as hidden } from '../two.js'
        export const three = hidden + 1, four = 4; export async function later() {} export class Box {}
        // import { gone } from "./nowhere.js";
        export const text = `
import { a } from "./b.js";
export const c = 1;`; // the last line has no newline""",
    "two.js": "const hidden = 'é'; export const two = hidden.length + 1; console.log('once');".encode(),
}


def test_the_bundle_does_what_the_modules_do_however_they_are_written(node):
    entry = b"""import {} from "./two.js";
        import {
          three, // a comment
          four, text, Box, later,
        } from "./lib/sum.js";
        const hidden = three + four;
        console.log(hidden, text.split("\\n").length, Box.name, later.name);"""
    script = bundle("main.js", {"main.js": entry, **OTHERS})
    assert subprocess.check_output([node], input=script).decode().splitlines() == ["once", "7 3 Box later"]


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ('import two from "./two.js";', "line 1"),
        ('\nimport * as all from "./two.js";', "line 2"),
        ('import "./two.js";', "cannot be bundled"),
        ('import { a } from "a-package";', "cannot be bundled"),
        ('import { two } from "./two.js" with { type: "json" };', "cannot be bundled"),
        ('const load = () => import("./two.js");', "cannot be bundled"),
        ("console.log(import.meta.url);", "cannot be bundled"),
        ("export default function f() {}", "cannot be bundled"),
        ("export let changing = 1;", "cannot be bundled"),
        ("export const { a } = {};", "cannot be bundled"),
        ("const a = 1; export { a };", "cannot be bundled"),
        ('export * from "./two.js";', "cannot be bundled"),
        ('import { five } from "./two.js";', "imports five, which two.js does not export"),
        ('import { a } from "./nowhere.js";', "no module nowhere.js, wanted by main.js"),
        ('import {} from "./main.js";', "import each other"),
        ("\nconst = ;", "from line 2"),
    ],
)
def test_what_cannot_be_bundled_is_an_error(entry, words):
    with pytest.raises(BundleError, match=words):
        bundle("main.js", {"main.js": entry.encode(), **OTHERS})


def test_every_script_and_style_sheet_reaches_a_browser():
    sent = b"".join(map(bundles.content, ["dashboard.js", "dashboard.css", "join.js", "join.css", "player.js"]))
    for path in ASSETS.rglob("*.js"):
        assert f'$modules["{path.relative_to(ASSETS).as_posix()}"] = '.encode() in sent, f"Nothing imports {path}"
    assert all(path.read_bytes() in sent for path in ASSETS.rglob("*.css"))
