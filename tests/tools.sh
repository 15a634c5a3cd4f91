#!/bin/sh
# Finds the programs that `make test-all` drives, and installs those that are missing. No test is skipped for want of one.
set -eu
PATH="$PATH:/usr/sbin"

has() { command -v "$1" > /dev/null; }
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
has_chromium() { .venv/bin/python tests/chromium.py 2> /dev/null; }

missing=""
for program in redis-server nginx npm; do
    has $program || missing="$missing $program"
done
# Playwright's driver needs a library that the smallest systems lack.
if has apt-get && ! .venv/bin/playwright --version > /dev/null 2>&1; then
    missing="$missing libatomic1"
fi
# Elsewhere Playwright's own build is the surer one: Ubuntu's package is only a snap.
if grep -qs '^ID=debian' /etc/os-release && ! has_chromium; then
    missing="$missing chromium-headless-shell"
fi

if [ -n "$missing" ]; then
    echo "The tests need:$missing. Installing."
    if has apt-get; then
        as_root apt-get update -qq
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $missing > /dev/null
        # These packages start a server for good, where the tests start their own.
        for service in $missing; do
            case $service in
                redis-server | nginx) [ ! -d /run/systemd/system ] || as_root systemctl disable --now "$service" ;;
            esac
        done
    elif has brew; then
        brew install $(echo "$missing" | sed 's/redis-server/redis/; s/npm/node/')
    else
        echo "There is neither apt-get nor brew here. Install them yourself, and try again." >&2
        exit 1
    fi
fi

has_chromium || .venv/bin/playwright install --with-deps chromium || {
    echo "Chromium could not be installed. Install it, or set CVDASH_CHROMIUM to its path, and try again." >&2
    exit 1
}
