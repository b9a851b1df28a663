"""Any propositional formula. The oracle is its truth table."""

import itertools
import operator

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Minisat22

import sls
from sls.formats import conversion, dimacs
from sls.formats.notations import Ambiguous

NAMES = ["rain", "c", "x2", "x7", "P1,2"]
OPERATORS = {  # from the loosest to the tightest
    operator.eq: ["<=>", "<->", "⇔", "↔", "≡", "iff", "\\leftrightarrow"],
    operator.ge: ["<==", "<=", "<-", "⇐", "\\leftarrow"],
    operator.le: ["==>", "=>", "->", "⇒", "→", ">>", "implies", "\\to", "\\Rightarrow"],
    operator.or_: ["|", "||", "∨", "or", "\\lor", "+", "v"],
    operator.ne: ["⊕", "xor", "XOR", "\\oplus"],
    operator.and_: ["&", "&&", "∧", "and", "\\land", "*"],
}
CONSTANTS = {"true": True, "False": False, "⊤": True, "\\bot": False}
UNICORN = """\
Mythical => ~Mortal
~Mythical => Mortal & Mammal
~Mortal | Mammal => Horned
Horned => Magical
"""

signs = st.sampled_from([(apply, sign) for apply, own in OPERATORS.items() for sign in own])
trees = st.recursive(
    st.sampled_from([*NAMES * 4, *CONSTANTS]),
    lambda inner: (
        st.tuples(signs, inner, inner) | st.tuples(st.sampled_from(["~", "¬", "not "]), inner)
    ),
    max_leaves=30,
)


def text_of(tree, outer=-1):
    """With brackets only where the precedence does not do."""
    if isinstance(tree, str):
        return tree
    if len(tree) == 2:
        return tree[0] + text_of(tree[1], len(OPERATORS))
    (apply, sign), left, right = tree
    level, is_rightwards = list(OPERATORS).index(apply), apply is operator.le
    left, right = text_of(left, level + is_rightwards), text_of(right, level + (not is_rightwards))
    text = f"{left} {sign} {right}"
    return f"({text})" if level < outer else text


def value_of(tree, values):
    if isinstance(tree, str):
        return (values | CONSTANTS)[tree]
    if len(tree) == 2:
        return not value_of(tree[1], values)
    return tree[0][0](value_of(tree[1], values), value_of(tree[2], values))


def solutions(formula):
    """Of the named variables, once for each way to complete them with the helpers."""
    used = {abs(x) for clause in formula.clauses for x in clause} | set(formula.meanings)
    found = []
    with Minisat22([*formula.clauses, *([v, -v] for v in used)]) as solver:
        while solver.solve():
            model = [x for x in solver.get_model() if abs(x) in used]
            found.append(sorted(formula.meanings[x] for x in model if x in formula.meanings))
            solver.add_clause([-x for x in model])
    return sorted(found)


def truth_table(names, holds):
    rows = itertools.product([False, True], repeat=len(names))
    assignments = (dict(zip(names, row, strict=True)) for row in rows)
    return sorted(sorted(n for n in names if values[n]) for values in assignments if holds(values))


@pytest.mark.parametrize("limits", [(conversion.SMALL, conversion.GROWTH), (0, 0)])
@settings(max_examples=150)
@given(st.lists(trees, min_size=1, max_size=3))
def test_the_solutions_are_the_true_rows_of_the_truth_table(limits, sentences):
    first = " => ".join([*NAMES, "true"])  # it has every name
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(conversion, "SMALL", limits[0])
        patch.setattr(conversion, "GROWTH", limits[1])
        formula = sls.parse("\n".join([first, *map(text_of, sentences)]))
    expected = truth_table(NAMES, lambda values: all(value_of(s, values) for s in sentences))
    assert solutions(formula) == expected
    assert len(formula.grouping.names) == len(sentences) + 1
    unnamed = {abs(x) for clause in formula.clauses for x in clause} - set(formula.meanings)
    assert set((formula.helper_of >= 0).nonzero()[0]) == unnamed


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("Implies(And(a, b), Not(c))", lambda a, b, c: not (a and b and c)),
        ("Biconditional(a,Or(b,c))\nXor(a, b, c)", lambda a, b, c: a == (b or c) and a ^ b ^ c),
        ("a & b ^ c", lambda a, b, c: (a and b) != c),
        ("a ^ b ==> c", lambda a, b, c: a == b or c),
        ("a ^ b => c v a", lambda a, b, c: True),
        ("(a == b) != c", lambda a, b, c: (a == b) != c),
        ("(a*b)' + c", lambda a, b, c: not (a and b) or c),
        ("$a \\iff \\overline{b \\lor c}$", lambda a, b, c: a != (b or c)),
        ('["a ==> b", "c"]', lambda a, b, c: a <= b and c),
        ("KB = (a->b) &\n(b<->-c)", lambda a, b, c: a <= b != c),
        ("My rules\nR2: a =>\n  b.\nR5: c.", lambda a, b, c: a <= b and c),
        ("c <<< rules >>>\na => b\nb => c", lambda a, b, c: a <= b <= c),
        ("c => a\nc\nb", lambda a, b, c: a and b and c),
        ("~ a => b\n~ c", lambda a, b, c: (a or b) and not c),
    ],
)
def test_other_ways_to_write_them(text, holds):
    assert solutions(sls.parse(text)) == truth_table("abc", lambda values: holds(**values))


