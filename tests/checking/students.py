"""Solvers as students write them, right and wrong. They share no code with the engine.

A buggy one also works out the right move, and notes in `first_wrong` where its own first differs.
"""

import random
from collections import defaultdict

TIES = {
    "random": lambda chance, tied: chance.choice(tied),
    "first": lambda chance, tied: tied[0],
    "highest": lambda chance, tied: max(tied),
}


class Student:
    """`solve` returns its flip log."""

    def __init__(self, formula, seed=1, bug=None, ties="random", restart=0, **style):
        self.clauses, self.bug, self.restart, self.style = formula.clauses, bug, restart, style
        if style.get("merges_repeats"):
            self.clauses = [list(c) for c in dict.fromkeys(map(frozenset, self.clauses))]
        self.chance, self.ties, self.first_wrong = random.Random(seed), TIES[ties], None
        self.holding = defaultdict(list)
        for number, clause in enumerate(self.clauses):
            for variable in {abs(literal) for literal in clause}:
                self.holding[variable].append(number)
        self.everything = list(range(1, formula.variables + 1))
        self.variables = self.everything if style.get("counts_unused") else sorted(self.holding)
        self.weights, self.lines = [1] * len(self.clauses), []

    def solve(self, steps):
        self.start()
        while self.false and len(self.lines) <= steps:
            if self.restart and self.age >= self.restart:
                self.end_try()
                self.start()
            else:
                self.age += 1
                self.step()
        return "\n".join(self.lines)

    def start(self):
        self.value = {v: self.chance.random() < 0.5 for v in self.everything}
        self.lines.append(" ".join(str(v if on else -v) for v, on in self.value.items()) + " 0")
        self.false = {c for c in range(len(self.clauses)) if not self.is_true(c)}
        self.age, self.remembered = 0, {}

    def end_try(self):
        pass

    def is_true(self, clause):
        return any(self.value[abs(x)] == (x > 0) for x in self.clauses[clause])

    def effect(self, variable):
        """The weight that a flip would break, and that it would repair."""
        self.value[variable] ^= True
        false = {c for c in self.holding[variable] if not self.is_true(c)}
        self.value[variable] ^= True
        repaired = self.false.intersection(self.holding[variable]) - false
        return [sum(self.weights[c] for c in part) for part in (false - self.false, repaired)]

    def change(self, variable):
        broken, repaired = self.effect(variable)
        return broken - repaired

    def breaks(self, variable):
        return self.effect(variable)[0]

    def stale(self, score):
        """The score from a table in which a flip renews only its own variable's entry."""
        return lambda v: self.remembered.setdefault(v, score(v))

    def best(self, variables, score):
        scores = [score(variable) for variable in variables]
        least = min(scores)
        return [v for v, own in zip(variables, scores, strict=True) if own == least]

    def pick(self, variables, score):
        return self.ties(self.chance, self.best(variables, score))

    def variables_of(self, clause):
        return [abs(literal) for literal in self.clauses[clause]]

    def false_clause(self):
        return self.variables_of(self.chance.choice(sorted(self.false)))

    def involved(self):
        return sorted({v for clause in self.false for v in self.variables_of(clause)})

    def tosses(self, share):
        if self.bug == "reversed coin":
            return self.chance.random() > share
        if self.style.get("rolls_a_die"):
            return share > 0 and self.chance.randint(0, 100) <= 100 * share
        return self.bug != "no coin" and self.chance.random() < share

    def note(self, is_right):
        if not is_right and self.first_wrong is None:
            self.first_wrong = len(self.lines)

    def flip(self, variable, is_right=True):
        self.note(is_right)
        self.value[variable] ^= True
        self.remembered.pop(variable, None)
        for clause in self.holding[variable]:
            (self.false.discard if self.is_true(clause) else self.false.add)(clause)
        self.lines.append(str(variable))

    def bump(self, clauses, amount, is_right=True):
        self.note(is_right)
        for clause in clauses:
            self.weights[clause] += amount() if callable(amount) else amount
        shown = range(len(self.clauses)) if self.style.get("prints_all_weights") else clauses
        self.lines.append("w " + " ".join(f"{c + 1}={self.weights[c]:g}" for c in shown))


