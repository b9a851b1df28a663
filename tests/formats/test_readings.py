"""Text without a header is read as the formula that was written, or the doubt is named."""

import csv
import json
import random
import re

import numpy as np
import pandas
import pytest

import sls
from sls.formats.notations import NOTATIONS, Ambiguous
from sls.model.labels import literal_name

BASE = [[1, -2], [2, 3], [-1, -3]]
NAMES = {
    "numbers": [str(number) for number in range(1, 9)],
    "x": [f"x{number}" for number in range(1, 9)],
    "words": ["rain", "wet", "sun", "hail", "fog", "dry", "warm", "snow"],
    "letters": list("ABDEFGHK"),
}
TITLES = ["", "Weather rules", "Homework 3 (due Monday)", "Formula:", "# notes", "~ weather rules"]
TITLES += ["c a small formula", "=== Exercise 2 ===", "; made by hand"]


def each_line(between, negation="-", before=lambda number, clause: "", after=""):
    def write(clauses, names):
        return "\n".join(
            before(number, clause)
            + between.join(negation * (x < 0) + names[abs(x) - 1] for x in clause)
            + after
            for number, clause in enumerate(clauses, 1)
        )

    return write


def on_one_line(between, joining, negation, around="{}"):
    return lambda clauses, names: around.format(
        each_line(between, negation)(clauses, names).replace("\n", joining)
    )


def with_function(clauses, names):
    return re.sub(r"~(\w+)", r"neg(\1)", STYLES["expression"](clauses, names))


STYLES = {
    "lines": each_line(" "),
    "tildes": each_line(" ", "~"),
    "zeros": each_line(" ", after=" 0"),
    "table": each_line(","),
    "disjunctions": each_line(" | ", "~"),
    "expression": on_one_line(" | ", ") & (", "~", "({})"),
    "function": with_function,
    "lists": on_one_line(", ", "], [", "-", "[[{}]]"),
    "lengths": each_line(" ", before=lambda _, clause: f"{len(clause)} "),
    "numbered": each_line(" ", before=lambda number, _: f"{number} "),
    "labels": each_line(" ", before=lambda number, _: f"C{number}: "),
    "lone zero": lambda clauses, names: each_line(" ")(clauses, names) + "\n0",
}
COUNTS = ["", "{c}", "{v} {c}", "{c} {v}", "{v}\n{c}", "{v} {c} {k}", "{v},{c}"]


def random_clauses(chance):
    variables = chance.randint(3, 8)
    return [
        [v * chance.choice([-1, 1]) for v in chance.sample(range(1, variables + 1), k)]
        for k in [
            chance.randint(1, 3),
            *(chance.randint(2, 3) for _ in range(chance.randint(2, 7))),
        ]
    ]


def outcomes(text, notation=None):
    """The formula that is read, and those of the other readings that are named."""
    try:
        formula = sls.parse(text, notation=notation)
    except Ambiguous as doubt:
        return [each for choice in doubt.choices for each in outcomes(text, choice)]
    named = re.findall(r'the notation "([\w,-]+)"', " ".join(formula.warnings))
    return [formula, *(each for choice in named for each in outcomes(text, choice))]


def in_words(formula):
    return [[literal_name(x, formula) for x in clause] for clause in formula.clauses]


