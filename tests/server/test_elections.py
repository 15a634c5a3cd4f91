"""The Elections page's server: its links, and the route that reads a table."""

import logging

import pytest

from cvdash.calibration.elections.table import TEMPLATE


def test_a_table_is_read_and_not_logged(client, caplog):
    with caplog.at_level(logging.DEBUG):
        answer = client.post("/ui/election", data=b"{}\n" + TEMPLATE.replace("Centre", "Sécret").encode("utf-16"))
        refusal = client.post("/ui/election", data=b"{}\n" + TEMPLATE.replace("position", "Sécret").encode())
    assert answer.json["header"][3] == "Sécret"
    assert len(answer.json["rows"]) == 5
    assert refusal.status_code == 400
    assert "no column 'position'" in refusal.json["error"]["message"]
    assert "Sécret" not in caplog.text


def test_a_large_file_is_read_by_a_child_process(client):
    answer = client.post("/ui/election", data=b'{"separator": ","}\n' + TEMPLATE.encode() + b"\n" * 400_000)
    assert len(answer.json["rows"]) == 5


@pytest.mark.parametrize("options", [b'{"column": "a"}', b'{"sheet": 3}', b"[]"])
def test_only_the_options_for_reading_are_taken(client, options):
    assert client.post("/ui/election", data=options + b"\n" + TEMPLATE.encode()).status_code == 400


@pytest.mark.parametrize(
    ("query", "notice"),
    [
        ("year=1981", "There is no election for '1981', so this is 2020."),
        ("year=1980&election.loyalty=0", "Loyalty is '0', but must be a number from 0.05 to 3."),
        ("year=1980&election.third=nan", "Anderson is 'nan', but must be a number from 1 to 7."),
        ("year=1984&election.third=2", "This election has no setting 'third'."),
        ("year=%ff", "damaged"),
    ],
)
def test_a_bad_link_opens_with_a_notice(client, query, notice):
    page = client.get(f"/elections?{query}")
    assert page.status_code == 200
    assert notice in page.text


@pytest.mark.parametrize(
    ("year", "offered", "without"), [(1984, False, False), (1992, True, True), (1996, True, False)]
)
def test_the_plane_is_offered_where_it_has_candidates(client, year, offered, without):
    page = client.get(f"/elections?year={year}").text
    assert ("Open in the plane" in page, "It leaves out Perot" in page) == (offered, without)
