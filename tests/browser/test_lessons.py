import re
from pathlib import Path

import pytest
from driving import painted, printed, sentence, shows, slider, type_in, typed
from playwright.sync_api import expect
from servers import Dashboard

from cvdash.charts.theme import CANDIDATES
from cvdash.lessons import library

ROOT = Path(__file__).parents[2]
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
CALM = {"reduced_motion": "reduce"}
NUDGE = "/lessons/jump/nudge"
# Playback then stands still until the test lets time pass.
FRAMES_BY_HAND = """() => {
    let [now, ask] = [0, requestAnimationFrame];
    window.requestAnimationFrame = (draw) => ask(() => draw((now += window.millisecondsAFrame ?? 0)));
}"""


def skipped(visit, path, **options):
    page = visit(path, **CALM, **options)
    page.get_by_role("button", name="Skip").click()
    return page


def press(page, name):
    page.get_by_role("button", name=name).click()


def serious_violations(page):
    page.evaluate((ROOT / "node_modules" / "axe-core" / "axe.min.js").read_text("utf-8"))
    found = page.evaluate("axe.run().then(({ violations }) => violations)")
    return [each for each in found if each["impact"] in ("serious", "critical")]


def test_the_outcome_waits_for_a_prediction_and_then_plays(visit):
    page = visit(NUDGE)
    expect(page.get_by_role("img", name="Left is at −1.00")).to_be_visible()
    expect(slider(page, "loyalty")).to_be_disabled()
    assert not re.search("together|87%|24\\.1|what happens", page.locator("main").aria_snapshot())
    callbacks = []
    page.on("request", lambda request: "_dash" in request.url and callbacks.append(request.url))
    page.evaluate(FRAMES_BY_HAND)
    press(page, "Near −0.07 again")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(page.locator(".choice.chosen")).to_contain_text("your guess")
    expect(page.locator(".stage")).to_have_attribute("data-link", "loyalty=1.12")
    expect(sentence(page)).to_be_hidden()
    expect(page.locator(".choice.right, .choice.wrong, #explanation *")).to_have_count(0)
    # The lines over time are cut off at the playhead.
    assert "inset" in page.locator(".paths canvas").first.evaluate("e => getComputedStyle(e).clipPath")
    page.evaluate("window.millisecondsAFrame = 250")
    expect(page.locator(".choice.wrong")).to_contain_text("Near −0.07")
    expect(page.locator(".time")).to_have_text("t = 50.0")
    expect(page.locator(".choice.right")).to_contain_text("Far to the right")
    expect(sentence(page)).to_be_visible()
    expect(sentence(page)).to_contain_text("meet at t = 24.1 and stay together")
    expect(page.locator("#explanation")).to_contain_text("A valley opens")
    expect(page.locator(".control")).to_have_count(1)
    assert not callbacks


def test_a_reader_may_skip_ahead_to_the_answer(visit):
    page = visit(NUDGE)
    page.evaluate(FRAMES_BY_HAND)
    press(page, "Far to the right")
    press(page, "Show the answer")
    expect(page.locator("#explanation")).to_contain_text("A valley opens")
    expect(page.locator(".verdict")).to_be_focused()
    expect(slider(page, "loyalty")).to_be_enabled()


def test_the_run_before_a_change_stays_as_a_ghost(visit):
    page = skipped(visit, NUDGE)
    key = page.locator(".ghost-key")
    expect(key).to_have_text("Faint: the run before, with Loyalty = 1.08.")
    ghost = page.locator(".votes .bar b").first
    expect(ghost).to_be_visible()
    before = ghost.bounding_box()["x"]
    type_in(page, "loyalty", "0.3")
    expect(key).to_have_text("Faint: the run before your change.")
    # Left got more at 1.12 than at 1.08.
    assert ghost.bounding_box()["x"] > before
    press(page, "Reset")
    expect(key).to_contain_text("Loyalty = 1.08")


