"""The data page, as a user meets it."""

import json
import re
import zipfile
from pathlib import Path

import psutil
import pytest
from driving import PHONE
from playwright.sync_api import expect

from cvdash import Scenario, read_survey
from cvdash.dashboard.data.phrases import LABELS
from cvdash.scenario import links

FILES = Path(__file__).parents[3] / "shared" / "surveys" / "files"
AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
POLL = b"year,polviews,wt\n2004,1,1\n2004,4,3\n2004,99,1\n2014,7,1\n2014,4,1\n2014,2,2\n"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def upload(page, data, name="poll.csv"):
    with page.expect_file_chooser() as chooser:
        press(page, "Choose a file")
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": data})


def expect_text(page, text):
    expect(page.get_by_text(text).filter(visible=True)).to_be_visible()


def way_to_explore(page):
    return page.get_by_role("link", name=re.compile("^Open in Explore"))


def offered(page):
    """The scenario behind the link on show."""
    expect(way_to_explore(page)).to_be_visible()
    expect(page.locator("[aria-busy=true]:visible")).to_have_count(0)
    return Scenario.from_link(way_to_explore(page).get_attribute("href"))


def explored(page):
    """The scenario that Explore shows."""
    expect(page.locator("[data-page=explore] .sentence")).to_contain_text("%")
    return Scenario.from_link(page.url)


def opens_at_the_start(page, title):
    view = links.settings_in(page.url)
    assert (view["t"], view["title"]) == ("0", title)
    expect(page.get_by_role("heading", name=title)).to_be_visible()


def by_the_menu(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name, exact=True).click()
    expect(page.locator(f"[data-page={name.lower()}]")).to_be_visible()


def requests_of(page):
    asked = []
    page.on("request", lambda request: asked.append(request))
    return asked


def opened(page):
    way_to_explore(page).click()
    return explored(page)


def test_a_bundled_wave_is_one_click_from_explore(visit):
    page = visit("/data")
    for name in ("gss", "anes", "pew"):
        survey = read_survey(name)
        card = page.get_by_role("article").filter(has_text=survey.dataset.credit)
        expect(card.get_by_text(survey.dataset.caveats)).to_be_visible()
        expect(card.get_by_role("link")).to_have_text([wave.label for wave in survey.waves])
    asked, year = requests_of(page), page.get_by_role("link", name="1996, General Social Survey")
    for name in ("Draw", "Show of hands", "Paste answers", "Upload a file", "Public surveys"):
        page.get_by_role("tab", name=name).click()
        expect(page.get_by_role("tabpanel")).to_have_accessible_name(re.compile(name))
    preview = page.get_by_role("article").first.get_by_role("img")
    expect(preview).to_have_accessible_name(re.compile("^2024"))
    year.hover()
    expect(preview).to_have_accessible_name(re.compile("^1996"))
    assert not asked
    assert page.evaluate("window.Plotly") is None
    year.click()
    assert explored(page) == read_survey("gss").scenario(1996)
    opens_at_the_start(page, "General Social Survey, 1996")


def test_a_drawing_reaches_explore_and_survives_the_visit(visit):
    page = visit("/data#draw")
    press(page, "Clear")
    expect(page.get_by_role("button", name="Open in Explore")).to_be_disabled()
    box = page.get_by_role("slider").bounding_box()
    page.mouse.move(box["x"] + 1, box["y"] + 1)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 10.5 / 40, box["y"] + box["height"] / 2)
    page.mouse.up()
    page.mouse.move(box["x"] + box["width"] - 9, box["y"] + 9)
    drawn = opened(page)
    assert drawn.electorate.weights == pytest.approx([*range(100, 49, -5), *[0] * 29], abs=1)
    opens_at_the_start(page, "Your drawing")
    page.go_back()
    assert offered(page) == drawn


