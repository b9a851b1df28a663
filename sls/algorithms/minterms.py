"""From clauses to modules of minterms (Chen, Whitley, Howe and Goldman 2016).

The conversion is in the paper's section "Exploiting Modularity: From CNF to CMCF".

A minterm is a number whose bit i is the value of the module's i-th variable. A module's truth table
is a number whose bit m says whether minterm m satisfies all its clauses.
"""

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, count

import numpy as np

from sls.model.arrays import Array
from sls.model.formula import Formula

WIDTH = 6  # the most variables in a module
MINTERMS = 1 << WIDTH
TRUE = 1 << 30  # a variable that is always true, so that fixing a value is one more equivalence
COLUMNS = [sum(1 << m for m in range(MINTERMS) if m >> i & 1) for i in range(WIDTH)]


@dataclass
class Module:
    first: int  # the numbers of its first and last clauses in the formula
    last: int
    clauses: list[list[int]] = field(default_factory=list)
    variables: list[int] = field(default_factory=list)
    table: int = 0

    @property
    def everything(self) -> int:
        """The table that excludes nothing."""
        return (1 << (1 << len(self.variables))) - 1


class StandIns:
    """For each eliminated variable, the literal that it must equal."""

    def __init__(self) -> None:
        self.replaced: dict[int, int] = {}

    def __getitem__(self, literal: int) -> int:
        while literal in self.replaced:
            literal = self.replaced[literal]
        return literal

    def replace(self, literal: int, stand_in: int) -> None:
        self.replaced[literal], self.replaced[-literal] = stand_in, -stand_in


def convert(formula: Formula) -> tuple[list[Module], StandIns]:
    """The modules that still exclude something. If one has no minterm, it is returned alone."""
    modules, stand_ins = group(formula), StandIns()
    if empty := simplify(modules, stand_ins):
        return [empty], stand_ins
    return [module for module in modules if module.table != module.everything], stand_ins


def group(formula: Formula) -> list[Module]:
    """Give each clause to the latest module, or to a new one if that would get too wide."""
    modules: list[Module] = []
    variables: set[int] = set()
    for number, clause in short_clauses(formula):
        own = set(map(abs, clause))
        variables |= own
        if not modules or len(variables) > WIDTH:
            modules.append(Module(number, number))
            variables = own
        modules[-1].clauses.append(clause)
        modules[-1].last = number
    return modules


def short_clauses(formula: Formula) -> Iterator[tuple[int, list[int]]]:
    """The clauses with their numbers. A long one is cut into a chain, linked by new variables."""
    links = count(formula.variables + 1)
    for number in range(1, formula.clause_count + 1):
        piece: list[int] = []
        literals = formula.table.clause(number)
        for index, literal in enumerate(literals, 1):
            if len(piece) == WIDTH - 1 and index < len(literals):
                link = next(links)
                yield number, [*piece, link]
                piece = [-link]
            piece.append(literal)
        if 0 not in piece:  # a tautology excludes nothing
            yield number, piece


def simplify(modules: list[Module], stand_ins: StandIns) -> Module | None:
    """Propagate values and equivalences until nothing changes, or a module is left empty."""
    homes: dict[int, list[int]] = defaultdict(list)  # per variable: the modules that have it
    for index, module in enumerate(modules):
        for variable in {abs(literal) for clause in module.clauses for literal in clause}:
            homes[variable].append(index)
    queue, queued = deque(range(len(modules))), set(range(len(modules)))
    while queue:
        queued.remove(queue[0])
        module = modules[queue.popleft()]
        tabulate(module, stand_ins)
        if not module.table:
            return module
        if equal := equality(module):
            # Replacing the rarer of the two keeps all this near linear time.
            kept, gone = sorted(equal, key=lambda x: (x != TRUE, -len(homes[abs(x)])))
            stand_ins.replace(gone, kept)
            touched = homes.pop(abs(gone))
            homes[abs(kept)] += touched
            queue.extend(sorted(set(touched) - queued))
            queued.update(touched)
    return None


def tabulate(module: Module, stand_ins: StandIns) -> None:
    """Work out a module's variables and truth table, with the stand-ins in place."""
    clauses = [[stand_ins[literal] for literal in clause] for clause in module.clauses]
    clauses = [clause for clause in clauses if TRUE not in clause]
    module.variables = sorted({abs(literal) for clause in clauses for literal in clause} - {TRUE})
    columns = {-TRUE: 0}
    for variable, column in zip(module.variables, COLUMNS, strict=False):
        columns[variable], columns[-variable] = column, ~column
    module.table = module.everything
    for clause in clauses:
        satisfying = 0
        for literal in clause:
            satisfying |= columns[literal]
        module.table &= satisfying


def equality(module: Module) -> tuple[int, int] | None:
    """Two literals that agree in all a module's minterms. For a fixed value, one is TRUE."""
    columns = [(TRUE, ~0), *zip(module.variables, COLUMNS, strict=False)]
    for (one, one_column), (other, other_column) in combinations(columns, 2):
        differing = module.table & (one_column ^ other_column)
        if differing in (0, module.table):
            return one, -other if differing else other
    return None


def minterms_of(tables: Array) -> Array:
    """Truth tables as rows of 64 flags, one for each minterm."""
    flags = np.unpackbits(tables.astype("<u8").view(np.uint8), bitorder="little")
    return flags.reshape(-1, MINTERMS)
