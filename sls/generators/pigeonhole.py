"""The pigeonhole principle."""

import param

from sls.generators.base import Generator, Random
from sls.generators.encoding import Encoding
from sls.model.formula import Formula


class Pigeonhole(Generator):
    """Give each pigeon a hole of its own, which cannot be done if the holes are fewer."""

    key = "pigeonhole"
    title = "Pigeonhole"

    holes = param.Integer(4, bounds=(1, 100), doc="How many holes.")
    pigeons = param.Integer(
        None, bounds=(1, 101), doc="How many pigeons. By default, one more than the holes."
    )

    def build(self, random: Random) -> Formula:
        encoding = Encoding()
        holes = range(1, self.holes + 1)
        pigeons = range(1, (self.pigeons or self.holes + 1) + 1)
        sits_in = [
            [encoding.variable(f"pigeon {pigeon} is in hole {hole}") for hole in holes]
            for pigeon in pigeons
        ]
        for pigeon, choices in enumerate(sits_in, 1):
            encoding.constraint(f"pigeon {pigeon} has a hole")
            encoding.clause(*choices)
        for hole, rivals in enumerate(zip(*sits_in, strict=True), 1):
            encoding.constraint(f"hole {hole} holds at most one")
            encoding.at_most_one(rivals)
        return encoding.formula()