def test_presenter_mode_goes_on_to_the_next_step_and_a_step_can_be_shared(visit):
    page = skipped(visit, "/lessons/jump/race?theme=dark&present=1")
    page.keyboard.press("n")
    expect(page).to_have_url(re.compile(r"/nudge\?theme=dark&present=1$"))
    press(page, "Skip")
    expect(page.locator(".ghost-key")).to_contain_text("Loyalty = 1.08")
    expect(page.locator(".masthead")).to_be_hidden()
    expect(page.locator(".presenter-hint")).to_be_in_viewport(ratio=1)
    press(page, "Leave")
    press(page, "Present")
    expect(page.locator(":root:fullscreen")).to_be_attached()
    page.keyboard.press("PageDown")
    expect(page).to_have_title(re.compile("^Same position, different result · Lessons"))
    expect(page.locator("#explanation")).to_be_empty()
    press(page, "Right wins")
    expect(sentence(page)).to_contain_text("Right wins")
    expect(page.locator(".votes .bar b:visible")).to_have_count(0)
    page.keyboard.press("Home")
    expect(page.locator(".time")).to_have_text("t = 0.0")
    expect(page.locator(":root:fullscreen")).to_be_attached()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Share", exact=True).click()
    expect(page.get_by_label("Link", exact=True)).to_have_value(re.compile(r"/lessons/jump/same-point\?theme=dark$"))
    expect(page.get_by_role("img", name="QR code")).to_be_visible()


def test_an_answer_is_kept_until_it_is_asked_again(visit):
    page = visit(NUDGE, **CALM)
    press(page, "Far to the right")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    page.reload()
    expect(page.locator(".verdict")).to_contain_text("Well predicted")
    press(page, "Ask again")
    expect(page.get_by_role("button", name="Skip")).to_be_visible()
    expect(page.locator("#explanation")).to_be_empty()


def test_the_text_and_the_controls_drive_the_run_and_explore_gets_their_values(visit):
    page = shows(skipped(visit, NUDGE + "?theme=dark"), "loyalty=1.12")
    press(page, "back to γ")
    expect(typed(page, "loyalty")).to_have_value("1.08")
    expect(page.locator(".time")).to_have_text("t = 20.0")
    expect(page.locator(".chart.landscape")).to_have_attribute("data-link", "loyalty=1.08")
    assert painted(page, ".chart.landscape", CANDIDATES[0].color, moving=True)["count"] > 1000
    press(page, "Reset")
    shows(page, "loyalty=1.12")
    type_in(page, "loyalty", "-3")
    expect(page.locator(".control .problem")).to_contain_text("Loyalty is -3")
    type_in(page, "loyalty", "1.5")
    shows(page, "loyalty=1.5")
    page.get_by_role("link", name="Open in Explore").click()
    expect(page).to_have_url(re.compile(r"/\?loyalty=1\.5&theme=dark$"))
    shows(page, "loyalty=1.5")


def test_a_step_and_the_model_print_whole(visit):
    page = skipped(visit, "/lessons/jump/figure-2")
    expect(page.locator(".picture .plain-axes svg")).to_have_count(6)
    for paper in ("A4", "Letter"):
        sheets = printed(page, paper)
        # The last tick of each chart over time is the first thing to be cropped.
        assert (len(re.findall(r"40\s+50", sheets[0])), sheets[0].count("Voters at t =")) == (3, 3)
        assert all(words in " ".join(sheets) for words in ("scenario is the default", "/lessons/jump/figure-2"))
        assert "Ask again" not in sheets[0]
    page.get_by_role("link", name="Model").click()
    expect(page.locator("math").first).to_be_visible()
    assert "19 November 2025}," in " ".join(printed(page, "A4"))


