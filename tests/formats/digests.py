"""A fingerprint of a run's state at each step, to compare one release with another."""

import json
import zlib


def digest(snapshot):
    state = [snapshot.assignment, snapshot.unsat, snapshot.overlap, snapshot.added_clauses]
    state += [snapshot.weights.tolist(), snapshot.change.tolist()]
    state += [[e.kind, e.variable, e.clauses, e.parents] for e in snapshot.taken.events]
    return f"{zlib.crc32(json.dumps(state).encode()):08x}"


def digests(run):
    return [digest(run.at(step)) for step in range(run.steps + 1)]
