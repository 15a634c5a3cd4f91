"""The docs' instructions, followed. tests/install/check_force_recipe.py has the one that compiles the model again."""

import re
import sys

import recipes
from driving import sentence, shows, type_in, typed
from playwright.sync_api import expect
from servers import ROOT, DashApp, Dashboard


def test_a_control_a_chart_and_a_page_are_added_in_python(visit, tmp_path):
    recipes.follow(tmp_path, "Add a control", "Add a chart with a callback", "Add a page")
    server = Dashboard()
    server.environment["PYTHONPATH"] = str(tmp_path)
    with server:
        page = shows(visit(f"{server.url}/?version=1"), "")
        expect(typed(page.locator("#voters"), "duration")).to_have_value("50")
        expect(page.locator("#camps .point")).to_have_count(3)
        type_in(page, "open_mindedness", "1.5")
        expect(page.locator("#camps .point")).to_have_count(1)
        fetched = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")
        assert len([name for name in fetched if "plotly" in name.rpartition("/")[2]]) == 1
        page.get_by_role("link", name="Duel").click()
        expect(page).to_have_title(re.compile("^Duel"))
        type_in(shows(page, "open_mindedness=1.5"), "loyalty", "0.1")
        expect(sentence(page)).to_contain_text("Left and Right")
        shows(page, "open_mindedness=1.5&loyalty=0.1")
        page.close()


def test_the_app_in_the_components_manual(visit, tmp_path):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "components.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "app.py").write_text(code, "utf-8")
    with DashApp([sys.executable, tmp_path / "app.py"]) as app:
        page = visit(app.url)
        expect(page.locator("#winner")).to_have_text("The winner is candidate 0.")
        page.close()
