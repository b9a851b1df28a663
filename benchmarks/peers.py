"""The programs that our algorithms are measured against. `docs/performance.md` names them."""

import argparse
import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import sls
from sls.formats import dimacs


@dataclass(frozen=True)
class Peer:
    program: Path

    title: ClassVar[str]
    algorithms: ClassVar[tuple[str, ...]]
    counts: ClassVar[str] = "flips"  # or "steps", which include those without a flip
    propagates_units: ClassVar[bool] = False

    def rate(self, file: Path, algorithm: str, limit: int, seed: int) -> float:
        """What it counts, for each second of CPU time spent searching."""
        raise NotImplementedError

    def lengths(self, file: Path, algorithm: str, limit: int, runs: int) -> list[float]:
        """What it counts, up to a solution or the limit, in each of some runs."""
        raise NotImplementedError

    def output(self, *arguments: object) -> str:
        command = [str(argument) for argument in (self.program, *arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=False).stdout

    def figure(self, pattern: str, *arguments: object) -> float:
        output = self.output(*arguments)
        match = re.search(pattern, output)
        if match is None:
            raise SystemExit(f"{self.title} did not print {pattern}:\n{output}")
        return float(match[1])


class Ubcsat(Peer):
    title, counts = "UBCSAT", "steps"
    algorithms = (
        "gsat",
        "gsat-tabu",
        "walksat",
        "novelty+",
        "adaptnovelty+",
        "saps",
        "paws",
        "ddfw",
        "sparrow",
    )

    def rate(self, file: Path, algorithm: str, limit: int, seed: int) -> float:
        options = f"-alg {algorithm} -cutoff {limit} -seed {seed} -r out null"
        return self.figure(r"FlipsPerSecond = ([\d.]+)", "-i", file, *options.split())

    def lengths(self, file: Path, algorithm: str, limit: int, runs: int) -> list[float]:
        options = f"-alg {algorithm} -cutoff {limit} -runs {runs} -seed 1 -r stats null"
        output = self.output("-i", file, *options.split(), "-r", "out", "stdout", "steps")
        return [float(steps) for steps in re.findall(r"^ *(\d+) *$", output, re.MULTILINE)]


class ProbSatProgram(Peer):
    title, algorithms = "probSAT", ("probsat",)

    def rate(self, file: Path, algorithm: str, limit: int, seed: int) -> float:
        pattern = r"flips/sec\s*:\s*([\d.]+)"
        return self.figure(pattern, "--runs", 1, "--maxflips", limit, file, seed)


class YalSat(Peer):
    title, propagates_units = "YalSAT", True
    algorithms: ClassVar[tuple[str, ...]] = ("probsat",)

    def rate(self, file: Path, algorithm: str, limit: int, seed: int) -> float:
        pattern = r"([\d.]+) thousand flips per second"
        return 1000 * self.figure(pattern, "-n", "-v", file, seed, limit)

    def lengths(self, file: Path, algorithm: str, limit: int, runs: int) -> list[float]:
        pattern = r"(\d+) flips, [\d.]+ thousand"
        return [self.figure(pattern, "-n", "-v", file, seed, limit) for seed in range(1, runs + 1)]


class TasSatProgram(YalSat):
    title, algorithms = "TaSSAT", ("tassat",)


class CcaNrProgram(Peer):
    """With two edits: a third argument limits the flips, and its clock starts after reading."""

    title, algorithms, propagates_units = "CCAnr", ("ccanr",), True

    def rate(self, file: Path, algorithm: str, limit: int, seed: int) -> float:
        output = self.output(file, seed, limit)
        steps, seconds = re.findall(r"\+ (\d+) steps.*\n.*solveTime = ([\d.]+)", output)[0]
        return int(steps) / float(seconds)

    def lengths(self, file: Path, algorithm: str, limit: int, runs: int) -> list[float]:
        pattern = r"tries \+ (\d+) steps"
        return [self.figure(pattern, file, seed, limit) for seed in range(1, runs + 1)]


class NuwlsProgram(Peer):
    """Edited to take a seed and a limit, and to print its steps and the seconds after reading."""

    title, counts = "NuWLS", "steps"
    algorithms: ClassVar[tuple[str, ...]] = ("nuwls",)

    def rate(self, file: Path, algorithm: str, limit: int, seed: int) -> float:
        output = self.output(file, seed, limit)
        steps, seconds = re.findall(r"(\d+) steps in ([\d.]+) seconds", output)[0]
        return int(steps) / float(seconds)


class SpbProgram(NuwlsProgram):
    title, algorithms = "SPB-MaxSAT", ("spb",)


PEERS = {
    "ubcsat": Ubcsat,
    "probsat": ProbSatProgram,
    "yalsat": YalSat,
    "tassat": TasSatProgram,
    "ccanr": CcaNrProgram,
    "nuwls": NuwlsProgram,
    "spb": SpbProgram,
}


def add_options(parser: argparse.ArgumentParser) -> None:
    for name, peer in PEERS.items():
        parser.add_argument(f"--{name}", type=Path, help=f"{peer.title}'s program")


def peers_of(algorithm: str, options: argparse.Namespace) -> list[Peer]:
    """Those that run an algorithm, of the programs named on the command line."""
    given = (peer(program) for name, peer in PEERS.items() if (program := getattr(options, name)))
    return [peer for peer in given if algorithm in peer.algorithms]


@contextmanager
def as_file(formula: sls.Formula) -> Iterator[Path]:
    """Without comments or SATLIB's closing lines, which some peers misread."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "formula.cnf")
        file.write_text(dimacs.write(sls.Formula(formula.clauses, costs=formula.costs)))
        yield file