def test_drawing_by_keyboard_and_by_finger(visit):
    page = visit("/data", viewport={"width": 390, "height": 844}, has_touch=True)
    page.get_by_role("tab", name="Public surveys").press("ArrowRight")
    press(page, "Clear")
    pad = page.get_by_role("slider")
    for key in ("PageUp", "ArrowUp", "Shift+ArrowRight", "ArrowRight", "ArrowRight", "End"):
        pad.press(key)
    assert offered(page).electorate.weights[19:25] == (0, 30, 30, 0, 100, 0)
    box, finger = pad.bounding_box(), page.context.new_cdp_session(page)
    for kind, across in (("touchStart", [2]), ("touchMove", [30]), ("touchMove", [60]), ("touchEnd", [])):
        points = [{"x": box["x"] + x, "y": box["y"] + box["height"] / 2} for x in across]
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert offered(page).electorate.weights[:6] == pytest.approx([50] * 6, abs=1)
    press(page, "Undo")
    assert offered(page).electorate.weights[:6] == (0,) * 6


def test_pasted_answers_and_a_question_about_their_scale(visit):
    page = visit("/data#paste")
    answers = page.get_by_label("Answers, one to a line")
    answers.fill("2\n3\n3\n-8")
    expect_text(page, "-8 may be scores or non-answers")
    expect(way_to_explore(page)).to_have_count(0)
    press(page, "1 to 5")
    expect(page.get_by_role("row", name="non-answer: -8")).to_be_visible()
    answers.press("Control+End")
    answers.press_sequentially("\n5")
    expect_text(page, "4 of 5 rows used")
    assert opened(page).electorate.weights == (0, 0.25, 0.5, 0, 0.25)
    page.go_back()
    expect_text(page, "4 of 5 rows used")

    page.get_by_text("Separator and encoding").click()
    codes = page.get_by_label("Codes or words that mean no answer")
    codes.fill("2")
    codes.press("Enter")
    expect_text(page, "3 of 5 rows used")
    expect(codes).to_be_focused()
    expect(page.get_by_role("combobox", name="Encoding")).to_be_visible()
    page.get_by_label("Highest answer").fill("1e10")
    page.keyboard.press("Enter")
    expect(page.locator(".refusal")).to_have_text(re.compile("^“Scale” is.*“Direction”.$"))
    press(page, "Undo")
    expect_text(page, "3 of 5 rows used")
    answers.fill("Left, or right?\n4,5\n3,2\n6,1")
    expect(page.get_by_role("group", name="Question").get_by_role("button")).to_have_text(["One number", "Two numbers"])


def test_a_show_of_hands_on_a_phone(visit):
    page = visit("/data#hands", **PHONE)
    for name in ("more for Left", "more for Left", "more for Far right", "fewer for Centre"):
        press(page, f"One {name}")
    right = page.get_by_role("spinbutton", name="Right", exact=True)
    right.fill("2.5")
    expect_text(page, "The count for “Right” must be a whole number")
    right.fill("7")
    expect_text(page, "10 hands")
    assert offered(page).electorate.weights == (0, 2, 0, 7, 1)
    page.get_by_role("radio", name="11 points").check()
    press(page, "One more for 10 Right")
    chart = page.locator("#hands-picture").get_by_role("img")
    expect(chart).to_have_accessible_name(re.compile("10: 100"))
    expect(chart).to_be_in_viewport(ratio=1)
    page.get_by_role("radio", name="5 points").check()
    press(page, "Clear")
    expect_text(page, "No hands yet")
    press(page, "Undo clear")
    expect_text(page, "10 hands")
    counted = opened(page)
    page.go_back()
    expect(right).to_have_value("7")
    assert offered(page) == counted


def test_on_a_phone_what_a_message_asks_for_is_on_the_screen(visit):
    page = visit("/data#paste", **PHONE)
    answers, named = page.get_by_label("Answers, one to a line"), set()

    def paste(text):
        answers.fill("")
        expect(page.locator("#pasted .reading")).to_be_hidden()
        answers.evaluate(
            """(box, text) => {
                box.value = text;
                box.dispatchEvent(new InputEvent("input", { inputType: "insertFromPaste", bubbles: true }));
            }""",
            text,
        )
        expect(page.locator("#pasted .review[aria-busy=false] > :first-child")).to_be_in_viewport(ratio=0.5)

    paste("\n".join(["lrscale", *map(str, [*range(11), 4])]))
    page.get_by_text("Order of answers").click()
    press(page, "Use this order")
    offered(page)
    expect_text(page, "12 answers, mean 4.9167")
    page.get_by_role("checkbox", name="10", exact=True).uncheck()
    press(page, "Use this order")
    expect_text(page, "11 answers, mean 4.4545")

    for text in (
        "Strongly agree: 3\nAgree: 5\nNeither agree nor disagree: 2\nDisagree: 4",
        "a b c\n1 2\n3 4 5 6 7\n8",
        "Very liberal\nModerate\nVery liberal\nConservative",
        "thermometer\n0\n35\n99\n98\n100\n50",
        "2\n3\n3\n-8",
    ):
        paste(text)
        said = page.locator("#pasted .review > :first-child").text_content()
        for field in (field for field, label in LABELS.items() if f"“{label}”" in said):
            named.add(field)
            expect(page.locator(f"#pasted [data-field={field}] :is(input, select)").first).to_be_visible()
    assert named