@pytest.mark.parametrize(
    "text_for",
    [
        lambda n: " <=> ".join(f"a{i}" for i in range(n)),
        lambda n: "".join(f"(a{i} <=> " for i in range(n)) + "z" + ")" * n,
        lambda n: " xor ".join(f"a{i}" for i in range(n)),
        lambda n: " | ".join(f"(a{i} & b{i})" for i in range(n)),
        lambda n: "".join(f"(a{i} {'&|'[i % 2]} " for i in range(n)) + "z" + ")" * n,
        lambda n: "".join(f"~(a{i} => " for i in range(n)) + "z" + ")" * n,
        lambda n: " <=> ".join(["false"] * n),
    ],
)
@pytest.mark.parametrize("operators", [100, 3000])
def test_the_size_is_linear_at_any_depth(text_for, operators):
    formula = sls.parse(text_for(operators))
    assert formula.clause_count <= 4 * operators + 32
    assert len(formula.literals) <= 12 * operators + conversion.SMALL


def test_a_chain_of_equivalences_holds_when_an_even_number_are_false():
    formula = sls.parse(" <=> ".join(f"x{v}" for v in range(1, 102)))
    with Minisat22(formula.clauses) as solver:
        for false in range(102):
            assert solver.solve([-v if v <= false else v for v in range(1, 102)]) == (
                false % 2 == 0
            )


def test_a_small_sentence_gives_the_textbooks_clauses():
    text = "(Breeze <=> (PitA | PitB)) & ~Breeze"
    formula = sls.parse(text)
    assert formula.clauses == [[-1, 2, 3], [1, -2], [1, -3], [-1]]
    assert (formula.groups, formula.warnings) == ({text: [1, 2, 3, 4]}, [])


def test_cnf_stays_as_it_was_written():
    formula = sls.parse("(x3 | ~x3 | x3) & (a & ~~b)\nb")
    assert (formula.clauses, formula.groups) == ([[3, -3, 3], [1], [2], [2]], {})


def test_a_conflict_is_named_in_sentences_also_after_saving(tmp_path):
    formula = sls.parse(UNICORN + "~P11\n~P12\nP11 | ~P11\n~Horned")
    run = sls.Run(formula, "walksat")
    run.advance(200)
    run.save(tmp_path / "run.flips")
    conflict = sls.load(tmp_path / "run.flips").diagnose().constraints.conflict
    assert conflict == [*UNICORN.splitlines()[:3], "~Horned"]
    for each in (sls.load(tmp_path / "run.flips").formula, sls.parse(dimacs.write(formula))):
        assert each.groups == formula.groups and {"~P11", "~P12"} <= set(each.families)


@pytest.mark.parametrize(("text", "code"), [("true", 10), ("a <=> a", 10), ("a & false", 20)])
@pytest.mark.parametrize("simplify", ["none", "units"])
def test_constants_are_solved(flipscope, tmp_path, text, code, simplify):
    (tmp_path / "f.txt").write_text(text)
    assert flipscope("solve", tmp_path / "f.txt", "--simplify", simplify)[0] == code


def test_the_commands_tell_helpers_from_the_users_variables(flipscope, tmp_path):
    (tmp_path / "f.txt").write_text("x1 <=> b <=> c <=> d <=> e <=> f\nb & c & d & e & ~f\nb => b")
    answer = flipscope("solve", tmp_path / "f.txt")[1]
    assert "c true: b, c, d and e\nc false: x1 and f\nc x7 is a helper" in answer
    described = flipscope("info", tmp_path / "f.txt")[1]
    assert "<=> f\n    (x7 is a helper)\n    1: ¬x7 ∨ ¬e ∨ f\n" in described
    assert "  b => b\n    no clause" in described


def test_a_caret_that_could_be_either_is_a_question():
    with pytest.raises(Ambiguous) as doubt:
        sls.parse("a ^ b")
    readings = {
        choice: solutions(sls.parse("a ^ b", notation=choice)) for choice in doubt.value.choices
    }
    assert readings == {"expression": [["a", "b"]], "xor": [["a"], ["b"]]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a => b\nb <=>", "line 2, column 6: expected a variable"),
        ("a => (b | c))", 'column 13: expected an operator but found "\\)"'),
        ("a == b and c", 'whether "==" or "and" applies first'),
        ("a = (b | c)\n~a", 'Write an equivalence as "<=>"'),
        ("Implies(a, b, c)", "takes two arguments"),
        ("rain => wet grass\nrain", 'found "grass"'),
    ],
)
def test_a_mistake_is_named(text, message):
    with pytest.raises(sls.InputError, match=message):
        sls.parse(text)
