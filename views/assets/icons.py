"""The icons of buttons, which `controls.css` draws as masks."""

from urllib.parse import quote

OUTLINES = {
    "previous": "M10 3 5 8l5 5",
    "next": "M6 3l5 5-5 5",
    "glossary": "M8 4C6.5 3 4 2.7 2 3v9.5c2-.3 4.5 0 6 1 1.5-1 4-1.3 6-1V3c-2-.3-4.5 0-6 1v9.5",
    "undo": "M5.5 2.5 2.5 5.5l3 3M2.5 5.5h7a4 4 0 0 1 0 8H6",
    "close": "M4 4l8 8M12 4l-8 8",
    "enlarge": "M9 3h4v4M13 3 9 7M7 13H3V9M3 13l4-4",
    "save": "M8 2v8M5 7l3 3 3-3M3 13h10",
    "plus": "M8 3v10M3 8h10",
    "minus": "M3 8h10",
    "options": "M2 5h7M12 5h2M2 11h2M7 11h7M10.5 3v4M5.5 9v4",
    "help": "M5.5 5.5a2.5 2.5 0 1 1 3.7 2.2C8.4 8.2 8 8.7 8 9.8M8 12.7v.1",
    "theme": "M13 9.5A5.5 5.5 0 1 1 6.5 3 4.5 4.5 0 0 0 13 9.5z",
    "projector": "M2 3h12v8H2zM8 11v3M5 14h6",
}
SOLIDS = {
    "first": "M4 3v10M13 3 6 8l7 5z",
    "back": "M12 3 4 8l8 5z",
    "forward": "M12 3v10M3 3l7 5-7 5z",
}


def icon_styles(name: str) -> dict[str, str]:
    """The styles of a button with the class "has-icon"."""
    svg = (
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16' stroke='black' "
        "stroke-width='1.5' stroke-linejoin='round' stroke-linecap='round' "
        f"fill='{'black' if name in SOLIDS else 'none'}'>"
        f"<path d='{(OUTLINES | SOLIDS)[name]}'/></svg>"
    )
    encoded = quote(svg, safe=" '=:/")
    return {"--icon": f'url("data:image/svg+xml,{encoded}")'}
