"""The child process of `preprocessing.py`. It imports nothing of ours, and so starts at once.

Clauses come on standard input and leave on standard output, as 32-bit literals, each ended by 0.
"""

import sys
from array import array

from pysat.process import Processor

ROUNDS = 3


def main() -> None:
    clause: list[int] = []
    with Processor() as processor:
        for literal in array("i", sys.stdin.buffer.read()):
            if literal:
                clause.append(literal)
            else:
                processor.add_clause(clause)
                clause = []
        result = processor.process(rounds=ROUNDS)
    clauses = result.clauses if result.status else [[]]
    array("i", (literal for each in clauses for literal in (*each, 0))).tofile(sys.stdout.buffer)


if __name__ == "__main__":
    main()
