"""CMCF's bookkeeping: the minterms held, the votes they cast, and the cell that follows them.

A seat is one variable's place in one module: module m has seats 6m to 6m + 5.
"""

from typing import NamedTuple

import numpy as np

from sls.algorithms.minterms import MINTERMS, TRUE, WIDTH, minterms_of
from sls.engine.flip import flip
from sls.engine.jit.compiler import kernel, new_record, rare_kernel
from sls.engine.state import State
from sls.engine.tape import Op, record
from sls.model.arrays import Array, offsets_of

STEPS_PER_HOLD = 16  # all minterms are recorded once in this many steps a module


class Tally:
    disputed_count: int
    moved_count: int


class Votes(NamedTuple):
    modules: int
    variables: Array  # per seat: its variable, or 0 if the module is too narrow to have one
    minterms: Array  # of each module, end to end
    minterm_offsets: Array
    seats: Array  # of each variable, end to end
    seat_offsets: Array
    stand_ins: Array  # per variable of the formula: the literal that it equals
    followers: Array  # the formula's variables, grouped by the variable of their stand-in
    follower_offsets: Array
    held: Array  # per module: its minterm
    moved_at: Array  # per module: the last step that moved it
    true_votes: Array  # per variable: the votes for true
    disputed: Array  # the variables with votes for both values
    disputed_places: Array
    moved: Array  # the modules that this step has moved
    switch_costs: Array  # per seat of one module: what switching its vote adds to the cost
    tally: Tally


def new_votes(variables: Array, tables: Array, stand_ins: Array) -> Votes:
    """Votes that are all for false. They mean nothing until each module holds a minterm."""
    count = max(len(stand_ins), variables.max(initial=0) + 1, _leaders(stand_ins).max() + 1)
    owners, minterms = np.nonzero(minterms_of(tables))
    seats, seat_offsets = _grouped(variables, count)
    followers, follower_offsets = _grouped(_leaders(stand_ins), count)
    return Votes(
        modules=len(tables),
        variables=variables,
        minterms=minterms.astype(np.uint8),
        minterm_offsets=offsets_of(np.bincount(owners, minlength=len(tables))),
        seats=seats,
        seat_offsets=seat_offsets,
        stand_ins=stand_ins,
        followers=followers,
        follower_offsets=follower_offsets,
        held=np.zeros(len(tables), np.uint8),
        moved_at=np.zeros(len(tables), np.int64),
        true_votes=np.zeros(count, np.int32),
        disputed=np.zeros(count, np.int32),
        disputed_places=np.zeros(count, np.int32),
        moved=np.zeros(len(tables), np.int32),
        switch_costs=np.zeros(WIDTH, np.int64),
        tally=new_record(Tally),
    )


def _leaders(stand_ins: Array) -> Array:
    return np.abs(stand_ins) % TRUE


def _grouped(keys: Array, count: int) -> tuple[Array, Array]:
    return np.argsort(keys, kind="stable"), offsets_of(np.bincount(keys, minlength=count))


@kernel
def seats_of(votes: Votes, variable: int) -> range:
    """Where a variable's seats are in `votes.seats`."""
    return range(votes.seat_offsets[variable], votes.seat_offsets[variable + 1])


@kernel
def module_at(seat: int) -> int:
    return seat // WIDTH


@kernel
def vote_at(votes: Votes, seat: int) -> int:
    return votes.held[module_at(seat)] >> seat % WIDTH & 1


@kernel
def minority(votes: Votes, variable: int, true_votes: int) -> int:
    """The smaller side, if a variable had so many votes for true."""
    return min(true_votes, len(seats_of(votes, variable)) - true_votes)


@kernel
def compute_switch_costs(votes: Votes, module: int) -> None:
    for place in range(WIDTH):
        variable = votes.variables[WIDTH * module + place]
        true_votes = votes.true_votes[variable]
        switched = true_votes - 1 if votes.held[module] >> place & 1 else true_votes + 1
        votes.switch_costs[place] = minority(votes, variable, switched) - minority(
            votes, variable, true_votes
        )