class Gsat(Student):
    def step(self):
        if self.tosses(self.style.get("walk", 0)):
            among = self.involved() if self.style.get("walks_by_variable") else self.false_clause()
            return self.flip(self.chance.choice(among))
        score = {"stale score": self.stale(self.change), "breaks only": self.breaks}
        among = {"false clauses only": self.involved(), "last one missed": self.variables[:-1]}
        variable = self.pick(among.get(self.bug, self.variables), score.get(self.bug, self.change))
        if self.bug == "never uphill" and self.change(variable) >= 0:
            self.note(False)
            return self.lines.append("0")
        return self.flip(
            variable, not self.bug or variable in self.best(self.variables, self.change)
        )

    def end_try(self):
        if self.style.get("weights"):
            self.bump(sorted(self.false), 1)


class TextbookWalkSat(Student):
    def step(self):
        noise, clause = self.style["noise"], self.false_clause()
        if self.bug == "any clause":
            clause = self.variables_of(self.chance.randrange(len(self.clauses)))
        if self.takes_at_once(clause) or not self.tosses(noise):
            score = {"stale score": self.stale(self.score), "highest": lambda v: -self.score(v)}
            variable = self.pick(clause, score.get(self.bug, self.score))
        else:
            variable = self.chance.choice(self.variables if self.bug == "any variable" else clause)
        self.flip(variable, not self.bug or self.is_explained(variable, noise))

    def score(self, variable):
        return self.breaks(variable) if self.bug == "breaks only" else self.change(variable)

    def takes_at_once(self, clause):
        return False

    def is_explained(self, variable, noise):
        clauses = map(self.variables_of, self.false)
        return any(variable in (c if noise else self.best(c, self.change)) for c in clauses)


class WalkSat(TextbookWalkSat):
    def score(self, variable):
        return self.breaks(variable)

    def takes_at_once(self, clause):
        return self.bug != "coin first" and not min(map(self.breaks, clause))

    def is_explained(self, variable, noise):
        return any(
            variable in (c if noise and min(map(self.breaks, c)) else self.best(c, self.breaks))
            for c in map(self.variables_of, self.false)
        )


class Weight(Student):
    def step(self):
        score = self.stale(self.change) if self.bug == "stale score" else self.change
        variable, false = self.pick(self.variables, score), sorted(self.false)
        least = min(map(self.change, self.variables))
        if score(variable) < 0 or (self.bug == "sideways" and score(variable) == 0):
            return self.flip(variable, self.change(variable) == least < 0)
        increment = self.style.get("increment", "one")
        amount = {"two": 2, "random": lambda: self.chance.uniform(0.5, 1.5)}.get(increment, 1)
        if increment == "enough":
            amount = 1 + min(
                self.change(v) // len(self.false.intersection(self.holding[v]))
                for v in self.involved()
            )
        if increment == "single" or self.bug == "one clause":
            false = [self.chance.choice(false)]
        is_right = least >= 0 and (self.bug != "one clause" or len(self.false) == 1)
        return self.bump(false, amount, is_right)

    def end_try(self):
        if self.style.get("clears") and set(self.weights) != {1}:
            heavy = [number for number, weight in enumerate(self.weights, 1) if weight != 1]
            self.weights = [1] * len(self.clauses)
            if self.style["clears"] == "aloud":
                self.lines.append("w " + " ".join(f"{number}=1" for number in heavy))


SOLVERS = {"gsat": Gsat, "walksat": WalkSat, "textbook-walksat": TextbookWalkSat, "weight": Weight}


def student(label, formula, seed=1, **style):
    """The solver for a rule such as "walksat:noise=0.2"."""
    name, _, settings = label.partition(":")
    pairs = dict(pair.split("=") for pair in settings.split(",") if pair)
    values = {key: float(text) if text[0].isdigit() else text for key, text in pairs.items()}
    return SOLVERS[name](formula, seed, **values, **style)
