"""A teacher's browser and three phones, on two workers, through every activity."""

import re
from pathlib import Path
from types import SimpleNamespace

import pytest
from classes import OverHttp, Teacher
from driving import PHONE, saved, violations
from playwright.sync_api import expect
from servers import Dashboard

LESSONS = Path(__file__).parents[1] / "classroom" / "lessons"
MARKUP = "<b>Tax</b> <img src=x>?"
# Most of these tests' time would go on waiting for a phone's next poll.
POLL_SOONER = """{
    const wait = setTimeout;
    window.setTimeout = (then, ms, ...more) => wait(then, ms > 400 && ms <= 2000 ? 400 : ms, ...more);
}"""


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def heading(phone):
    return phone.locator("h1:visible")


def place(phone, *values):
    for index, value in enumerate(values):
        phone.get_by_role("slider").nth(index).fill(str(value))
    button(phone, "Send").click()


def is_saved(phone):
    expect(phone.locator(".sent")).to_contain_text("is saved")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.fixture(scope="module")
def devices(browser):
    """Opens a page on a device of its own. A script's error on any of them fails the module."""
    contexts, errors = [], []

    def open_page(address, **device):
        contexts.append(browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **device}))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error.stack))
        if device.get("is_mobile"):
            page.add_init_script(POLL_SOONER)
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture(scope="module")
def hall(devices):
    """A room with three phones in it, and two more students who use the routes."""
    with Dashboard(workers=2, lessons_dir=LESSONS, path_prefix="/voters") as server:
        projector = devices(f"{server.url}/class", permissions=["clipboard-read", "clipboard-write"])
        with projector.expect_response("**/api/v1/rooms") as opened:
            button(projector, "Open a room").click()
        teacher = Teacher(OverHttp(server.url), *(opened.value.json()[name] for name in ("code", "key")))
        phones = [devices(f"{server.url}/join/{teacher.code.lower()}", **PHONE) for _ in range(3)]
        for phone in phones:
            button(phone, "Join").tap()
            expect(heading(phone)).to_have_text("You are in")
        yield SimpleNamespace(
            url=server.url, projector=projector, phones=phones, teacher=teacher, others=teacher.students(2)
        )
        assert "Traceback" not in server.log.read_text()


def test_the_projector_invites_the_class_and_never_shows_the_key(hall, devices):
    projector, teacher = hall.projector, hall.teacher
    expect(projector.locator(".invitation")).to_contain_text(f"/voters/join{teacher.code}5 joined")
    expect(projector.get_by_role("note")).to_contain_text("cvdash serve --host 0.0.0.0")
    assert not violations(projector)
    fetched = hall.phones[0].evaluate("performance.getEntriesByType('resource').map((each) => each.name).join()")
    assert re.findall(r"\w+\.js", fetched) == ["join.js"]

    button(projector, "Copy private link").click()
    expect(projector.locator(".class-messages")).to_contain_text("copied")
    other = devices(projector.evaluate("navigator.clipboard.readText()"), **PHONE)
    button(other, "Lock").click()
    expect(projector.get_by_text("The room is locked.")).to_be_visible()
    assert not any(teacher.token in page.url + page.content() for page in (projector, other))
    assert fits(other)
    button(projector, "Unlock").click()
    expect(button(other, "Lock")).to_be_visible()
    other.close()


def test_opinions_survive_a_reload_and_a_lost_signal(hall):
    projector, (left, right, offline) = hall.projector, hall.phones
    button(projector, "Ask for opinions").click()
    projector.get_by_label("Question").first.fill(MARKUP)
    button(projector, "Start").click()
    expect(heading(left)).to_have_text(MARKUP)
    expect(heading(left)).to_be_focused()
    place(left, -0.8)
    is_saved(left)
    left.reload()
    is_saved(left)
    expect(left.get_by_role("slider")).to_have_value("-0.8")
    assert not violations(left)
    place(right, 0)
    is_saved(right)
    button(right, "Withdraw my answer").click()
    expect(right.locator(".sent")).to_be_empty()
    place(right, 1)

    offline.route("**/answer", lambda route: route.abort())
    place(offline, 1)
    offline.reload()
    expect(offline.locator(".sent")).to_have_text("Sending…")
    for student in hall.others:
        student.answer(-0.8)
    expect(projector.locator(".answer-count")).to_have_text("4 of 5 have answered")
    button(projector, "Reveal").click()
    expect(projector.locator(".class-messages")).to_contain_text("5 or more")
    offline.unroute("**/answer")
    is_saved(offline)

    button(projector, "Reveal").click()
    expect(projector.get_by_role("img", name="0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 2")).to_be_visible()
    expect(projector.locator(".board h2").first).to_have_text(MARKUP)
    expect(projector.locator(".stage")).to_have_attribute("data-link", re.compile("weights=0,3,"))
    # The chart's labels must be large enough for the back of a hall.
    label = projector.locator(".stage svg text", has_text="Left ↔ Right").last
    assert label.evaluate("(text) => parseFloat(getComputedStyle(text).fontSize)") >= 19
    expect(projector.get_by_role("link", name="Open in Explore")).to_have_attribute("href", re.compile("weights=0,3,"))
    right.reload()
    expect(left.locator(".verdict:visible")).to_have_text("Your dot ends at −0.73, nearest to Left.")
    expect(right.locator(".verdict:visible")).to_have_text("Your dot ends at 0.91, nearest to Right.")


