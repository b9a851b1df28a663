"""Names for constraints: from comments, group CNF and Python, and through every way of keeping."""

import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.card import CardEnc
from pysat.formula import CNF, CNFPlus, IDPool

import sls
from sls import Formula, InputError
from sls.formats import dimacs, saved_runs
from sls.generators import generate
from sls.model.labels import clause_name, variable_name
from sls.run import parse_run
from sls.runs.simplification import simplified
from tests.oracles import grouped_formulas, groups_by_clause, is_satisfiable, small_formulas


def groups_in(*lines):
    return sls.parse("\n".join(lines)).groups


def test_a_comment_names_the_clauses_that_follow_it():
    lines = "c a title", "p cnf 3 5", "1 0", "c rest", "2 0", "c cover", "-1 2", "3 0 3 0", "c rest"
    assert groups_in(*lines, "1 2 0", "c the end") == {"rest": [2, 5], "cover": [3, 4]}


def test_one_comment_above_all_the_clauses_is_a_title():
    assert groups_in("p cnf 2 2", "c my homework", "1 0", "2 0", "c the end") == {}


@pytest.mark.parametrize(
    "comment",
    [
        "var 2 rain",
        "1 -2 0",
        "-1 0 no longer needed",
        "{2} 1 0",
        "-----",
        "",
        "ind 1 2 0",
        "p cnf 9 9",
    ],
)
def test_some_comments_name_nothing(comment):
    remark = f"c {comment}"
    assert groups_in("p cnf 2 2", "1 0", remark, "2 0") == {}
    lines = "p cnf 2 3", "c first", "1 0", remark, "2 0", "c second", remark, "-1 0"
    assert groups_in(*lines) == {"first": [1, 2], "second": [3]}


def test_names_of_variables_between_the_clauses_are_no_groups():
    formula = sls.parse("p cnf 3 3\nc 1 rain\n1 0\nc 2 wet\n2 0\nc 3 sun\n3 0")
    assert (formula.groups, len(formula.meanings)) == ({}, 3)


def test_the_last_of_several_comments_is_the_name_without_its_decoration():
    lines = "p cnf 2 2", "c ROWS", "c === row 1: ===", "1 0", "c cell 5 0", "2 0"
    assert groups_in(*lines) == {"row 1": [1], "cell 5 0": [2]}


@pytest.mark.parametrize("header", ["p cnf 2 3\n", ""])
@pytest.mark.parametrize("end", [" 0\n", "\n", " 0\r\n\r\n", " 0 c a remark\n"])
def test_groups_do_not_depend_on_how_clauses_end(header, end):
    text = f"{header}c one\n1 2{end}-1 2{end}c two\n-2 1{end}"
    assert sls.parse(text).groups == {"one": [1, 2], "two": [3]}


def test_groups_are_right_across_the_blocks_of_a_long_file(monkeypatch):
    monkeypatch.setattr(dimacs, "BLOCK", 7)
    lines = [f"c g{n}\n" + "10 -200 3 0\n" * (n % 3) for n in range(30)]
    names = [f"g{n}" for n in range(30) for _ in range(n % 3)]
    assert groups_by_clause(sls.parse("p cnf 200 30\n" + "".join(lines))) == names


def test_no_public_file_gets_groups(instances):
    small = [path for path in instances.rglob("*.cnf") if path.stat().st_size < 10**6]
    assert small and [path.name for path in small if sls.read(path).groups] == []


def test_group_cnf():
    formula = sls.parse("c var 1 a\np gcnf 3 5 7\n{0} 1 2 0\n{7} -1 0\n {2} -2 3 0\n{2} 0\n{7}3 0")
    assert formula.clauses == [[1, 2], [-1], [-2, 3], [], [3]]
    assert formula.groups == {"group 2": [3, 4], "group 7": [2, 5]}
    assert (formula.variables, formula.meanings, formula.notation) == (3, {1: "a"}, "group CNF")


@pytest.mark.parametrize("line", ["1 2 0", "{} 1 0", "{-1} 1 0", "{a} 1 0", "{1} 1 0 2 0"])
def test_group_cnf_refuses_a_clause_without_a_group(line):
    with pytest.raises(InputError, match=r"line 3: .*group"):
        sls.parse(f"p gcnf 2 2 1\n{{1}} 1 0\n{line}\n")


def test_pysat_brings_its_names_and_its_variables():
    pool, cnf = IDPool(), CNF()
    shifts = [pool.id(("work", 3, day)) for day in range(4)]
    cnf.extend(CardEnc.atmost(shifts, 2, vpool=pool).clauses)
    helper = pool.top
    unused = pool.id("is  unused")
    formula = Formula(cnf, names=pool, groups=[("load", 3)] * len(cnf.clauses))
    assert (formula.clauses, formula.variables) == (cnf.clauses, unused)
    assert (formula.meanings[2], formula.meanings[unused]) == ("('work', 3, 1)", "is  unused")
    assert variable_name(formula, helper) == f"x{helper} (helper of ('load', 3))"
    assert list(formula.families) == ["load"]
    assert Formula(CNF(from_string="c var 1 rain\np cnf 1 1\n1 0")).meanings == {1: "rain"}


