#!/bin/sh
# The browser tests use the system's Chromium and Firefox. Get those that are missing.
set -eu
has() {
    for name; do command -v "$name" >/dev/null && return 0; done
    return 1
}
install() {
    [ "$(id -u)" = 0 ] && has apt-get && apt-get update -qq && apt-get install -y -qq "$@" >/dev/null
}
has "${FLIPSCOPE_BROWSER:-chromium-headless-shell}" || install chromium-headless-shell fonts-liberation ||
    has chromium chromium-browser google-chrome || "$1/playwright" install chromium
has firefox-esr firefox || install firefox-esr || echo "Without Firefox, its test is skipped."