def test_a_step_works_by_keyboard_alone(visit):
    page = visit("/lessons/jump/same-point", **CALM)
    expect(page.locator(".start")).to_be_visible()

    def tab_to(target):
        for _ in range(30):
            page.keyboard.press("Tab")
            expect(page.locator(":focus")).to_have_css("outline-style", "solid")
            if target.evaluate("e => e === document.activeElement"):
                return
        pytest.fail(f"Tab never reached {target}")

    tab_to(page.get_by_role("button", name="Right wins"))
    page.keyboard.press("Enter")
    expect(page.locator(".verdict")).to_be_focused()
    expect(sentence(page)).to_contain_text(re.compile(r"Right wins 8[67]\.\d% to [12]\.\d%"))
    tab_to(slider(page, "candidates.1.start"))
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(sentence(page)).to_contain_text("Left wins")
    tab_to(page.locator("[rel=next]"))
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("/lessons/jump/figure-2$"))


def test_next_leads_through_every_step_and_each_draws_on_a_phone(visit):
    page = visit("/lessons", **CALM, **PHONE)
    page.get_by_role("link", name="Start the first lesson").click()
    for lesson in library.load().lessons.values():
        for step in lesson.steps:
            expect(page).to_have_url(re.compile(f"/lessons/{lesson.name}/{step.name}$"))
            expect(page).to_have_title(re.compile(re.escape(step.title)))
            press(page, "Skip")
            expect(page.locator(".chart:not(.start) .picture svg").first).to_be_visible()
            assert page.evaluate("document.documentElement.scrollWidth") <= 390
            assert "".join(page.locator(".problem").all_inner_texts()) == ""
            page.locator("[rel=next]").click()
    expect(page).to_have_url(re.compile("/lessons$"))
    page.go_back()
    page.locator("[rel=prev]").click()
    expect(page).to_have_url(re.compile(f"/lessons/{lesson.name}/{lesson.steps[-2].name}$"))


def test_figure_1_draws_both_runs(visit):
    page = skipped(visit, "/lessons/camps/figure-1")
    expect(page.locator(".panel > p")).to_have_text(["The voters end in five camps."] * 2)
    expect(page.locator(".ends .js-plotly-plot")).to_be_visible()
    for look in CANDIDATES[:2]:
        assert painted(page, ".ends", look.color, moving=False)["count"] > 500
    press(page, "Table")
    expect(page.get_by_role("row")).to_have_count(11)


def test_figure_2_has_six_panels_and_the_slider_moves_the_middle_run(visit):
    page = skipped(visit, "/lessons/jump/figure-2")
    outcomes = page.locator(".panel > p")
    expect(outcomes).to_contain_text(["stay together", "then split", "never meet"])
    expect(page.locator(".snapshot h2")).to_have_text([f"Voters at t = {time}" for time in (15, 25, 35)])
    type_in(page, "loyalty", "1.105")
    expect(outcomes).to_contain_text(["stay together", "stay together", "never meet"])
    expect(page.locator(".panel h3")).to_have_text(["γ = 1.12", "γ = 1.105", "γ = 1.08"])
    expect(page.get_by_role("link", name="Explore γ = 1.08")).to_have_attribute("href", re.compile(r"\?loyalty=1\.08$"))


def test_figure_3_finds_the_jump_and_follows_the_smoothing(visit):
    page = skipped(visit, "/lessons/jump/figure-3")
    expect(page.locator(".jumps")).to_contain_text("above γ = 1.102")
    press(page, "σ = 0.04")
    expect(page.locator(".jumps")).to_contain_text("above γ = 1.15")


def test_the_count_follows_the_text_and_is_open_under_plurality_too(visit):
    page = skipped(visit, "/lessons/electoral-systems/spoiler")
    count = page.get_by_role("region", name="The count")
    expect(count).to_contain_text("Right wins 44.3% to 39.5%")
    expect(page.get_by_role("button", name="Hide the count")).to_have_count(0)
    press(page, "Hold a run-off")
    expect(count).to_contain_text("Round 2")


