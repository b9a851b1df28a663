#!/bin/sh
# The browser tests use the system's Chromium. If there is none, get one.
set -eu
for name in "${CHROMIUM:-chromium}" chromium-browser google-chrome; do
    command -v "$name" >/dev/null && exit 0
done
if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    apt-get update -qq && apt-get install -y -qq chromium fonts-liberation >/dev/null && exit 0
fi
"$1/playwright" install chromium
