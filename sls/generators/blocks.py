"""Planning in the blocks world."""

from itertools import permutations
from string import ascii_uppercase

import param

from sls.generators.base import Generator, Random
from sls.generators.encoding import Encoding
from sls.model.formula import Formula

TABLE = "the table"
STACKING = 0.75  # the chance that a block goes on the last tower and not on the table

Arrangement = dict[str, str]  # what each block is on
Scene = dict[str, dict[str, int]]  # scene[block][support]: the variable that says it is on it


class Blocks(Generator):
    """Restack random towers of blocks into others, moving one uncovered block at a time."""

    key = "blocks"
    title = "Blocks world"

    blocks = param.Integer(4, bounds=(2, 20), doc="How many blocks.")
    moves = param.Integer(
        None,
        bounds=(1, 50),
        doc="The most moves a plan may take. By default enough; too few leave no solution.",
    )

    def build(self, random: Random) -> Formula:
        blocks = ascii_uppercase[: self.blocks]
        start = goal = _draw_arrangement(blocks, random)
        while goal == start:
            goal = _draw_arrangement(blocks, random)
        moves = self.moves or _moves_by_way_of_the_table(start, goal)

        encoding = Encoding(f"start: {_in_words(start)}", f"goal: {_in_words(goal)}")
        scene = _scene(encoding, blocks, 0)
        _require(encoding, scene, start, "start")
        for move in range(1, moves + 1):
            before, scene = scene, _scene(encoding, blocks, move)
            _move(encoding, before, scene, move)
        _require(encoding, scene, goal, "goal")
        return encoding.formula()


def _scene(encoding: Encoding, blocks: str, move: int) -> Scene:
    """Each block is on one thing, and has at most one block on it."""
    when = f"after move {move}" if move else "at the start"
    scene = {
        block: {
            support: encoding.variable(f"{block} is on {support} {when}")
            for support in (*blocks, TABLE)
            if support != block
        }
        for block in blocks
    }
    for block in blocks:
        encoding.constraint(f"one support step{move} {block}")
        encoding.exactly_one(list(scene[block].values()))
        encoding.constraint(f"one on top step{move} {block}")
        encoding.at_most_one(scene[other][block] for other in blocks if other != block)
    return scene


def _move(encoding: Encoding, before: Scene, after: Scene, move: int) -> None:
    """At most one block changes place, and nothing was on it.

    Its new support was free too: whatever stood there has stayed, and `_scene` allows only one.
    """
    taken = {block: encoding.variable(f"move {move} takes {block}") for block in before}
    encoding.constraint(f"one at a time step{move}")
    encoding.at_most_one(taken.values())
    for block, other in permutations(before, 2):
        encoding.constraint(f"uncovered step{move} {block}")
        encoding.clause(-taken[block], -before[other][block])
    for block, supports in before.items():
        encoding.constraint(f"moves if taken step{move} {block}")
        for support, was_there in supports.items():
            encoding.clause(taken[block], -was_there, after[block][support])
            encoding.clause(-taken[block], -was_there, -after[block][support])


def _require(encoding: Encoding, scene: Scene, arrangement: Arrangement, name: str) -> None:
    encoding.constraint(name)
    for block, support in arrangement.items():
        encoding.clause(scene[block][support])


def _draw_arrangement(blocks: str, random: Random) -> Arrangement:
    arrangement = {}
    top = TABLE
    for block in random.permutation(list(blocks)).tolist():
        arrangement[block] = top if random.random() < STACKING else TABLE
        top = block
    return arrangement


def _moves_by_way_of_the_table(start: Arrangement, goal: Arrangement) -> int:
    """The length of a plan that always works: put every misplaced block down, then build."""

    def settled(block: str) -> bool:
        return block == TABLE or (start[block] == goal[block] and settled(start[block]))

    misplaced = [block for block in start if not settled(block)]
    return sum((start[block] != TABLE) + (goal[block] != TABLE) for block in misplaced)


def _in_words(arrangement: Arrangement) -> str:
    return ", ".join(f"{block} on {support}" for block, support in arrangement.items())