def test_the_two_gradients_stand_side_by_side_on_one_clock(visit):
    page = skipped(visit, "/lessons/third-candidate/gradient")
    expect(page.locator(".panel > p")).to_contain_text(["All three end together", "all end apart"])
    expect(page.locator(".panel .js-plotly-plot")).to_have_count(2)
    published, exact = (panel.bounding_box() for panel in page.locator(".panel").all())
    assert published["y"] == exact["y"]

    def playheads():
        charts = (f".panel:nth-child({k}) .paths" for k in (1, 2))
        # Right's dot is the one on top, when candidates stand together.
        return [painted(page, chart, CANDIDATES[2].color, moving=True)["across"] for chart in charts]

    page.get_by_role("slider", name="Time").fill("15")
    early = playheads()
    page.get_by_role("slider", name="Time").fill("5")
    assert early[0] == pytest.approx(early[1], abs=0.01)
    assert all(now < before for now, before in zip(playheads(), early, strict=True))


@pytest.mark.parametrize(("path", "theme"), [(NUDGE, "light"), (NUDGE, "dark"), ("/lessons/jump/figure-2", "dark")])
def test_axe_finds_nothing_serious_before_or_after_the_answer(visit, path, theme):
    page = visit(f"{path}?theme={theme}", **CALM)
    expect(page.locator(".start")).to_be_visible()
    assert not serious_violations(page)
    page.locator(".choice").first.click()
    expect(page.locator(".paths .main-svg").first).to_be_visible()
    assert not serious_violations(page)


def test_a_teachers_folder_under_a_prefix(visit, tmp_path):
    sample = (ROOT / "tests" / "lessons" / "sample.md").read_text("utf-8")
    markup = '<img src="https://example.org/a.png"> <b>bold</b> ![a picture](https://example.org/b.png) [Model](/model)'
    text = sample.replace("## Two rivals", "## <i>Deux</i> rivaux") + "\n" + markup
    (tmp_path / "1 Été.md").write_text(text, "utf-8-sig", newline="\r\n")
    (tmp_path / "2 broken.md").write_text(sample.replace('["loyalty"]', '["<u>loyal</u>"]'), "utf-8")
    with Dashboard(lessons_dir=tmp_path, path_prefix="/class") as server:
        page = visit(server.url + "/lessons", **CALM)
        expect(page.locator(".unread")).to_contain_text("2 broken.md: Line 12: '<u>loyal</u>' is not a field")
        expect(page.locator(".shelf > li")).to_have_count(len(library.load().lessons) + 1)
        page.get_by_role("link", name="<i>Deux</i> rivaux").click()
        press(page, "Together")
        expect(sentence(page)).to_contain_text("stay together")
        expect(page.locator("#explanation")).to_contain_text("a.png”> <b>bold</b> a picture")
        expect(page.locator("main img, #explanation b, h2 i")).to_have_count(0)
        page.locator("#explanation").get_by_role("link", name="Model").click()
        expect(page).to_have_url(server.url + "/model")
        expect(page.locator("math").first).to_be_visible()


def test_the_model_is_typeset_and_fits_a_phone(visit):
    page = visit("/model#symbols", **PHONE)
    expect(page.get_by_role("heading", name="Symbols")).to_be_in_viewport()
    expect(page.locator("blockquote")).to_contain_text("stylised model, and no forecast")
    expect(page.get_by_role("row", name="Loyalty")).to_contain_text("γ")
    above, below = (part.bounding_box() for part in page.locator("mfrac").first.locator("> *").all())
    assert above["y"] + above["height"] <= below["y"]
    assert page.locator(".equation").evaluate_all("all => all.filter((e) => e.scrollWidth > e.clientWidth).length") == 0
    assert not re.search(r"\$|\{\{", page.locator("article").inner_text())


def test_the_model_offers_its_citation_and_leads_to_the_lessons(visit):
    page = visit("/model", permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("link", name="How to cite").click()
    expect(page.get_by_role("heading", name="How to cite")).to_be_in_viewport()
    press(page, "Copy BibTeX")
    expect(page.get_by_text("Copied.")).to_be_visible()
    assert "Kirshtein, Arkadz" in page.evaluate("navigator.clipboard.readText()")
    assert page.evaluate("window.Plotly === undefined")
    page.get_by_role("link", name="Compare the two").click()
    expect(page.get_by_role("heading", name="Checking a formula")).to_be_visible()