def test_every_example_reads_unaided(visit):
    page = visit("/data#paste")
    for name, rows in (("Numbers", 18), ("Words", 9), ("A show of hands", 5), ("Several waves", 20)):
        press(page, name)
        expect_text(page, f"of {rows} rows used")


def test_an_upload_is_shown_corrected_and_opened(visit):
    page = visit("/data#upload")
    expect_text(page, "and neither stores nor logs it")
    upload(page, POLL)
    expect_text(page, "so 1 was assumed to be")
    for label, value in (("Column", "polviews"), ("Weight", "wt"), ("Waves", "year")):
        expect(page.get_by_role("combobox", name=label, exact=True)).to_have_value(value)
    assert offered(page) == read_survey(POLL).scenario()

    press(page, "Swap the ends")
    expect(page.get_by_text("was assumed")).to_have_count(0)
    weight = page.get_by_role("combobox", name="Weight")
    weight.focus()
    weight.select_option("none")
    expect_text(page, "5 answers, mean 3.6000")
    expect(weight).to_be_focused()
    press(page, "Change Scale, for non-answer: 99")
    expect(page.get_by_label("Lowest answer")).to_be_focused()
    page.get_by_label("Lowest answer").fill("2")
    page.keyboard.press("Enter")
    expect(page.get_by_role("row", name="outside the scale: 1")).to_be_visible()
    page.get_by_label("Lowest answer").fill("9")
    assert "must be the higher" in page.get_by_label("Highest answer").evaluate("input => input.validationMessage")
    press(page, "Undo")
    expect_text(page, "5 of 6 rows used")
    page.get_by_label("Wave to start from").select_option("2014")
    corrected = read_survey(POLL, reverse=True, weight="none").scenario(2014)
    assert offered(page) == opened(page) == corrected
    opens_at_the_start(page, "poll.csv, 2014")

    by_the_menu(page, "Data")
    assert offered(page) == corrected
    press(page, "Undo")
    expect(weight).to_have_value("wt")
    assert offered(page) == read_survey(POLL, reverse=True).scenario(2014)


def test_a_large_upload_keeps_its_reading_and_its_fit_but_must_be_chosen_again_for_a_correction(visit):
    large = POLL + (b"," * 999 + b"\n") * 1600
    page = visit("/data#upload")
    upload(page, large)
    press(page, "Swap the ends")
    expect(page.get_by_text("was assumed")).to_have_count(0)
    press(page, "Fit the model to these waves")
    report = page.get_by_role("heading", name="poll.csv, with the paper's model")
    expect(report).to_be_visible(timeout=60_000)
    by_the_menu(page, "Model")
    by_the_menu(page, "Data")
    expect_text(page, "5 of 6 rows used")
    expect(report).to_be_visible()
    expect(page.get_by_role("combobox", name="Survey").locator("option:checked")).to_have_text("poll.csv")

    page.get_by_role("combobox", name="Weight").select_option("none")
    expect_text(page, "Choose it again")
    upload(page, large)
    expect_text(page, "5 answers, mean 3.6000")
    assert offered(page) == read_survey(POLL, reverse=True, weight="none").scenario()