@kernel
def cost_of_move(votes: Votes, module: int, minterm: int) -> int:
    """What a change of minterm adds to the cost, given the module's `compute_switch_costs`."""
    cost, switched = 0, minterm ^ votes.held[module]
    for place in range(WIDTH):
        cost += votes.switch_costs[place] * (switched >> place & 1)
    return cost


@kernel
def shift(state: State, votes: Votes, seat: int, minterm: int) -> None:
    """Move a module to another minterm. `seat` is that of the picked variable."""
    module = module_at(seat)
    record(state, Op.MODULE, module)
    record(state, Op.MOVE, seat % WIDTH * MINTERMS + minterm)
    update_votes(votes, module, minterm)
    votes.moved_at[module] = state.tally.step
    votes.moved[votes.tally.moved_count] = module
    votes.tally.moved_count += 1


@rare_kernel
def hold(state: State, votes: Votes, module: int, minterm: int) -> None:
    record(state, Op.MODULE, module)
    record(state, Op.HOLD, minterm)
    update_votes(votes, module, minterm)
    state.tally.work += WIDTH


@kernel
def record_all_minterms(state: State, votes: Votes) -> None:
    """Now and then, record every minterm, so that a view never has far to look back for one."""
    if state.tally.step % (STEPS_PER_HOLD * votes.modules) == 0:
        for module in range(votes.modules):
            if votes.moved_at[module] != state.tally.step:
                hold(state, votes, module, votes.held[module])


@kernel
def update_votes(votes: Votes, module: int, minterm: int) -> None:
    for place in range(WIDTH):
        change = (minterm >> place & 1) - (votes.held[module] >> place & 1)
        if change:
            add_true_votes(votes, votes.variables[WIDTH * module + place], change)
    votes.held[module] = minterm


@kernel
def add_true_votes(votes: Votes, variable: int, change: int) -> None:
    tally = votes.tally
    was_disputed = minority(votes, variable, votes.true_votes[variable]) > 0
    votes.true_votes[variable] += change
    is_disputed = minority(votes, variable, votes.true_votes[variable]) > 0
    if is_disputed and not was_disputed:
        votes.disputed[tally.disputed_count] = variable
        votes.disputed_places[variable] = tally.disputed_count
        tally.disputed_count += 1
    elif was_disputed and not is_disputed:
        tally.disputed_count -= 1
        last = votes.disputed[tally.disputed_count]
        votes.disputed[votes.disputed_places[variable]] = last
        votes.disputed_places[last] = votes.disputed_places[variable]


@kernel
def stand_in_value(state: State, votes: Votes, variable: int) -> int:
    """What the majority makes of one of the formula's variables. A tie changes nothing."""
    literal = votes.stand_ins[variable]
    leader = abs(literal)
    if leader == TRUE:
        return int(literal > 0)
    lead = 2 * votes.true_votes[leader] - len(seats_of(votes, leader))
    if lead:
        return int((lead > 0) == (literal > 0))
    first = votes.followers[votes.follower_offsets[leader]]  # the others keep in step with it
    return state.cell[first] ^ int(votes.stand_ins[first] != literal)


@kernel
def follow_majority(state: State, votes: Votes) -> None:
    """Flip the variables whose majority this step's moves have turned."""
    for index in range(votes.tally.moved_count):
        for seat in range(WIDTH * votes.moved[index], WIDTH * votes.moved[index] + WIDTH):
            if votes.variables[seat]:
                follow(state, votes, votes.variables[seat])
    votes.tally.moved_count = 0


@kernel
def follow(state: State, votes: Votes, leader: int) -> None:
    for index in range(votes.follower_offsets[leader], votes.follower_offsets[leader + 1]):
        variable = votes.followers[index]
        if state.cell[variable] == stand_in_value(state, votes, variable):
            return  # followers turn together, or not at all
        flip(state, variable)
