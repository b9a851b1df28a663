import json
import random
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sls
from sls.model import limits
from sls.model.labels import clause_name, clause_text, literal_name, variable_name
from tests import notations

BASE = [[1, -2], [2, 3], [-1, -3]]
NAMES = ["rain", "cold", "p", "a", "e", "h", "x", "notes", "order", "größe", "pit[1,2]", "on-top"]
SPELLINGS = [  # or, and, not
    (" | ", " & ", "~"),
    ("||", "&&", "!"),
    (" ∨ ", "\n∧ ", "¬"),
    (" or ", " and ", "not "),
    (" OR ", " AND\n", "NOT "),
    (" \\/ ", " /\\ ", "-"),
    (" + ", "", "~"),
    (" \\lor ", " \\land ", "\\neg "),
    (" v ", " & ", "~"),
    (" | ", "\n", "-"),
]


def rows(clauses, between, end="", word=str):
    return "".join(between.join(map(word, clause)) + end + "\n" for clause in clauses)


def by_name(negation):
    return lambda literal: negation * (literal < 0) + NAMES[abs(literal) - 1]


def infix(clauses, either, both, negation):
    return both.join(f"({either.join(map(by_name(negation), clause))})" for clause in clauses)


def numbered_texts(clauses):
    header, width = f"p cnf {len(NAMES)} {len(clauses)}\n", max(map(len, clauses))
    padded = [[*clause, *[""] * (width - len(clause))] for clause in clauses]
    return [
        header + rows(clauses, " ", " 0"),
        header + rows(clauses, "\n", " 0"),
        "Encoder 5.2\n" + header + rows(clauses, " ", " 0 c a remark 1 2"),
        header + rows(clauses, " ", " % a remark"),
        rows(clauses, " ", " 0"),
        rows(clauses, "\t"),
        rows(clauses, " ", word=lambda x: f"{'-' * (x < 0)}x{abs(x)}"),
        json.dumps(clauses, indent=1),
        json.dumps({"variables": len(NAMES), "clauses": clauses}),
        f"cnf = {[tuple(clause) for clause in clauses]}  # ours",
        rows(clauses, ","),
        rows(padded, ";", word=lambda cell: f'"{cell}"'),
        "sep=|\n" + rows(padded, "|"),
    ]


def named_texts(clauses):
    names = [list(map(by_name("-"), clause)) for clause in clauses]
    return [
        rows(clauses, " ", word=by_name("-")),
        rows(clauses, " ", " # a remark", by_name("~")),
        json.dumps(names),
        rows(names, ",", word=lambda cell: f'"{cell}"'),
        *(infix(clauses, *spelling) for spelling in SPELLINGS),
    ]


literals = st.integers(-len(NAMES), len(NAMES)).filter(bool)
clause_lists = st.lists(st.lists(literals, min_size=1, max_size=5), min_size=1, max_size=8)


@pytest.mark.parametrize("case", notations.FORMULAS, ids=str)
def test_files_as_courses_and_encoders_write_them(case, flipscope):
    code, output, errors = flipscope("info", case.path)
    if formula := case.read(lambda notation: sls.read(case.path, notation=notation)):
        assert f"Read as: {formula.notation}\n" in output
    else:
        assert code == 1
        assert case.refusal in errors.removeprefix(case.name)


@pytest.mark.parametrize("case", notations.PASTED, ids=str)
def test_the_same_without_a_suffix(case):
    formula = case.read(lambda notation: sls.parse(case.text, notation=notation))
    assert formula or case.refusal


@pytest.mark.slow
@settings(max_examples=50)
@given(clause_lists)
def test_every_notation_reads_back_at_once_if_it_begins_with_a_negation(clauses):
    clauses[0][0] = -abs(clauses[0][0])  # so the first line holds no counts, and is no title
    for text in numbered_texts(clauses):
        assert sls.parse(text).clauses == clauses, text
    expected = [list(map(by_name("¬"), clause)) for clause in clauses]
    for text in named_texts(clauses):
        formula = sls.parse(text)
        assert [[literal_name(x, formula) for x in c] for c in formula.clauses] == expected, text
        first_seen = dict.fromkeys(abs(x) for clause in formula.clauses for x in clause)
        assert list(first_seen) == list(range(1, formula.variables + 1))


