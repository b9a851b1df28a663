"""The styles and scripts, joined for the live page and for exports."""

import json

from sls.charts.markup import source, stylesheet

STYLES = ["controls", "layout", "drawings", "diagnose", "compare", "lessons"]
SHARED_SCRIPTS = ["morph", "keys", "pointing", "appearance", "images"]
LIVE_SCRIPTS = ["actions", "steering", "files", "live"]


def styles() -> str:
    return "\n".join([str(stylesheet()), *(source(f"views/browser/{name}.css") for name in STYLES)])


def script(names: list[str], **constants: object) -> str:
    """Some of the files in `browser/` as one module, after the constants that they expect."""
    lines = [f"const {name} = {json.dumps(value)};" for name, value in constants.items()]
    return "\n".join(
        lines + [source(f"views/browser/{name}.js") for name in SHARED_SCRIPTS + names]
    )


def page_script(**constants: object) -> str:
    return script(LIVE_SCRIPTS, STYLES=styles(), **constants)
