"""Factoring as the ToughSAT generator encodes it. Chen and others (2016) measured CMCF on this.

CMCF makes its modules of consecutive clauses, so their order matters as well as their content.
"""

from collections import deque
from itertools import count

from sls.generators.circuit import Circuit
from sls.model.formula import Formula

Number = dict[int, int]  # the variable of each binary place that it has


def toughsat_factoring(number: int) -> Formula:
    circuit, width = Circuit(f"p * q = {number}"), (number - 1).bit_length()
    p, q = (
        [circuit.variable(f"bit {place} of {name} is 1") for place in range(width)] for name in "pq"
    )
    circuit.constraint("no trivial factor")
    for factor in (p, q):
        circuit.clause(*factor[1:])
    constants = [circuit.variable(f"the constant {value} is 1") for value in (0, 1)]
    circuit.constraint("constants")
    for value, constant in enumerate(constants):
        circuit.fix(constant, value)

    # The partial products are numbered before the adders, but their clauses come after.
    rows = [
        {i + j: circuit.variable(f"bit {i} of p and bit {j} of q are both 1") for i in range(width)}
        for j in range(width)
    ]
    queue, additions = deque(rows), count(1)
    while len(queue) > 1:
        queue.append(_sum(circuit, queue.popleft(), queue.popleft(), next(additions)))
    for j, row in enumerate(rows):
        for i, both in enumerate(row.values()):
            circuit.constraint(f"product p{i} q{j}")
            circuit.clause(both, -p[i], -q[j])
            circuit.clause(-both, p[i])
            circuit.clause(-both, q[j])

    for place, bit in queue[0].items():
        constant = constants[number >> place & 1]
        circuit.constraint(f"result bit{place}")
        circuit.clause(bit, -constant)
        circuit.clause(-bit, constant)
    return circuit.formula()


def _sum(circuit: Circuit, first: Number, second: Number, addition: int) -> Number:
    """By half and full adders, from the lowest place up."""
    total, carried = {}, list[int]()
    for place in range(min(*first, *second), max(*first, *second) + 2):
        inputs = [row[place] for row in (first, second) if place in row] + carried
        if len(inputs) > 1:
            adder = f"column {place} of addition {addition}"
            circuit.constraint(f"sum column{place} addition{addition}")
            total[place] = circuit.odd(inputs, f"{adder} has an odd sum")
            circuit.constraint(f"carry column{place} addition{addition}")
            carried = [_carry(circuit, inputs, f"{adder} carries")]
        elif inputs:
            total[place], carried = inputs[0], []
    return total


def _carry(circuit: Circuit, inputs: list[int], meaning: str) -> int:
    if len(inputs) == 3:
        return circuit.at_least(2, inputs, meaning)
    (one, other), carry = inputs, circuit.variable(meaning)
    circuit.clause(-one, -other, carry)
    circuit.clause(one, other, -carry)  # the next two imply it, but ToughSAT has it
    circuit.clause(one, -carry)
    circuit.clause(other, -carry)
    return carry
