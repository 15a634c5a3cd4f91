#!/bin/sh
# Installs Firefox, WebKit and a virtual screen from Debian's packages, if they are missing.
set -eu

missing=""
need() { command -v "$1" > /dev/null || missing="$missing $2"; }
need firefox-esr firefox-esr
need WebKitWebDriver webkit2gtk-driver
need xvfb-run xvfb
need xauth xauth
[ -n "$missing" ] || exit 0

if ! grep -qs '^ID=debian' /etc/os-release; then
    echo "These tests need Debian's packages:$missing." >&2
    exit 1
fi
echo "These tests need:$missing. Installing."
[ "$(id -u)" = 0 ] && as_root="" || as_root=sudo
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $missing > /dev/null