@pytest.mark.parametrize(
    ("clauses", "options", "cause"),
    [
        ([[1], [2]], {"groups": ["one"]}, "2 clauses, but groups for 1"),
        ([[1]], {"groups": "a"}, "one for each clause"),
        ([[1]], {"groups": [" "]}, "name is empty"),
        ([[1]], {"names": {"rain": 1}}, "names are by variable"),
        ([[1]], {"names": ["rain"]}, "names are by variable"),
        ([[1]], {"names": {2: "rain"}, "variables": 1}, "variable 2"),
        (CNFPlus(from_string="p cnf+ 2 1\n1 2 <= 1"), {}, "cardinality"),
    ],
)
def test_a_program_is_told_what_is_wrong(clauses, options, cause):
    with pytest.raises(InputError, match=cause):
        Formula(clauses, **options)


@pytest.mark.parametrize(
    ("names", "variables", "families"),
    [
        ("cover day5 night|cover day2 late|one_shift n1 d1", "", ["cover", "one_shift"]),
        ("cover_d1|cover_d2|max_load[3]|max_load[4]|c7|c8", "", ["cover", "max_load", "c"]),
        ("row 1 has 5|row 2 has 5|given r1c1", "", ["row", "given"]),
        ("Rule 1: no clashes|Rule 2: all are seated", "", ["no clashes", "all are seated"]),
        ("leave Ann day3|leave Ben day5|no gaps Ann", "Ann_1 Ben_1", ["leave", "no gaps Ann"]),
        ("cover Mon|cover Tue|cover Wed|cover Thu|cover: extra", "", ["cover"]),
        ("Zoë sits down|Aunt Mary sits down", "Zoë_1 Aunt_Mary_1", ["… sits down"]),
        ("capacity of Rose|capacity of Lily", "Rose_1 Lily_1", ["capacity"]),
        ("edge 1 2|node 1|node 2", "edge_1_2 node_1", ["edge", "node"]),
        ("row rule 1|column rule 1", "row1_column1 row1_column2", ["row rule", "column rule"]),
        ("row 1: digit 5|row 2: digit 5|box 1: digit 5", "", ["row", "box"]),
        ("each row|each column|each box|each cell", "", None),
        ("max nights nurse1|max load nurse1", "nurse1_night", ["max nights", "max load"]),
    ],
)
def test_a_family_is_the_beginning_of_a_name(names, variables, families):
    names = names.split("|")
    meanings = dict(enumerate(variables.split(), 1))
    formula = Formula([[1]] * len(names), names=meanings, groups=names)
    assert list(formula.families) == (families or names)


def test_a_clause_is_named_by_its_constraint_first():
    formula = Formula([[1], [1, 2]], groups=["x" * 100 + "\x1b end", None])
    assert clause_name(formula, 1) == f"{'x' * 30}…{'x' * 24}  end (clause 1)"
    assert clause_name(formula, 2) == "clause 2"


ODD_NAMES = st.sampled_from(["var 1 x", "1 2 0", "---", "(no group)", '"a"', "a:", "p cnf 1 1"])
ANY_NAME = st.one_of(ODD_NAMES, st.text(min_size=1).filter(str.strip))


@given(small_formulas(), st.lists(st.none() | ANY_NAME, min_size=1, max_size=4), st.data())
def test_any_names_survive_writing_as_dimacs(formula, names, data):
    groups = [data.draw(st.sampled_from(names)) for _ in formula.clauses]
    again = Formula(formula.clauses, groups=groups, names={1: "is = to 9"})
    for _ in range(2):
        again = sls.parse(dimacs.write(again))
        assert (again.clauses, groups_by_clause(again)) == (formula.clauses, groups)
        assert again.meanings == {1: "is = to 9"}


def reopened(run):
    saved_runs.write(run, stream := io.BytesIO())
    return parse_run(stream.getvalue(), "saved")


@given(grouped_formulas(), st.sampled_from(["none", "units"]))
def test_groups_survive_saving_and_forking(formula, level):
    run = sls.Run(formula, "walksat", simplify=level)
    run.advance(5)
    for other in reopened(run), reopened(run.fork(0, "paws")):
        assert other.formula.groups == run.formula.groups
        assert other.formula.original.groups == formula.groups


@given(grouped_formulas())
def test_after_unit_propagation_each_clause_has_the_group_it_had(formula):
    simpler = simplified(formula, "units")
    true = set(simpler.fixed.tolist())
    expected = [
        ({each for each in clause if -each not in true}, group)
        for clause, group in zip(formula.clauses, groups_by_clause(formula), strict=True)
        if not true & set(clause) and not any(-each in clause for each in clause)
    ]
    assert list(zip(map(set, simpler.clauses), groups_by_clause(simpler), strict=True)) == expected


def test_after_preprocessing_nearly_every_clause_follows_from_its_group():
    formula = generate("roster")
    simpler = reopened(sls.Run(formula, simplify="full")).formula
    assert simpler.clause_count < simplified(formula, "units").clause_count
    fixed = [[literal] for literal in simpler.fixed.tolist()]
    follows = [
        not is_satisfiable(
            [formula.clauses[n - 1] for n in formula.groups[group]] + fixed + [[-x] for x in clause]
        )
        for clause, group in zip(simpler.clauses, groups_by_clause(simpler), strict=True)
    ]
    assert sum(follows) > 0.9 * len(follows)


def test_a_saved_run_whose_groups_do_not_fit_is_refused():
    saved_runs.write(sls.Run(Formula([[1], [2]], groups=["a", "b"])), whole := io.BytesIO())
    with zipfile.ZipFile(whole) as good, zipfile.ZipFile(broken := io.BytesIO(), "w") as bad:
        for name in good.namelist():
            bad.writestr(name, good.read(name).replace(b'["a", "b"]', b'["a"]'))
    with pytest.raises(InputError, match="group that has no name"):
        parse_run(broken.getvalue(), "saved")
