"""`cvdash serve` itself, from its pages to a run, a callback, an export, an upload and a fit."""

from replies import fetch_everything


def test_the_real_server_gives_all_that_a_visitor_asks_for(dashboard):
    fetch_everything(dashboard.url)
    assert "Traceback" not in dashboard.log.read_text()
