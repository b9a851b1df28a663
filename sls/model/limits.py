"""How much Flipscope accepts. `docs/formats.md` lists these for users."""

from sls.model.errors import InputError

MEGABYTE = 2**20

FILE_BYTES = 256 * MEGABYTE  # of any input, before and after decompression
VARIABLES = 2_000_000
CLAUSES = 10_000_000
LITERALS = 40_000_000
CLAUSE_LENGTH = 1_000_000
COMMENT_LINES = 3_000_000
TYPED_BYTES = 16 * MEGABYTE  # of a formula in any notation but DIMACS
NAME_LENGTH = 200
NESTING = 100_000
ARCHIVE_FILES = 20_000
ADDED_CLAUSES = 2_000_000
STEPS = 10**15
SEED = 2**63 - 1
COST = 2**63 - 1  # of one clause, and of all together
RUN_BYTES = 2048 * MEGABYTE  # the default budget for a run's trace and added clauses
VISITOR_BYTES = 512 * MEGABYTE  # the same budget, for a run in the page
BATCH_RUNS = 1_000_000
MAPPED_VARIABLES = 22  # for a map of every cell
MAPPED_ALGORITHMS = 4
MAPPED_RUNS = 200


def check(count: int, limit: int, things: str, where: str) -> None:
    """Refuse a count above its limit, naming both."""
    if count > limit:
        raise InputError(f"{where}: {count:,} {things} is past the limit of {limit:,}.")
