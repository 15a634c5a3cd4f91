#!/bin/sh
# Builds the image `cvdash` with buildah, as root, where there need be no Docker engine and no image registry.
# The base is made from Debian's packages, unless BASE names an image.
set -eu
if ! command -v buildah > /dev/null || ! command -v debootstrap > /dev/null; then
    apt-get update -qq && apt-get install -qq --no-install-recommends buildah debootstrap > /dev/null
fi

own=localhost/cvdash-base
if [ -z "${BASE:-}" ] && ! buildah inspect --type image $own > /dev/null 2>&1; then
    container=$(buildah from scratch)
    root=$(buildah mount "$container")
    debootstrap --variant=minbase --include=python3,python3-venv,ca-certificates bookworm "$root" > /dev/null
    rm -rf "$root"/var/cache/apt/archives/*.deb "$root"/var/lib/apt/lists/*
    # So that pip trusts whatever this machine does.
    cp /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/"
    printf '[global]\ncert = /etc/ssl/certs/ca-certificates.crt\n' > "$root/etc/pip.conf"
    buildah config --env PATH=/usr/local/bin:/usr/sbin:/usr/bin "$container"
    buildah commit --quiet --rm "$container" $own
fi

# The OCI format has no place for a health check.
buildah build --format docker --isolation chroot --layers --build-arg BASE="${BASE:-$own}" --tag cvdash .
