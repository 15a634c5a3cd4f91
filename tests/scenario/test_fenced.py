"""A scenario that was copied from a page of Markdown."""

import pytest

from cvdash import ScenarioError
from cvdash.scenario import files


@pytest.mark.parametrize("text", ['```json\n{"loyalty": 2}\n```', "\r\n```\r\nloyalty = 2\r\n```\r\n"])
def test_the_fence_is_passed_over(text):
    assert files.parse(text.encode()) == {"loyalty": 2}


def test_lines_keep_their_numbers():
    with pytest.raises(ScenarioError, match="line 3"):
        files.parse(b"```toml\nloyalty = 2\nduration: 3\n```")
