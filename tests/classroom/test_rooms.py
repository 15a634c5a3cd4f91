"""Who may do what in a room, and the limits."""

import pytest
from classes import ROOMS, Person, Student, Teacher

from cvdash.classroom import limits
from cvdash.dashboard.app import create_server
from cvdash.dashboard.classroom import parts
from cvdash.server.settings import Settings

TEACHERS_ROUTES = [
    ("PUT", "/activity", {"kind": "opinions"}),
    ("POST", "/reveal", None),
    ("POST", "/finish", None),
    ("PUT", "/lock", {"locked": True}),
    ("GET", "/activities", None),
    ("GET", "/export.csv", None),
    ("DELETE", "", None),
]


def test_only_the_teacher_reveals_changes_exports_or_ends(client, teacher):
    teacher.start("opinions")
    student, *_ = teacher.gather([0] * 5)
    before, other_teacher = teacher.state(), Person(client, teacher.code, Teacher.of_a_new_room(client).token)
    for request in TEACHERS_ROUTES:
        teacher.stranger.refused(401, *request)
        student.refused(403, *request)
        other_teacher.refused(403, *request)
    assert teacher.state() == before


def test_only_a_member_answers_and_only_for_themselves(client, teacher):
    teacher.start("prediction")
    one, other = teacher.gather([0, 1])
    outsider = Person(client, teacher.code, Teacher.of_a_new_room(client).students(1)[0].token)
    for person, status in ((teacher.stranger, 401), (outsider, 403), (teacher, 403)):
        person.refused(status, "PUT", "/answer", {"value": 1})
        person.refused(status, "DELETE", "/answer")
    teacher.stranger.refused(401, "GET")
    outsider.refused(403, "GET")
    one.refused(400, "PUT", "/answer", {"value": 0, "token": other.token})
    assert [each.state()["you"]["answer"] for each in (one, other)] == [0, 1]


def test_a_code_may_be_typed_in_any_case_and_a_visit_joins_no_one(client, teacher):
    typed = f"{teacher.code[:3]} {teacher.code[3:]}".lower()
    assert client.get("/join", query_string={"code": typed}).location == f"/join/{teacher.code}"
    assert "Join" in client.get(f"/join/{typed}").text
    assert client.get(f"{ROOMS}/{teacher.code}/members").status_code == 405
    assert teacher.state()["members"] == 0
    Person(client, typed, None).do("POST", "/members")
    assert teacher.state()["members"] == 1


def test_a_locked_room_keeps_its_members_and_takes_no_more(teacher):
    (student,) = teacher.students(1)
    teacher.start("opinions")
    assert teacher.do("PUT", "/lock", {"locked": True})["locked"]
    assert "locked" in teacher.stranger.refused(403, "POST", "/members")
    student.answer(0)
    teacher.do("PUT", "/lock", {"locked": False})
    teacher.students(1)


def test_an_ended_room_is_gone(teacher, store):
    (student,) = teacher.students(1)
    teacher.do("DELETE")
    for person in (teacher, student):
        person.refused(404, "GET")
    teacher.stranger.refused(404, "POST", "/members")
    assert store.scan(teacher.code, "") == {}


def test_an_unchanged_room_is_not_sent_again(teacher):
    teacher.start("opinions")
    (student,) = teacher.students(1)
    polls = {"api": "", "phone": f"/ui/rooms/{teacher.code}/screen"}
    tags = {name: student.send("GET", path).headers["ETag"] for name, path in polls.items()}

    def statuses():
        return [student.send("GET", polls[name], **{"If-None-Match": tags[name]}).status_code for name in polls]

    assert statuses() == [304, 304]
    teacher.gather([0])
    assert statuses() == [200, 304]
    teacher.start("opinions")
    assert statuses() == [200, 200]