def test_opinions_on_two_issues(hall):
    projector = hall.projector
    button(projector, "Ask for opinions").click()
    projector.get_by_text("Ask about a second issue too").click()
    button(projector, "Start").click()
    for phone in hall.phones:
        expect(phone.get_by_role("slider")).to_have_count(2)
        place(phone, 1, -1)
        is_saved(phone)
    for student in hall.others:
        student.answer([-1, 0])
    button(projector, "Reveal").click()
    expect(hall.phones[0].locator(".verdict:visible")).to_contain_text(re.compile(r"ends at \(0\.9\d, −0\.9\d\)"))
    expect(projector.locator(".two-issues text")).to_have_text(["2", "3"])
    expect(projector.get_by_role("link", name="Open in Explore")).to_be_visible()


def test_a_campaign(hall):
    projector, (first, second, absent) = hall.projector, hall.phones
    button(projector, "Play a campaign").click()
    projector.get_by_label("Candidates in a race").fill("5")
    projector.get_by_label("Rounds", exact=True).fill("2")
    button(projector, "Start").click()
    for round_, value in enumerate(("0.25", "0.35"), 1):
        for phone, sign in ((first, ""), (second, "-")):
            expect(heading(phone)).to_contain_text(f"Round {round_} of 2")
            place(phone, sign + value)
            is_saved(phone)
        expect(projector.get_by_role("heading", name=f"Round {round_} of 2")).to_be_visible()
        button(projector, "End the round").click()
        expect(first.get_by_role("row", name="you")).to_contain_text(value)
        expect(absent.locator("table")).to_contain_text(f"−{value}")
    expect(projector.get_by_role("img", name="the model's candidates")).to_be_visible()
    expect(first.locator(".verdict")).to_contain_text("The median voter was at")
    assert not violations(first)
    for width, height in ((390, 844), (844, 390), (1366, 768)):
        projector.set_viewport_size({"width": width, "height": height})
        assert fits(projector)


def test_phones_follow_the_teacher_through_a_lesson(hall):
    projector, (wrong, right, _) = hall.projector, hall.phones
    button(projector, "Predict in a lesson").click()
    projector.get_by_text("A lesson of my own").click()
    projector.get_by_role("link", name="Guess", exact=True).click()
    expect(projector.locator("html")).to_have_class(re.compile("presenting"))
    button(wrong, "=No").tap()
    button(right, "Yes, as here").tap()
    expect(projector.locator(".answer-count")).to_have_text("2 of 5 have answered")
    button(projector, "Reveal").click()
    expect(heading(right)).to_have_text("Now watch the run")
    button(projector, "Play the run").click()
    expect(projector.locator(".class-panel .tally .right")).to_contain_text("Yes")
    verdicts = ("Something else happened", "You were right", "Here is what happens")
    for phone, verdict in zip(hall.phones, verdicts, strict=True):
        expect(heading(phone)).to_have_text(verdict)

    # If the teacher answers without Reveal, the question closes before the class can see the answer.
    button(projector, "Ask again").click()
    button(projector, "Ask the class again").click()
    expect(button(wrong, "=No")).to_have_attribute("aria-pressed", "false")
    projector.locator(".choice").first.click()
    expect(heading(wrong)).to_have_text("Here is what happens")
    projector.get_by_role("link", name="Back to the room").click()
    expect(projector.locator(".board .tally")).to_be_visible()


def test_a_rehearsal_is_looked_back_at_exported_and_ended(hall, devices):
    projector = devices(f"{hall.url}/class")
    button(projector, "Rehearse with simulated students").click()
    expect(projector.locator(".rehearsal")).to_have_text("Rehearsal, with 30 simulated students")
    phone = devices(f"{hall.url}/join", **PHONE)
    phone.get_by_role("textbox").fill(projector.locator(".code").inner_text().lower())
    button(phone, "Next").tap()
    button(phone, "Join").tap()
    for opener, closer, outcome in (
        ("Ask for opinions", "Reveal", "Open in Explore"),
        ("Play a campaign", "End the round", "Round 2 of 5"),
    ):
        button(projector, opener).click()
        button(projector, "Start").click()
        button(projector, closer).click()
        expect(projector.get_by_text(outcome)).to_be_visible()
    projector.get_by_label("Look back").select_option("1")
    expect(projector.get_by_text("30 answers")).to_be_visible()
    assert "2,campaign,True" in saved(projector, button(projector, "Export CSV")).path().read_text()

    button(projector, "End room").click()
    button(projector, "End and delete the room").click()
    expect(button(projector, "Open a room")).to_be_visible()
    expect(heading(phone)).to_have_text("This room has ended")
    assert [page.evaluate("localStorage.length") for page in (projector, phone)] == [0, 0]
