"""A browser refuses to send a file that has changed since it was chosen, so a retry needs a copy."""

from driving import shows


def test_open_sends_the_file_as_it_was_chosen(visit, tmp_path):
    file = tmp_path / "scenario.json"
    file.write_text('{"loyalty": 2}')

    def edit_and_refuse(route):
        file.write_text('{"loyalty": 2.75}')
        route.fulfill(status=503)

    page = shows(visit(), "")
    page.route("**/ui/open", edit_and_refuse, times=1)
    page.locator("input[type=file]").set_input_files(file)
    shows(page, "loyalty=2")
