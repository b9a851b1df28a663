"""A survey's runs as text, for the tools that draw search trajectory networks.

A row is one move: the run's number, then the height and the cell before it and after it.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import pairwise

from sls.maps.levels import exact_height
from sls.maps.packed_cells import unpacked
from sls.maps.survey import Survey
from sls.maps.tracks import Track

CSV_HEADER = b"Run,Fitness1,Solution1,Fitness2,Solution2\n"


def csv_pieces(survey: Survey) -> Iterator[bytes]:
    """All the runs in one file."""
    yield CSV_HEADER
    for number, track in enumerate(survey.tracks, 1):
        yield from _rows(number, _moves(_places(survey, track)))


def stnweb_pieces(survey: Survey, algorithm: str) -> Iterator[bytes]:
    """One algorithm's file. STNWeb takes no header, and wants a row of each run from 1 on."""
    for number, index in enumerate(survey.places[algorithm], 1):
        places = _places(survey, survey.tracks[index])
        yield from _rows(number, _moves(places) or [(places[0], places[0])])


def stnweb_name(algorithm: str) -> str:
    """With one dot, because STNWeb takes "a.restart.txt" for a tar archive."""
    return re.sub(r"[^\w+=-]", "_", algorithm) + ".txt"


def stnweb_zip(survey: Survey) -> bytes:
    """Every algorithm's file, as one download."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for algorithm in survey.places:
            with archive.open(stnweb_name(algorithm), "w") as member:
                member.writelines(stnweb_pieces(survey, algorithm))
    return content.getvalue()


def _places(survey: Survey, track: Track) -> list[bytes]:
    bits = unpacked(track.cells, survey.formula.variables)[:, 1:] + ord("0")
    heights = (exact_height(survey.formula.objective, track.scores[at]) for at in range(len(bits)))
    return [b"%d,%s" % (height, row.tobytes()) for height, row in zip(heights, bits, strict=True)]


def _moves(places: list[bytes]) -> list[tuple[bytes, bytes]]:
    return [(before, after) for before, after in pairwise(places) if before != after]


def _rows(number: int, moves: list[tuple[bytes, bytes]]) -> Iterator[bytes]:
    return (b"%d,%s,%s\n" % (number, *move) for move in moves)
