"""All-interval series, a problem from twelve-tone music."""

from itertools import pairwise, permutations

import param

from sls.generators.base import Generator, Random
from sls.generators.encoding import Encoding
from sls.model.formula import Formula


class AllInterval(Generator):
    """Order the notes 0 to n-1 so that the intervals between neighbours all differ."""

    key = "all-interval"
    title = "All-interval series"

    notes = param.Integer(8, bounds=(2, 50), doc="The length of the series.")

    def build(self, random: Random) -> Formula:
        encoding = Encoding()
        notes = _permutation(encoding, "note", "pitch", range(self.notes))
        intervals = _permutation(encoding, "interval", "size", range(1, self.notes))
        for place, (note, following) in enumerate(pairwise(notes), 1):
            interval = intervals[place - 1]
            encoding.constraint(f"step {place}-{place + 1} is interval {place}")
            for first, second in permutations(range(self.notes), 2):
                encoding.clause(-note[first], -following[second], interval[abs(first - second)])
        return encoding.formula()


def _permutation(
    encoding: Encoding, noun: str, quality: str, values: range
) -> list[dict[int, int]]:
    """For each place, a variable per value. Every place takes a value that no other has."""
    places = [
        {value: encoding.variable(f"{noun} {place} is {value}") for value in values}
        for place in range(1, len(values) + 1)
    ]
    for number, place in enumerate(places, 1):
        encoding.constraint(f"{noun} {number} has one {quality}")
        encoding.exactly_one(list(place.values()))
    for value in values:
        encoding.constraint(f"{quality} {value} occurs once")
        encoding.at_most_one(place[value] for place in places)
    return places
