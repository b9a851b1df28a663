"""Problems as different users would encode them."""

from itertools import combinations, product

from pysat.card import CardEnc, EncType

from sls import Formula

AUSTRALIA = ["WA", "NT", "SA", "Q", "New South Wales", "V", "T"]
BORDERS = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (2, 4), (2, 5), (3, 4), (4, 5)]
SHIFTS = ["early", "late", "night"]


class Model:
    """Variables are numbered as they are first asked for."""

    def __init__(self):
        self.numbers, self.top, self.clauses, self.groups, self.group = {}, 0, [], [], None

    def __call__(self, name):
        if name not in self.numbers:
            self.top = self.numbers[name] = self.top + 1
        return self.numbers[name]

    def add(self, *clauses):
        self.clauses += map(list, clauses)
        self.groups += [self.group] * len(clauses)

    def at_most_one(self, variables, style="pairs"):
        """By pairs, by PySAT's counter, or by a counter whose helpers have names like `style`."""
        if style == "pairs":
            self.add(*combinations([-v for v in variables], 2))
        elif style == "counter":
            self.count(CardEnc.atmost, variables, 1)
        else:
            self.counters = getattr(self, "counters", 0) + 1
            seen = [self(style.format(self.counters, i)) for i in range(len(variables))]
            self.add(*[(-x, s) for x, s in zip(variables, seen, strict=True)])
            for before, x, after in zip(seen, variables[1:], seen[1:], strict=False):
                self.add((-before, after), (-before, -x))

    def count(self, kind, variables, bound):
        encoded = kind(variables, bound, top_id=self.top, encoding=EncType.seqcounter)
        self.top = max(self.top, encoded.nv)
        self.add(*encoded.clauses)

    def formula(self, has_groups=True):
        names = {number: str(name) for name, number in self.numbers.items()}
        groups = self.groups if has_groups else None
        return Formula(self.clauses, self.top, names=names, groups=groups)


def sudoku(name="r{r}c{c}={d}", box=(2, 2), base=1, style="pairs", givens=(), digits=None):
    """`box` is a height and a width, the regions of a jigsaw, or a size for a Latin square."""
    size = box if isinstance(box, int) else box[0] * box[1] if len(box) == 2 else len(box)
    model, span = Model(), range(size)
    x = {
        (r, c, d): model(name.format(r=r + base, c=c + base, d=digits[d] if digits else d + base))
        for r, c, d in product(span, repeat=3)
    }
    squares = list(product(span, span))
    units = {f"row {i}": [(i, j) for j in span] for i in span}
    units |= {f"column {i}": [(j, i) for j in span] for i in span}
    for r, c in squares * (not isinstance(box, int)):
        region = (r // box[0], c // box[1]) if len(box) == 2 else box[r][c]
        units.setdefault(f"box {region}", []).append((r, c))
    lines = {f"square {r} {c}": [x[r, c, d] for d in span] for r, c in squares}
    lines |= {f"{u} digit {d}": [x[*s, d] for s in units[u]] for u in units for d in span}
    for model.group, line in lines.items():
        model.add(line)
        model.at_most_one(line, style)
    model.group = "given"
    model.add(*[[x[given]] for given in givens])
    return model


def queens(size=6, name="x_{{{},{}}}", style="pairs", diagonals=True):
    model, squares = Model(), list(product(range(size), repeat=2))
    x = {square: model(name.format(*square)) for square in squares}
    model.add(*[[x[r, c] for c in range(size)] for r in range(size)])
    for a, b in [(1, 0), (0, 1), (1, 1), (1, -1)][: 4 if diagonals else 2]:
        for total in range(-size, 2 * size):
            if len(line := [x[r, c] for r, c in squares if a * r + b * c == total]) > 1:
                model.at_most_one(line, style)
    return model


def roster(name="nurse{}_day{}_{}", nurses=range(5), days=range(7), absent=()):
    model, keys = Model(), [k for k in product(nurses, days, SHIFTS) if k[:2] not in absent]
    x = {key: model(name(*key) if callable(name) else name.format(*key)) for key in keys}
    for nurse, day in product(nurses, days):
        model.group = f"one_shift {nurse} {day}"
        model.at_most_one([x[key] for key in keys if key[:2] == (nurse, day)])
    for day, shift in product(days, SHIFTS):
        model.group = f"cover {day} {shift}"
        model.count(CardEnc.atleast, [x[key] for key in keys if key[1:] == (day, shift)], 2)
    for nurse in nurses:
        model.group = f"max_load {nurse}"
        model.count(CardEnc.atmost, [x[key] for key in keys if key[0] == nurse], len(days) - 1)
    return model


def colouring(name="{}_{}", nodes=AUSTRALIA, colours=("red", "green", "blue"), edges=BORDERS):
    model = Model()
    x = [[model(name.format(node, colour)) for colour in colours] for node in nodes]
    for choices in x:
        model.add(choices)
        model.at_most_one(choices)
    for one, other in edges:
        model.add(*[(-a, -b) for a, b in zip(x[one], x[other], strict=True)])
    return model
