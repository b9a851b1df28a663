"""The scripts that turn a card into a PNG, an SVG or a GIF. `picture.js` is the place to begin."""

from functools import cache

from views.assets import render, script, stylesheet

USUAL_STEPS, MAX_STEPS = 30, 300  # of a GIF
SPEED, SPEEDS = 4, (0.1, 50)  # steps a second. Browsers slow down a GIF that is faster.
_PARTS = "svg", "plots", "texts", "boxes", "arrangement", "drawing", "png", "gif", "picture"


def picture_script(*callers: str) -> str:
    """With the scripts of this folder that call it."""
    return script("dom", "blobs", *(f"pictures/{name}" for name in (*_PARTS, *callers)))


@cache
def menu_html() -> str:
    styles = stylesheet("controls") + stylesheet("assets/pictures/menu.css")
    limits = {"usual_steps": USUAL_STEPS, "max_steps": MAX_STEPS, "speed": SPEED, "speeds": SPEEDS}
    return str(render("assets/pictures/menu.jinja", styles=styles, **limits))