def test_a_zip_of_two_tables_one_with_a_thousand_columns(visit, dashboard, tmp_path):
    rows = [[f"secret{column}" for column in range(1000)]]
    rows += [[str(1 + (row + column) % 7) for column in range(1000)] for row in range(14)]
    with zipfile.ZipFile(tmp_path / "both.zip", "w") as archive:
        archive.writestr("wide.csv", "\n".join(map(",".join, rows)))
        archive.writestr("poll.csv", POLL)
    page = visit("/data#upload")
    asked = requests_of(page)
    # The first callback meets a busy server.
    page.route("**/_dash-update-component*", lambda route: route.fulfill(status=503), times=1)
    upload(page, (tmp_path / "both.zip").read_bytes(), "both.zip")
    press(page, "wide.csv")
    # Looking among 4,000 options by role or text is slow.
    choices, search = page.locator(".question button"), page.locator(".search", has_text="all 1,000").locator("input")
    expect(choices).to_have_count(60)
    search.press_sequentially("SECRET99")
    expect(choices).to_have_count(11)
    expect(search).to_be_focused()
    choices.filter(has_text="secret999").click()
    expect(page.locator("#uploaded .reading > header")).to_contain_text("14 of 14 rows used")
    expect(page.locator(".summary h4")).to_be_focused()
    expect(page.locator("select[name=sheet]")).to_have_value("wide.csv")
    assert not any("1,2,3,4,5" in request.post_data for request in asked if "_dash-update" in request.url)
    assert "secret" not in dashboard.log.read_text()


def test_a_dropped_file_and_questions_whose_words_stay_text(visit):
    page = visit("/data")
    expect(page.get_by_role("tablist")).to_be_visible()
    text = "age,<img src=x>\n30,For\n41,Against\n52,Torn\n63,For\n30,For\n19,Pass\n"
    files = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], '<i>a.csv')); return d; }", text
    )
    page.dispatch_event("h2", "drop", {"dataTransfer": files})
    expect(page.get_by_role("heading", name="<i>a.csv")).to_be_visible()
    page.get_by_role("button", name="<img src=x>").click()
    question = page.get_by_role("group", name="Question")
    question.get_by_label("Pass", exact=True).uncheck()
    for _ in range(3):
        press(page, "Move Against to the left")
        press(page, "Move For to the right")
    press(page, "Use this order")
    expect(page.get_by_role("row", name="not in the order: Pass")).to_be_visible()
    assert offered(page).electorate.weights == (0.2, 0.2, 0.6)
    expect(page.locator("main img")).to_have_count(0)


def test_a_file_that_is_too_large_or_no_survey_is_refused(visit, tmp_path):
    page, sent = visit("/data#upload"), []
    upload(page, POLL)
    expect_text(page, "5 of 6 rows used")
    expect(page.get_by_role("option", name="poll.csv")).to_have_count(1)
    page.on("request", lambda request: sent.append(request.url))
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(50_000_001)
    page.set_input_files("input[type=file]", tmp_path / "huge.csv")
    expect_text(page, "That is 50.1 MB, over the limit of 50 MB")
    assert not sent
    upload(page, b"%PDF-1.7\n", "poll.pdf")
    expect_text(page, "The file is a PDF, not a survey")
    expect(way_to_explore(page)).to_have_count(0)
    expect(page.get_by_role("option", name="poll.csv")).to_have_count(0)


@pytest.mark.skipif(not FILES.is_dir(), reason="the real survey files are not distributed with the project")
def test_real_files(visit):
    page = visit("/data#upload")
    for name, column, rows, mean in (
        ("anes96_statsmodels.csv", None, "944 of 944", 4.3252),
        ("anes1996_small.csv", "v960365", "1,329 of 1,714", 4.3273),
        ("qualtrics_projoint.csv", None, "488 of 518", 4.0184),
        ("norpol_spain_2024_semicolon.csv", "P5_2", "2,697 of 3,015", 4.8328),
        ("gss_data_explorer_2010-2022.xlsx", None, "18,689 of 19,347", 4.0342),
    ):
        upload(page, (FILES / name).read_bytes(), name)
        if column:
            page.get_by_role("button", name=column).click()
        expect_text(page, f"{rows} rows used")
        expect_text(page, f"answers, mean {mean}")


def prints_whole(page):
    """At the width of A4 within its margins, which is less than Letter's."""
    screen = page.viewport_size
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 1000})
    expect(page.locator("main button:visible")).to_have_count(0)
    expect(page.locator(".errors .main-svg").first).to_be_visible()
    ends = page.locator("main :is(.card, svg):visible").evaluate_all(
        "all => all.map(e => e.getBoundingClientRect().right)"
    )
    assert max(ends) <= 700
    page.emulate_media(media="screen")
    page.set_viewport_size(screen)
    page.evaluate("dispatchEvent(new Event('afterprint'))")


