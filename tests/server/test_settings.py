"""The settings, as hosts and people really write them."""

import re
import socket

import pytest
from replies import named_files
from servers import HANG_SECONDS, ROOT

from cvdash.dashboard.app import create_server
from cvdash.scenario import InputError
from cvdash.server import serving
from cvdash.server.settings import Settings


def test_a_flag_beats_our_variable_which_beats_the_platforms(monkeypatch):
    monkeypatch.setenv("PORT", "1")
    assert Settings.from_environment({"port": None}).port == 1
    monkeypatch.setenv("CVDASH_PORT", "2")
    assert (Settings.from_environment().port, Settings.from_environment({"port": 3}).port) == (2, 3)


@pytest.mark.parametrize("url", ["http://:hunter2@localhost", "redis://:hunter2@localhost:port"])
def test_a_bad_redis_address_is_named_without_its_password(monkeypatch, url):
    monkeypatch.setenv("CVDASH_REDIS_URL", url)
    with pytest.raises(InputError, match="CVDASH_REDIS_URL") as raised:
        Settings.from_environment()
    assert "hunter2" not in str(raised.value)


def test_the_manual_gives_every_setting_with_its_default():
    manual = (ROOT / "docs" / "reference" / "server.md").read_text("utf-8")
    listed = dict(re.findall(r"^\| `CVDASH_(\w+)` \| (.*?) \|", manual, re.M))
    written = {name: "on" if value is True else value for name, value in Settings()}
    usual = {name.upper(): "none" if value in (None, "") else f"`{value}`" for name, value in written.items()}
    in_words = {"WORKERS": "one a core, up to 4", "DATA_DIR": "the user's data folder; `/data` in the image"}
    assert listed == usual | in_words


def test_the_address_that_kubernetes_gives_a_service_is_no_port(monkeypatch):
    monkeypatch.setenv("CVDASH_PORT", "tcp://127.0.0.1:80")
    monkeypatch.setenv("PORT", "9000")
    assert Settings.from_environment().port == 9000


@pytest.mark.parametrize("option", ["colour=red", "socket_timeout=soon", "protocol=9", "decode_responses=1"])
def test_a_bad_option_for_redis_is_named_at_the_start(monkeypatch, option):
    monkeypatch.setenv("CVDASH_REDIS_URL", f"redis://:hunter2@localhost/0?client_name=hunter2&{option}")
    with pytest.raises(InputError, match=f"CVDASH_REDIS_URL .* option '{option.partition('=')[0]}'") as raised:
        Settings.from_environment()
    assert "hunter2" not in str(raised.value)


@pytest.mark.parametrize("url", ["rediss://localhost?ssl_cert_reqs=none&socket_timeout=1", "unix:///redis.sock?db=2"])
def test_good_options_for_redis_pass(url):
    assert Settings(redis_url=url).redis_url == url


@pytest.mark.parametrize("written", ["user/zoë o'b+1@x.edu/", "/user/zo%C3%AB%20o%27b%2B1@x.edu"])
def test_a_prefix_may_hold_any_users_name(written):
    assert Settings(path_prefix=written).path_prefix == "/user/zo%C3%AB%20o%27b+1@x.edu"


def test_the_pages_are_served_under_such_a_prefix():
    prefix = "/user/zo%C3%AB%20b@x.edu"
    client = create_server(Settings(path_prefix=prefix)).test_client()
    for page in (f"{prefix}/model", "/model", f"{prefix}/nowhere"):
        addresses = named_files(client.get(page).text)
        assert addresses
        for address in addresses:
            assert client.get(address).status_code == 200, address
            assert address.startswith(("/user/zo%C3%AB%20b@x.edu/", "/user/zo%C3%AB%20b%40x.edu/"))


@pytest.mark.parametrize("prefix", ["https://example.edu/voters", "/a?b", "/a#b", "/a/../b", "/a/%2e%2e", "\\a"])
def test_a_prefix_that_is_no_path_is_refused_in_words(monkeypatch, prefix):
    monkeypatch.setenv("CVDASH_PATH_PREFIX", prefix)
    with pytest.raises(InputError, match=r"CVDASH_PATH_PREFIX is .* It must be only the path of an address, such as"):
        Settings.from_environment()


@pytest.mark.skipif(not socket.has_dualstack_ipv6(), reason="This machine has no IPv6.")
def test_an_address_of_ipv6_takes_clients_of_ipv4():
    # This is loopback, written for IPv6. Like ::, it is reached over IPv4 only if the socket takes both.
    with serving._listen(Settings(host="[::ffff:127.0.0.1]").host, 0) as listener:
        socket.create_connection(("127.0.0.1", listener.getsockname()[1]), HANG_SECONDS).close()
        assert listener.family == socket.AF_INET6