@pytest.mark.parametrize("style", STYLES)
def test_it_is_read_as_itself_or_the_doubt_is_named(style):
    chance = random.Random(style)
    for _ in range(120):
        clauses, kind = random_clauses(chance), chance.choice(list(NAMES))
        names = NAMES["words" if (kind, style) == ("numbers", "function") else kind]
        shown = NAMES["x"] if names is NAMES["numbers"] else names
        highest = max(abs(x) for clause in clauses for x in clause) + chance.choice([0, 0, 2])
        counts = chance.choice(COUNTS).format(v=highest, c=len(clauses), k=max(map(len, clauses)))
        text = "\n".join(
            filter(None, [chance.choice(TITLES), counts, STYLES[style](clauses, names)])
        )
        wanted = [["¬" * (x < 0) + shown[abs(x) - 1] for x in clause] for clause in clauses]
        try:
            assert wanted in map(in_words, outcomes(text)), text
        except sls.InputError as error:
            pytest.fail(f"{error}\n{text}")


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("3\n1 -2\n2 3\n-1 -3", {"lines": [[3], *BASE], "counts": BASE}),
        ("3 3\n1 -2 0\n2 3 0\n-1 -3 0", {"dimacs": [[3, 3, 1, -2], *BASE[1:]], "counts": BASE}),
        ("1 -2\n2 3\n-1 -3\n0", {"dimacs": [[1, -2, 2, 3, -1, -3]], "legend": BASE}),
        ("1 2 0\n-1\n-2", {"dimacs": [[1, 2], [-1, -2]], "lines": [[1, 2], [-1], [-2]]}),
        ("2 1 -2\n1 3", {"lines": [[2, 1, -2], [1, 3]], "lengths": [[1, -2], [3]]}),
        ("C1 a -b\nC2 b", {"lines": [[1, 2, -3], [4, 3]], "numbered": [[1, -2], [2]]}),
        ("1,-1\n1,1", {"table": [[1, -1], [1, 1]], "matrix": [[1, -2], [1, 2]]}),
        ("a b d\n\n-a b\n-d", {"lines": [[1, 2, 3], [-1, 2], [-3]], "variables": [[-1, 2], [-3]]}),
        ("Weather\nrain -wet", {"lines": [[1], [2, -3]], "titles": [[1, -2]]}),
        ("~ the rules\nrain ~wet", {"lines": [[-1, 2], [3, -4]], "comments": [[1, -2]]}),
        ("a b, c d", {"table": [[1, 2]], "commas": [[1, 2], [3, 4]], "lines": [[1, 2, 3, 4]]}),
        ("1 -2; 2 3", {"commas": BASE[:2], "lines": [[1, -2, 2, 3]]}),
        ("pos(a) neg(b)\npos(b)", {"negation": [[1, -2], [2]], "names": [[1, 2], [3]]}),
        ("rain wet\nc sun", {"comments": [[1, 2]], "lines": [[1, 2], [3, 4]]}),
        ("u v w\n-u -w", {"lines": [[1, 2, 3], [-1, -3]]}),
        ("- p q\n- r", {"bullets": [[1, 2], [3]], "lines": [[-1, 2], [-3]]}),
        ("(a | b) ^ ~a", {"expression": [[1, 2], [-1]], "xor": [[-2, 1]]}),
        ("1\n3 3\n1 -2\n2 3\n-1 -3", {"lines": [[1], [3, 3], *BASE], "count-lines": BASE}),
        ("[3, 3]\n[1, -2]\n[2, 3]\n[-1, -3]", {"lists": [[3, 3], *BASE], "counts": BASE}),
        ("size,a,b\n2,1,-2\n2,2,3", {"table": [[2, 1, -2], [2, 2, 3]], "lengths": BASE[:2]}),
        ("R1 R -b\nR2 b", {"lines": [[1, 2, -3], [4, 3]], "numbered": [[1, -2], [2]]}),
        ("[1 -2; 2 3]", {"lists": [[1, -2, 2, 3]], "commas": BASE[:2]}),
        ("a neg b\nb", {"negation": [[1, -2], [2]], "names": [[1, 2, 3], [3]]}),
        ("a -b\n-a\nend", {"lines": [[1, -2], [-1], [3]], "titles": [[1, -2], [-1]]}),
        ("KB:\na -b", {"titles": [[1, -2]]}),
        ("x1,x2,x3\n1,-1,0\n0,1,1", {"matrix": BASE[:2]}),
    ],
)
def test_a_refusal_offers_every_reading(text, readings):
    with pytest.raises(Ambiguous) as doubt:
        sls.parse(text)
    assert doubt.value.choices.keys() == readings.keys()
    for notation, clauses in readings.items():
        assert f'"{notation}"' in str(doubt.value)
        assert sls.parse(text, notation=notation).clauses == clauses


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("1 0\n-1 0", [[1], [-1]]),
        ("2 0\n5 0", [[2], [5]]),
        ("2\nC1 -C2\nC2", [[1, -2], [2]]),
        ("1 2 3\n-1 -2\n-2 -3\n-1 -3", [[1, 2, 3], [-1, -2], [-2, -3], [-1, -3]]),
        ("1 -2\n2 -3\n3 -1", [[1, -2], [2, -3], [3, -1]]),
        ("2 3\n1 -2\n-1 -3", [[2, 3], [1, -2], [-1, -3]]),
        ("~ rain wet\nrain ~ wet", [[-1, 2], [1, -2]]),
        ("sun roof,-radio\nradio,-sun roof", [[1, -2], [2, -1]]),
        ("node 1 red, -node 2 red", [[1, -2]]),
        ("n(1) | ~n(2)", [[1, -2]]),
        ("not-wet rain\n-rain", [[1, 2], [-2]]),
        ("4 variables, 3 clauses\n1 -2\n2 3\n-1 -3", BASE),
        ("clause,literal\n1,1\n1,-2\n2,2\n2,3\n3,-1\n3,-3", BASE),
        ('"V1","V2","V3"\n"A","-B",NA\n"B",NA,NA', [[1, -2], [2]]),
        ("a -b -- the first rule\nb", [[1, -2], [2]]),
        ("Homework 3\n1 -2\n2 3\n-1 -3", BASE),
        ("3 3\n(a | ~b) & (b | c) & (~a | ~c)", BASE),
        ("0: 1 -2\n1: 2 3\n2: -1 -3", BASE),
        ("['a | ~b', 'b | c', '~a | ~c']", BASE),
        ("[{'a': True, 'b': False}, {'b': True, 'c': True}, {'a': False, 'c': False}]", BASE),
        (json.dumps([[["a", True], ["b", False]], [["b", True]]]), [[1, -2], [2]]),
        ("[[at(1), not(at(2))], [at(2)]].", [[1, -2], [2]]),
        ("p cnf 3 3\n1; -2; 0\n2; 3; 0\n-1; -3; 0", BASE),
    ],
)
def test_a_clear_text_opens_at_once(text, clauses):
    assert sls.parse(text).clauses == clauses


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("3\n1 -2\n2 3", '"counts"'),
        ("4 3\n1 -2\n2 3", '"counts"'),
        ("3 9\n1 -2\n2 3", '"counts"'),
        ("weather rules\nrain -wet\nwet", '"titles"'),
        ("Weather\n1 -2\n2 3", '"Weather" was skipped'),
        ("a b d e\n-a b\n-d e", '"variables"'),
        ("rain not_wet\nwet -rain", '"negation"'),
        ("a b\nb d\nā d", "No literal is negated"),
        ("Rain wet\n-rain -wet", '"Rain" and "rain" are two'),
        ("1 -2\n2\n0\nThat is all.", "after the lone 0"),
    ],
)
def test_an_unlikely_reading_is_a_warning(text, warning):
    assert warning in " ".join(sls.parse(text).warnings)