def test_a_poll_reads_no_more_in_a_larger_class(teacher, store, monkeypatch):
    teacher.start("opinions")
    (student,) = teacher.gather([0])
    read, sizes = store.read, []
    monkeypatch.setattr(store, "scan", None)
    monkeypatch.setattr(store, "read", lambda *given: sizes.append(len(str(found := read(*given)))) or found)
    student.state()
    teacher.gather([0] * 8)
    sizes[1:] = []
    student.state()
    assert sizes[0] == sizes[1]


def test_guessing_meets_a_limit_that_spares_the_class_at_that_address(app, client, teacher):
    elsewhere = Teacher.of_a_new_room(app.test_client())
    (student,) = teacher.students(1)
    guess = Person(client, "AAAAAA", None)
    for _ in range(limits.MAX_WRONG_CODES_A_MINUTE):
        guess.refused(404, "POST", "/members")
    assert "wrong codes" in guess.refused(429, "POST", "/members")
    # A right guess now looks like a wrong one.
    Person(client, elsewhere.code, None).refused(429, "POST", "/members")
    Person(client, elsewhere.code, "a token").refused(429, "GET")
    assert len(teacher.students(3)) == student.state()["members"] - 1
    assert Student(client, elsewhere.code, elsewhere.students(1)[0].token).state()["members"] == 1


def test_phones_of_an_ended_room_are_not_taken_for_guessers(client, teacher, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WRONG_CODES_A_MINUTE", 2)
    students = teacher.students(4)
    teacher.do("DELETE")
    for student in students:
        student.refused(404, "GET")
    Person(client, "AAAAAA", None).refused(404, "POST", "/members")


def test_floods_of_rooms_members_and_activities_meet_limits(app, client, teacher, store, monkeypatch):
    assert limits.MAX_MEMBERS >= 2000
    for name in ("MAX_ROOMS_AN_HOUR", "MAX_MEMBERS", "MAX_ACTIVITIES"):
        monkeypatch.setattr(limits, name, 2)
    teacher.students(2)
    assert "2 members" in teacher.stranger.refused(429, "POST", "/members")
    for _ in range(2):
        teacher.start("opinions")
    assert "2 activities" in teacher.refused(429, "PUT", "/activity", {"kind": "opinions"})

    second = Teacher.of_a_new_room(client)
    refusal = client.post(ROOMS)
    assert (refusal.status_code, "Retry-After" in refusal.headers) == (429, True)
    second.do("DELETE")
    Teacher.of_a_new_room(client)
    monkeypatch.setattr(limits, "MAX_ROOMS", store.count())
    assert "rooms open" in app.test_client().post(ROOMS).json["error"]["message"]


@pytest.mark.parametrize(("proxies", "statuses"), [(0, [200, 429, 429]), (1, [200, 429, 200])])
def test_a_forwarded_address_counts_only_as_far_as_the_proxies_vouch_for_it(proxies, statuses, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROOMS_AN_HOUR", 1)
    client = create_server(Settings(proxies=proxies)).test_client()
    chains = ("one school", "a false claim, one school", "another school")
    assert [client.post(ROOMS, headers={"X-Forwarded-For": chain}).status_code for chain in chains] == statuses


@pytest.mark.parametrize(
    ("host", "origin", "advice"),
    [
        ("127.0.0.1", "http://localhost:8050", "--host 0.0.0.0"),
        ("0.0.0.0", "http://127.0.0.1:8050", "Open"),
        ("::", "http://[::1]:8050", "Open"),
        ("0.0.0.0", "http://0.0.0.0:8050", "Open"),
        ("0.0.0.0", "http://192.0.2.7:8050", None),
        ("127.0.0.1", "https://behind-a-proxy.example", None),
    ],
)
def test_the_page_says_when_phones_cannot_reach_it(host, origin, advice):
    with create_server(Settings(host=host)).app_context():
        notice = parts.unreachable_notice(origin)
    assert (notice and next(each for each in ("--host 0.0.0.0", "Open") if each in str(notice))) == advice
