"""What a diagnosis has found in the user's own terms, in words and for JSON."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from sls.diagnosis.blame import Blame
from sls.diagnosis.conflict import Conflict
from sls.diagnosis.ladder import LONG_RUN
from sls.diagnosis.left_out import LeftOut
from sls.model import limits
from sls.model.labels import clause_text
from sls.model.wording import counted, listed, quoted, shortened

INDEX = re.compile(r"[^\W\d_]+ \d+\b|[^\W_]+")  # "day 5", "day5" or "Monday"
NO_CURE = "Leaving a family out changes the problem, so this is no cure."


class Line(NamedTuple):
    """Some members of a conflict: those of one family, or one clause."""

    heading: str
    names: list[str]


class Constraints(NamedTuple):
    blame: Blame
    conflict_search: Conflict | None  # if the formula is proved to have no solution
    left_out: LeftOut | None  # if it has groups, and the run mostly fails

    @property
    def conflict(self) -> list[str] | None:
        """Constraints that cannot all hold."""
        search = self.conflict_search
        return search.names(search.members) if search and search.members is not None else None

    @property
    def give_up(self) -> list[str] | None:
        """Constraints without which the formula has a solution."""
        search = self.conflict_search
        return search.names(search.to_give_up) if search and search.to_give_up else None

    @property
    def culprits(self) -> list[str]:
        """Families without which the unchanged run succeeds."""
        return self.left_out.culprits if self.left_out else []

    @property
    def softenings(self) -> list[dict[str, int]]:
        """Costs for `Formula.softened`, each of which is proved to leave a solution.

        To break what was hard costs more than all the soft clauses together, if that can be held.
        """
        search = self.conflict_search
        if not (search and search.formula.grouping and search.to_give_up and search.is_finished):
            return []
        choices = [[name] for name in search.enough_families]
        choices = choices or [search.families_of(search.to_give_up)]
        if len(names := search.names(search.to_give_up)) == 1 and names not in choices:
            choices.append(names)
        total, groups = search.formula.objective.total, len(search.formula.grouping.names)
        cost = min(total + 1, (limits.COST - total) // groups)
        return [dict.fromkeys(names, cost) for names in choices]

    def summary(self) -> dict[str, Any]:
        search, left_out = self.conflict_search, self.left_out
        experiments = left_out.experiments if left_out else {}
        return {
            "conflict": self.conflict,
            "conflict_is_minimal": bool(search and search.is_minimal),
            "give_up": self.give_up,
            "give_up_is_fewest": bool(search and search.is_fewest),
            "softenings": self.softenings,
            "culprits": self.culprits,
            "left_out": [
                {"family": name, "solved": each.solved, "trials": len(each.trials)}
                for name, each in experiments.items()
            ],
            "not_tried": left_out.not_tried if left_out else [],
            "false_families": self.blame.family_shares,
            "false_constraints": [each._asdict() for each in self.blame.worst_constraints()],
        }

    @property
    def conflict_sentence(self) -> str:
        search = self.conflict_search
        if not search or search.members is None:
            return "No conflict was found in the time." if search and search.is_finished else ""
        if not search.members:
            return "The clauses that belong to no constraint contradict each other."
        count = len(search.members)
        these = f"These {counted(count, self._noun)} cannot {'both' if count == 2 else 'all'} hold."
        if count == 1:
            return f"This {self._noun} cannot hold."
        shared = self._shared_indices(search)
        return these + f" All are about {listed(shared)}." * bool(shared)

    @property
    def conflict_lines(self) -> list[Line]:
        search = self.conflict_search
        if not search or not search.members:
            return []
        formula, members = search.formula, set(search.members)
        if not formula.grouping:
            texts = ((c, clause_text(formula.table.clause(c), 6, formula)) for c in search.members)
            return [Line(f"clause {clause:,}", [text]) for clause, text in texts]
        if formula.has_sentences:
            return [Line(f"sentence {g + 1:,}", search.names([g])) for g in sorted(members)]
        families = {
            name: [g for g in own if g in members] for name, own in formula.families.items()
        }
        return [Line(name, search.names(own)) for name, own in families.items() if own]

    @property
    def give_up_sentence(self) -> str:
        search = self.conflict_search
        if not search or not search.to_give_up:
            is_late = search and search.members and search.is_finished
            return "Time ran out before it was found what to give up." if is_late else ""
        names = search.labels(search.to_give_up)
        if len(names) > 1:
            how = "no fewer will do" if search.is_fewest else "the fewest found in the time"
            count = counted(len(names), self._noun)
            return f"Give up {count} and there is a solution ({how}): {listed(names, 8)}."
        others = search.labels(search.alternatives[1:])
        sentence = f"Give up {names[0]}, and there is a solution."
        if others and len(others) + 1 == len(search.members or []):
            return f"{sentence} Any other one of them would do too."
        return sentence + f" Giving up {listed(others, word='or')} would do too." * bool(others)

    @property
    def conflict_method(self) -> str:
        search = self.conflict_search
        if not search or not search.members:
            return ""
        is_hard, grouping = ~search.formula.objective.is_soft, search.formula.grouping
        is_mixed = grouping and (grouping.of_clause[is_hard][1:] < 0).any()
        minimal = "Without any one of them the rest can hold, but there may be other conflicts."
        unfinished = "Time ran out, so some of them may not be needed."
        parts = "Proved by a complete solver.", minimal if search.is_minimal else unfinished
        return " ".join([*parts, *["Clauses of no constraint always hold."] * bool(is_mixed)])

    @property
    def culprit_sentence(self) -> str:
        return " ".join(self._culprit_sentences(self.left_out)) if self.left_out else ""

    def _culprit_sentences(self, left_out: LeftOut) -> Iterator[str]:
        def either(names: list[str]) -> str:
            return listed([*map(quoted, names)], 6, "or")

        if left_out.culprits:
            yield f"The same run succeeds without {either(left_out.culprits)}."
        if left_out.helping and left_out.is_finished:
            yield f"Without {either(left_out.helping)}, it succeeds with some seeds only."
        if left_out.is_finished and left_out.not_tried:
            yield f"There was no time to try it without {either(left_out.not_tried)}."
        elif left_out.is_finished and not (left_out.culprits or left_out.helping):
            yield "The run fails whichever one family is left out."
        if left_out.is_finished and not left_out.culprits and left_out.steps < LONG_RUN:
            yield f"It has only {counted(left_out.steps, 'step')}, and a longer run may tell more."

    @property
    def _noun(self) -> str:
        return "constraint" if self.blame.run.formula.grouping else "clause"

    def _shared_indices(self, search: Conflict) -> list[str]:
        """What all the members' names have, and most other names lack."""
        if not (names := search.formula.grouping.names):
            return []
        lines = self.conflict_lines
        indices = [INDEX.findall(name) for line in lines for name in line.names]
        in_families = {index for line in lines for index in INDEX.findall(line.heading)}
        shared = set(indices[0]).intersection(*indices) - in_families
        counts = Counter(index for name in names for index in shared if index in name)
        telling = [each for each in dict.fromkeys(indices[0]) if each in shared]
        return [shortened(e) for e in telling if 2 * counts[e] < len(names) and not e.isdigit()]