@pytest.mark.parametrize(
    ("text", "notation", "message"),
    [
        ("1 -2", "columns", f"no notation .* {', '.join(NOTATIONS)}"),
        ("1 -2", "lines,table", "exclude each other"),
        ("1 -2\n3", "counts", 'not in the notation "counts"'),
        ("1 0 2", "lines", "a 0 stands inside"),
        ("0 1\n-0 -1", None, "Number the variables from 1"),
        ("a = b\n~a | b", None, 'found "="'),
        ("if rain then wet", None, '"then" may be a name, or an operator'),
        ('[["or", "a", "b"], ["or", "c"]]', None, "prefix"),
        ("(and (or a b) c)", None, "prefix"),
        ("2 2\n1 2\n-1 -2\n3 1\n1 -3", None, "several formulas"),
        ("[[a], [n(a)]].\n[[b]].", None, "several lists of clauses"),
        ("1 T\n2 F\n3 F", None, 'expected a literal but found "T"'),
        ("p ecnf 2 1\n1 2 0", None, "another format"),
        ("l1,l2,weight\n1,-2,1\n2,3,1", None, "MaxSAT"),
        ("clause,var,sign\n1,1,1\n1,2,-1", None, "one literal each"),
        ("WALKSAT v56\nseed = 1", None, "Walksat's output"),
        (repr(np.ones((2000, 3), int)), None, "leaves out clauses"),
        (str(pandas.DataFrame(np.ones((2000, 3), int))), None, "leaves out clauses"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_refusal_names_its_cause(text, notation, message):
    with pytest.raises(sls.InputError, match=message):
        sls.parse(text, notation=notation)


def saved_by_numpy(array, path, **options):
    np.savetxt(path, array, **options)
    return path.read_text()


@pytest.mark.parametrize("clauses", [BASE, [[1, -2, 3], [-1], [2, -3], [-12, 3, 4]]])
def test_what_numpy_and_pandas_really_print(clauses, tmp_path):
    frame = pandas.DataFrame(map(dict, map(enumerate, clauses)))
    filtered = frame.set_axis(range(7, 7 + 2 * len(frame), 2))
    whole, path = frame.fillna(0).to_numpy(int), tmp_path / "saved"
    texts = [
        show(array) for show in (str, repr) for array in (whole, whole.astype("int8"), whole * 1.0)
    ]
    texts += [repr([np.array(clause) for clause in clauses]), repr(list(map(list, whole)))]
    texts += [repr(np.array(clauses, object)), repr(frame.to_numpy())]
    texts += [saved_by_numpy(whole, path), saved_by_numpy(whole, path, fmt="%d")]
    texts += [saved_by_numpy(whole, path, delimiter=",", header="clauses")]
    texts += [str(frame), str(frame.astype("Int64")), frame.to_string(index=False)]
    texts += [frame.to_csv(sep=mark, index=index) for mark in ",;\t" for index in (True, False)]
    texts += [frame.to_csv(quoting=csv.QUOTE_ALL), "sep=;\n" + frame.to_csv(sep=";", decimal=",")]
    texts += [frame.to_csv(header=False), frame.add_prefix("lit").to_csv()]
    texts += [str(filtered), filtered.to_csv()]
    texts += [str(frame.add_prefix("lit")), frame.to_json(orient="values")]
    for text in texts:
        assert sls.parse(text).clauses == clauses, text


def test_zeros_that_fill_a_row_can_still_be_read_as_dimacs():
    read = [sls.parse("1 0 0\n-1 2 0", notation=each).clauses for each in (None, "lines", "dimacs")]
    assert read == [[[1], [-1, 2]], [[1], [-1, 2]], [[1], [], [-1, 2]]]


def test_every_command_takes_a_notation(tmp_path, flipscope):
    (path := tmp_path / "f.txt").write_text("3\n1 -2\n2 -3\n-3 -1\n")
    quick = {"compare": ["-a", "paws", "--runs", 2], "map": ["--runs", 2], "diagnose": []}
    for command, options in ({"info": [], "solve": ["--max-steps", 99]} | quick).items():
        code, _, errors = flipscope(command, path, *options)
        assert code == 1 and "first line" in errors and "--notation" in errors
        assert flipscope(command, path, *options, "--notation", "counts")[0] in (0, 10)
    assert flipscope("solve", path, "--max-steps", 99, "--notation", "lines")[0] == 0
    assert set(sls.compare(path, "paws", 2, notation="counts").status) == {"satisfiable"}
