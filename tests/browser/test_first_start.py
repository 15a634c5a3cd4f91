"""The page while the model is being compiled. The test holds the compiler's lock, and then supplies the code."""

import shutil

from driving import sentence
from filelock import FileLock
from playwright.sync_api import expect
from servers import Dashboard

from cvdash.compiled import code_cache


def test_the_page_works_meanwhile_and_says_what_it_waits_for(visit, tmp_path):
    folder = tmp_path / code_cache.folder().name
    folder.mkdir()
    with FileLock(folder / "lock"), Dashboard(kernel_dir=tmp_path) as server:
        page = visit(f"{server.url}/?loyalty=1.11")
        expect(sentence(page)).to_contain_text("together", timeout=60_000)
        expect(page.locator("#speeding-up")).to_contain_text("Still speeding up")
        page.get_by_role("button", name="Two issues").click()
        expect(page.locator("#connection")).to_contain_text("to be compiled")

        for part in code_cache.PARTS:
            shutil.copytree(code_cache.folder() / part, folder / part)
        page.wait_for_url("**dimensions=2**", timeout=60_000)
        expect(page.locator("#connection")).to_be_empty()
        expect(page.locator("#speeding-up")).to_have_count(0, timeout=60_000)
        page.close()