def test_a_fit_is_cancelled_and_another_runs_to_the_end(visit, dashboard):
    page = visit("/data")
    page.get_by_role("checkbox", name="Media").check()
    page.get_by_role("checkbox", name="Noise").check()
    press(page, "Fit")
    expect(page.get_by_role("progressbar")).to_have_attribute("value", re.compile(r"0\.\d"))
    (child,) = psutil.Process(dashboard.process.pid).children()[0].children()
    # Suspended, it cannot end by finishing.
    child.suspend()
    with page.expect_response("**/ui/fit/cancel") as cancel:
        press(page, "Cancel")
    assert cancel.value.ok
    expect_text(page, "Cancelled.")
    child.wait(20)

    page.get_by_role("checkbox", name="Noise").uncheck()
    page.get_by_role("article").filter(has_text="Pew").get_by_role("button").click()
    expect(page.get_by_role("button", name="Download JSON")).to_be_visible(timeout=60_000)
    with page.expect_download() as download:
        press(page, "Download JSON")
    fit = json.loads(download.value.path().read_text())
    assert (fit["until"], len(fit["scenario"]["media"]), fit["scenario"]["noise"]) == ("2014", 2, 0)
    held = fit["errors"]["held_out"]
    errors = page.locator(".score", has_text="Held-out").get_by_role("definition")
    _, restarted, continued = fit["comparisons"]
    paired = (restarted["model"], held["unchanged"], held["model"], continued["unchanged"])
    expect(errors).to_have_text([f"{error:.3f}" for error in paired])
    starts = ["2004", "2014", "2004"]
    expect(page.locator(".score h4")).to_have_text([re.compile(f"both starting from {start}") for start in starts])
    expect(page.locator(".errors td:nth-child(3)")).to_have_text(starts)
    expect(page.locator(".errors .annotation").last).to_contain_text("both from 2014")
    prints_whole(page)
    for note in fit["notes"]:
        expect_text(page, note["message"])
    expect(page.locator(".wave-grid strong")).to_have_text(["2004", "2014", "2017"])
    assert opened(page) == Scenario.from_dict(fit["scenario"])
    opens_at_the_start(page, "Pew Research Center, 2004, fitted with media")
    page.go_back()
    expect_text(page, "Pew Research Center, with media")
    survey = page.get_by_role("combobox", name="Survey")
    expect(survey).to_have_value("pew")
    expect(page.get_by_role("checkbox", name="Media")).to_be_checked()
    expect(page.locator("#fit-outdated")).to_be_empty()

    survey.select_option("anes")
    expect_text(page, "The result below is for Pew Research Center")
    press(page, "Fit")
    press(page, "Cancel")
    expect_text(page, "Cancelled.")
    survey.select_option("pew")
    expect(page.locator("#fit-outdated")).to_be_empty()
    expect_text(page, "Pew Research Center, with media")


@pytest.mark.skipif(not AXE.exists(), reason="axe-core is not installed; run npm install")
def test_own_waves_are_fitted_and_every_state_suits_a_phone(visit):
    page = visit("/data#draw", viewport={"width": 390, "height": 844}, color_scheme="dark", has_touch=True)

    def check(text):
        expect(page.get_by_text(text).filter(visible=True).first).to_be_visible(timeout=60_000)
        assert page.evaluate("axe.run().then(found => found.violations.map(each => each.id))") == []
        assert page.evaluate("document.documentElement.scrollWidth") == 390

    page.evaluate(AXE.read_text())
    check("left of centre")
    page.get_by_role("tab", name="Upload").click()
    upload(page, POLL.replace(b"polviews,wt", b"first_question_of_the_long_form,second"), "a_long_name_" * 9)
    check("Which column")
    page.get_by_role("button", name="first_question").click()
    check("Each answer comes once")
    page.get_by_role("button", name="No counts").click()
    page.get_by_text("Order of answers").click()
    check("rows used")
    press(page, "Fit the model to these waves")
    check("No later wave was held out")
    assert page.evaluate("window.Plotly") is None
    page.locator(".chart-room").scroll_into_view_if_needed()
    page.emulate_media(color_scheme="light")
    check("both from 2004")
    press(page, "Swap the ends")
    expect(page.get_by_text("No later wave was held out")).to_be_hidden()
