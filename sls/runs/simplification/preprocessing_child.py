"""The child process of `preprocessing.py`. It imports nothing of ours, and so starts at once.

Clauses come on standard input and leave on standard output, as 32-bit literals, each ended by 0.
The first to come is none: it lists the variables that must stay.
"""

import sys
from array import array
from itertools import takewhile

from pysat.process import Processor

ROUNDS = 3


def main() -> None:
    clause: list[int] = []
    numbers = iter(array("i", sys.stdin.buffer.read()))
    frozen = list(takewhile(bool, numbers))
    with Processor() as processor:
        for literal in numbers:
            if literal:
                clause.append(literal)
            else:
                processor.add_clause(clause)
                clause = []
        result = processor.process(rounds=ROUNDS, freeze=frozen)
    clauses = result.clauses if result.status else [[]]
    array("i", (literal for each in clauses for literal in (*each, 0))).tofile(sys.stdout.buffer)


if __name__ == "__main__":
    main()
