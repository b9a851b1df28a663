"""How large the page is drawn: for a projector, and for a large screen."""

from views.figures.look import Look

PROJECTED, ON_A_LARGE_SCREEN = 1.22, 1.2


def projection(look: Look) -> float:
    return PROJECTED if look.is_projected else 1


def projected(look: Look, is_projected: bool) -> Look:
    wanted = look._replace(is_projected=is_projected)
    return wanted._replace(scale=round(look.scale / projection(look) * projection(wanted), 4))


def fitted(look: Look, is_large: bool) -> Look:
    return look._replace(scale=round(projection(look) * (ON_A_LARGE_SCREEN if is_large else 1), 4))
