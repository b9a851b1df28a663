"""Formatting of numbers, lists and users' text."""

from collections.abc import Sequence

MAX_NAME_LENGTH = 60


def number(value: float) -> str:
    """A count or a weight: whole if it can be, else to three digits or so."""
    if float(value).is_integer() or abs(value) >= 100:
        return f"{round(value):,}".replace("-", "−")
    return f"{value:.3g}".replace("-", "−")


def numbers_apart(*values: float) -> list[str]:
    """As `number`, but with as many more digits as it takes to tell different values apart."""
    texts, places = [number(value) for value in values], 0
    while len(set(texts)) < len(set(values)) and places < 17:
        places += 1
        rounded = (f"{value:,.{places}f}".rstrip("0").rstrip(".") for value in values)
        texts = [text.replace("-", "−") for text in rounded]
    return texts


def signed(value: float) -> str:
    return f"+{number(value)}" if value > 0 else number(value)


def counted(count: float, noun: str, plural: str = "") -> str:
    """Such as "1 clause" or "2,000 clauses"."""
    return f"{number(count)} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Sequence[object], most: int = 5, word: str = "and") -> str:
    """Such as "3, 5 and 8", or "3, 5, 8, 9 and 20 more"."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words[-1] = f"{len(items) - most + 1:,} more"
    return f" {word} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(name: str) -> str:
    """A constraint or a family in a sentence, where its words could be taken for ours."""
    return f"“{shortened(name)}”"


def shortened(text: str, most: int = MAX_NAME_LENGTH) -> str:
    """A user's text, with at most so many characters, and none that controls a terminal."""
    if len(text) > most:
        text = f"{text[: most // 2]}…{text[len(text) - (most - 1) // 2 :]}"
    return "".join(letter if letter.isprintable() else " " for letter in text)