@pytest.mark.slow
@settings(max_examples=30)
@given(clause_lists, st.integers(0, 2**32))
def test_a_mutated_text_gives_a_formula_or_an_input_error(clauses, seed):
    chance = random.Random(seed)
    pieces = [
        *"()[]{}\"',;:=|&~-+^\\#%\n\t 0c1vp.²é\0\f",
        "\nc ",
        " v ",
        "9" * 30,
        "p cnf ",
        "sep=",
    ]
    for text in 3 * [*numbered_texts(clauses), *named_texts(clauses)]:
        for _ in range(chance.randint(1, 4)):
            place, lost = chance.randint(0, len(text)), chance.choice([0, 0, 1, 3, 1000])
            text = text[:place] + chance.choice([*pieces, ""]) + text[place + lost :]
        with suppress(sls.InputError):
            assert sls.parse(text).notation


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("p cnf 3 2\n1 2\n2 3", [[1, 2], [2, 3]]),
        ("p cnf 3 1\n1 2\n3", [[1, 2, 3]]),
        ("p cnf 2 1\n1 2 0\n% the end\n0\n", [[1, 2]]),
        ("%\n% title\n%\np cnf 2 1\n1 2 0 // remark", [[1, 2]]),
        ("created by hand\n1 -2 0", [[1, -2]]),
        ("p q\n-p r", [[1, 2], [-1, 3]]),
        ("a b\nc -a\n-b -c", [[1, 2], [3, -1], [-2, -3]]),
        ("a b\nc d", [[1, 2], [3, 4]]),
        ("c my first formula\nc\nrain -wet", [[1, -2]]),
        ("c my first formula\nc | ~d", [[1, -2]]),
        ("u v w\n-v", [[1, 2, 3], [-2]]),
        ("x3 -rain 0\nx1 0", [[3, -2], [1]]),
        ("φ = (x₁ ∨ ¬x₂) ∧ (x₂ ∨ x₃) ∧ (¬x₁ ∨ ¬x₃).", BASE),
        ("(A v ~B) ^ (B v C) ^ (~A v ~C)", BASE),
        ("(a + b')(b + c)(a' + c')", BASE),
        ("(1 | -2) & (2 | 3) & (-1 | -3)", BASE),
        ("((a or not(b)) and\n ((b or c) and (not a or not not not c)))", BASE),
        ("{{a, ¬b}, {b, c}, {¬a, ¬c}}", BASE),
        ("[1, -2]\n[2, 3]\n[-1, -3]", BASE),
        ("[[1, -2, 0], [2, 3, 0], [-1, -3, 0],]", BASE),
        ("rain, not wet\nwet, sun\n-rain, -sun", BASE),
        ("My formula,,\nfirst,second,\n1,-2,\n,,\n2,3,0\n-1.0,-3.0,", BASE),
        ("clause;a;b\n1;1;-2\n2;2;3\n3;-1;-3", BASE),
        ('"1,200",-3\n4', [[1200, -3], [4]]),
        ("a\tb\n1\t-2\n2\t3\n-1\t-3", BASE),
        ("1.0,-2.0\n2.00E+00,３\n-1,-3", BASE),
        ("```text\nx1 -x2\nx2 x3\n-x1 -x3\n```", BASE),
        ("[[1], []]", [[1], []]),
        ("c V ~a\na V b\n~c V ~b", BASE),
        ("c clauses - one per line\nrain -wet", [[1, -2]]),
        ("(x_{1} \\lor \\neg x_2) \\land (x₂ \\lor x3) \\land (\\neg x_1 \\lor \\neg x_{3})", BASE),
        ("\\[\\varphi = (p_1 \\lor \\bar{p}_2) \\, \\land \\overline{p_{1}}\\]", [[1, -2], [-1]]),
        ("pit[1,2] b\n-pit[1, 2]", [[1, 2], [-1]]),
        ("rain,NOT(wet)\nwet,sun\n~(rain),Not(sun)", BASE),
        ("And(Or(a, Not(b)),\n    Or(b, c), Or(Not(a), Not(c)))", BASE),
        ("Or(a, Not(b))\nOr(b, c)\nOr(Not(a), Not(c))", BASE),
        ("{p ∨ ¬q, q ∨ r, ¬p ∨ ¬r}", BASE),
        ("- p ∨ ¬q\n- q ∨ r\n- ¬p ∨ ¬r", BASE),
        ("* p -q\n* q r\n* -p -r", BASE),
        ("1. p ∨ ¬q\n2. q ∨ r\n3. ¬p ∨ ¬r", BASE),
        ("1) 1 -2\n2) 2 3\n3) -1 -3", BASE),
        ("C1 = (p | ~q)\nC2 = (q | r)\nC3 = (~p | ~r)", BASE),
        ("Clause #,Lit 1,Lit 2\n1,1,-2\n2,2,3\n3,-1,-3", BASE),
        ("Nr;a;b\n1;1;-2\n2;2;3\n3;-1;-3", BASE),
        ("clause_id,L1,L2,\nC1,rain,-wet,\nC2,wet,sun,\nC3,-rain,-sun,", BASE),
        ("Literal 1\tLiteral 2\nrain\t-wet\nwet\tsun\n-rain\t-sun", BASE),
        ("{a | ~b}\n{b | c}\n{~a | ~c}", BASE),
        ("$a \\lor \\neg b$ \\\\\n$b$", [[1, -2], [2]]),
        ("Clause\tLit 1\tLit 2\n1\train\t-wet\n2\twet\t", [[1, -2], [2]]),
        ("cafe\u0301 tea\n-caf\u00e9", [[1, 2], [-1]]),
        ("L1,L2\n-L1,L3", [[1, 2], [-1, 3]]),
    ],
)
def test_what_decides_between_readings(text, clauses):
    assert sls.parse(text).clauses == clauses


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("1 1 2 0\n1 -1 0\n1 -2 0", "MaxSAT"),
        ("1 2\n-1\n-2 0", "one clause a line, 3"),
        ("Encoder\np cnf 1 1\n1 0", "Encoder"),
        ("first,second\n1,2", "titles"),
        ("p_1 q\n-p1", '"p_1" and "p1" were read as one'),
    ],
)
def test_a_doubt_is_a_warning(text, warning):
    assert warning in " ".join(sls.parse(text).warnings)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 0\n-1\n-2", "line 2: .*as DIMACS, there are 2 .* one clause a line, 3"),
        ("p cnf 3 7\n1 2\n-1\n-2 0", "line 2: .*as DIMACS.*one clause a line"),
        ("p cnf 3 1\n1 2 c 0", 'line 2: expected a literal but found "c"'),
        ("rain wet\nc sun", "line 2.*a comment, or a clause"),
        ("u v w\n-u -w", 'column 3: "v" may mean "or", or be a variable'),
        ("(a | b) ^ (c | d)", 'column 9: .*"and" or exclusive or'),
        ("a b\na-b", "one name or several literals"),
        ("(AvB) & (~AvC)", "one name or several literals"),
        ("c (a+b)\n(a'+b)", "line 1.*a comment, or a clause"),
        ("- p q\n- r", "a bullet"),
        ("x1,x2,x3\n1,-1,0\n-1,1,1", "a matrix"),
        ("SAT\n1 -2 3 0", "a solver's answer"),
        ("UNSAT", "a solver's answer"),
        ("p dnf 2 1\n1 2 0", "DNF"),
        ("[1, -2]", "a clause or a formula"),
        ("a & (b | c", "column 5: this bracket is never closed"),
        ("a | b c", "column 7: expected an operator"),
        ("3 rain -wet", "expected a literal"),
        ("a True", '"True"'),
        ("[[__import__('os').getpid()]]", "no list in it"),
        ("[[1.5, 2]]", '"1.5"'),
        ("#REF!,2\n1,2", "#REF!"),
        ("1,2\n3,inf", 'line 2.*"inf" is out of place'),
        ("1,0,2", '"0"'),
        ("p pwcnf 1 1 2 1\n1 1 1 0", "MaxSAT"),
        ('{"hard": [[1]], "soft": [[2]]}', "MaxSAT"),
        ("weight,a,b\n3,1,2", "MaxSAT"),
        ("p cnf 2 1\n1 2 0\na 1 0", "incremental"),
        ("p knf 3 1\nk 2 1 2 3 0", "cardinality"),
        ("p cnf 3 1\n1 2 3 >= 2", "cardinality"),
        ("* #variable= 2\n+1 x1 +1 x2 >= 1;", "cardinality"),
        ("; benchmark\n(declare-fun a () Bool)", "SMT"),
        ("x1 2 -3 0", "XOR"),
        pytest.param("(" * 10**6 + "a | b", f"limit of {limits.NESTING:,} levels", id="deep"),
        pytest.param("[" * 10**6, "no list in it", id="deep lists"),
        pytest.param("a" * 10**6 + " b", f"limit of {limits.NAME_LENGTH} char", id="long name"),
        pytest.param("a," + "b" * 10**6, "limit", id="long cell"),
        pytest.param("x" + "9" * 100, "limit of 2,000,000 variables", id="large number"),
    ],
)
def test_a_refusal_says_where_and_why(text, message):
    with pytest.raises(sls.InputError, match=message):
        sls.parse(text)


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        (["1 rain", "3 variables", "3 sun"], {1: "rain", 3: "sun"}),
        (["1 Root", "2$ _r_1", "3 Nodes"], {1: "Root", 2: "_r_1", 3: "Nodes"}),
        (["variable 1 is rain", "Variable 2 to 3 are the first row"], {1: "rain"}),
        (["1: at least one colour", "2: not both", "3: not both"], {}),
        (["1 k!0"], {1: "k!0"}),
        (["3 pigeons", "seed 2", "1 -2 0", "1 1 --> 0", "1996 was the year"], {}),
        (["1 pigeon in each hole", "2 clauses"], {}),
        (["main::n!0#1 1 TRUE -3"], {1: "main::n!0#1[0]", 3: "not main::n!0#1[2]"}),
    ],
)
def test_names_are_told_from_remarks(comments, names):
    assert sls.Formula(BASE, comments=comments).meanings == names


def test_one_stray_byte_garbles_no_other_name():
    content = "c 1 größe\nc 2 caf?\np cnf 2 1\n1 2 0".encode().replace(b"?", b"\xe9")
    assert sls.parse(content).meanings == {1: "größe", 2: "café"}


def test_names_are_shown_and_survive_saving(tmp_path, flipscope):
    formula = sls.Formula(BASE, comments=["var 1 rain", "var 2 it is\x1bwet"])
    assert variable_name(formula, 1) == "x1 (rain)"
    assert clause_text([1, -2, -3], formula=formula) == "rain ∨ ¬(it is wet) ∨ ¬x3"
    assert (clause_name(formula, 3), clause_name(formula, 4)) == (
        "clause 3 (¬rain ∨ ¬x3)",
        "clause 4",
    )
    (tmp_path / "f.txt").write_text("rain\n-wet")
    output = flipscope("solve", tmp_path / "f.txt", "--save", tmp_path / "f.flips")[1]
    assert "c true: rain\n" in output
    run = sls.Run(sls.load(tmp_path / "f.flips").formula, "walksat", start=[1, 2])
    run.step()
    assert re.search(r"clause 2 \(¬wet\).*x2 \(wet\)", run.at(1).explanation)
