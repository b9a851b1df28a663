import itertools
import re
from pathlib import Path

import pytest

import sample_instances
from sls import InputError, Kind, Run
from views.lessons import moments
from views.lessons.checking import warn_of_mistakes
from views.lessons.lesson import parse
from views.lessons.prepared_stop import prepare_stop
from views.lessons.syllabus import BUILT_IN, lessons_in

LESSON = """\
# Title
instance: random-20

## Stop
at: first weight bump
predict: overlap

There are $unsat false clauses.

Then: Now $overlap.
"""


def staged(text):
    lesson = parse(text, Path("mine.md"))
    return prepare_stop(lesson, lesson.stops[0])


def test_facts_and_answers_come_from_the_run():
    scene = staged(LESSON)
    assert scene.step == scene.run.trace.steps_with(Kind.WEIGHT_BUMP)[0]
    after = scene.run.at(scene.step + 1).overlap
    assert f"There are {scene.run.trace.unsat[scene.step]} false" in scene.text
    assert f"Now {after}." in scene.sequel
    assert [answer for answer, right in scene.question.answers.items() if right] == [str(after)]


def test_a_setting_is_read_wherever_it_stands_or_pointed_out(caplog):
    text = "#\u00a0Title\nSummary.\n\nSeed: 3\n##\u00a0Stop\nInstance: random-20\nSteps: many\n"
    stop = parse(text, Path("a.md")).stops[0]
    assert (stop.settings["seed"], stop.settings["instance"]) == ("3", "random-20")
    assert stop.text == "Steps: many\n"
    assert "a.md, line 7 is shown as text" in caplog.text


@pytest.mark.parametrize("setting", ["- instance: {}", "**Instance:** {}", "instance = {}"])
@pytest.mark.parametrize("marker", ["then:", "**Then:**", "Then :"])
def test_settings_and_markers_may_be_decorated(setting, marker):
    text = LESSON.replace("instance: random-20", setting.format("random-20"))
    stop = parse(text.replace("Then:", marker), Path("a.md")).stops[0]
    assert (stop.settings["instance"], stop.sequel) == ("random-20", "Now $overlap.\n")


def test_a_formula_beside_a_lesson_is_no_lesson(tmp_path):
    (tmp_path / "Puzzle.TXT").write_text("rain -wet\nwet\n")
    (tmp_path / "one.md").write_text("# Title\ninstance: Puzzle.TXT\n## Stop\nText.")
    (lesson,) = lessons_in(tmp_path)
    assert prepare_stop(lesson, lesson.stops[0]).run.formula.meanings == {1: "rain", 2: "wet"}
    (tmp_path / "two.txt").write_text("No title\n## Stop")
    with pytest.raises(InputError, match="line 1: a lesson begins"):
        lessons_in(tmp_path)


@pytest.mark.parametrize(
    "content", [b"1 -2 0\n", b"# mine\na -b\n", b"\xff\x00\xfe", b"1 0\n" * 10**6], ids=len
)
def test_a_stray_text_file_is_left_out_with_a_warning(tmp_path, caplog, content):
    (tmp_path / "stray.txt").write_bytes(content)
    (tmp_path / "one.md").write_text(LESSON)
    assert [lesson.key for lesson in lessons_in(tmp_path)] == ["one"]
    assert "stray.txt is left out" in caplog.text


def test_settings_may_be_written_with_capitals():
    stop = parse("# Title\n## Stop\nshow: Map, Circles\npredict: Spread\n", Path("a.md")).stops[0]
    assert (stop.cards, stop.settings["predict"]) == (["map", "circles"], "spread")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("# Title", "Title", "line 1: a lesson begins"),
        ("random-20", "../../etc/secret.cnf", "line 2: There is no sample"),
        ("instance:", "instanse:", 'line 2: There is no setting "instanse"'),
        ("instance:", "algoritm:", 'line 2: .* Did you mean "algorithm"'),
        ("random-20", "absent.cnf", "line 2: .*absent.cnf: cannot be read"),
        ("# Title", "# Title\nseed: any\f\nzoom: 1", "line 3: zoom must be"),
        (
            "$overlap.",
            "$overlap.\n## Later\nat: first restart",
            'line 12: no run .* "first restart"',
        ),
        ("instance: random-20", "algorithm: gsat walk=2", "line 2: gsat: walk must be"),
        ("first weight bump", "nicest cell", 'line 5: "nicest cell" is no moment'),
        ("predict: overlap", "show: map, map", "line 6: Show one or two views"),
        ("$unsat", "$unsta", 'line 8: There is no fact "unsta"'),
        ("$unsat", "$5", 'line 8: a "\\$" begins'),
        ("predict: overlap", "zoom: 20", 'line 10: "Then:" belongs to a stop'),
        ("weight bump", "island trap", 'line 5: no run tried has the moment "first island trap"'),
        ("$unsat", "$disputed", "line 8: \\$disputed means nothing"),
        ("predict: overlap", "predict: resolvent", "line 6: the next step makes no resolvent"),
    ],
)
def test_a_mistake_is_reported_with_its_line(old, new, message):
    with pytest.raises(InputError, match=f"mine.md, {message}"):
        staged(LESSON.replace(old, new))


def test_moments_are_what_they_say():
    run = Run(sample_instances.load("one-solution-50"), "weight")
    run.advance(5000)
    unsat, steps = run.trace.unsat.tolist(), range(1, run.steps + 1)
    uphill = [step for step in steps if unsat[step] > unsat[step - 1]]
    strict = [step for step in range(run.steps) if min(run.at(step).change[1:]) > 0]
    expected = {
        "second uphill flip": uphill[1],
        "before last uphill flip": uphill[-1] - 1,
        f"first uphill flip after step {uphill[3]}": uphill[4],
        "first strict minimum": strict[0] if strict else None,
        "first restart": None,
        "before start": None,
        "step 999999": None,
    }
    assert {text: moments.parse(text)(run) for text in expected} == expected


@pytest.mark.parametrize("lesson", lessons_in(BUILT_IN), ids=lambda lesson: lesson.path.stem)
def test_no_built_in_lesson_states_a_number_of_its_own(lesson):
    text = " ".join(stop.text + stop.question + stop.sequel for stop in lesson.stops)
    assert set(re.findall(r"\d+", text)) <= {"0", "1"}  # false and true


def test_every_view_that_the_first_release_could_show_still_can_be():
    panes = "choice weights added island modules trail clauses by-hand"
    cards = ["map", "circles", "runs", "problem"]
    for card, other in itertools.permutations([*cards, *panes.split()], 2):
        text = f"# Title\n## Stop\nshow: {card}, {other}\n"
        if {card, other} <= set(panes.split()):
            with pytest.raises(InputError, match="at most one is a part of This step"):
                parse(text, Path("a.md"))
        else:
            assert parse(text, Path("a.md")).stops[0].cards == [card, other]


@pytest.mark.parametrize(
    ("algorithm", "event", "right"),
    [("weight", "weight bump", "It rises"), ("tassat", "weight transfer", "It stays the same")],
)
def test_only_a_bump_adds_to_the_total_weight(algorithm, event, right):
    settings = f"algorithm: {algorithm}\nat: before last {event}\npredict: total"
    scene = staged(f"# Title\ninstance: one-solution-50\n## Stop\n{settings}\n")
    assert [answer for answer, is_right in scene.question.answers.items() if is_right] == [right]


def test_a_code_page_is_never_guessed(tmp_path):
    text = LESSON.replace("Stop", "Привал – 1")
    (tmp_path / "mine.md").write_text(text, encoding="utf-16")
    assert lessons_in(tmp_path)[0].stops[0].title == "Привал – 1"
    (tmp_path / "mine.md").write_text(text, encoding="cp1251")
    with pytest.raises(InputError, match="line 4: this is not UTF-8"):
        lessons_in(tmp_path)


def test_a_misspelt_setting_with_a_capital_is_text_with_a_warning(caplog):
    stop = parse("# Title\n## Stop\nAlgoritm: gsat\nNote: mind this.", Path("a.md")).stops[0]
    assert stop.text == "Algoritm: gsat\nNote: mind this.\n"
    assert caplog.messages == ['a.md, line 3 is shown as text, not set: Did you mean "algorithm"?']


def test_numbers_may_have_separators():
    scene = staged("# Title\ninstance: pigeonhole\nseed: 1,000\nsteps: 2,000\n## Stop\nat: end")
    assert (scene.run.seed, scene.step) == (1000, 2000)


def test_code_blocks_and_tables():
    code = "```console\n## no stop\nseed: 5\nThen: $ ls $HOME $variables\n```"
    text = f"# Title\n## Stop\n{code}\n\n| n | is |\n|---|---|\n| variables | $variables |\n"
    (stop,) = parse(text, Path("a.md")).stops
    assert stop.settings["seed"] == "any"
    assert "## no stop\nseed: 5\nThen: $ ls $HOME 4\n</code>" in staged(text).text
    assert "<td>4</td>" in staged(text).text
    assert len(parse("# Title\n## One\n```\n## Two\n", Path("a.md")).stops) == 2


@pytest.mark.parametrize("readme", ["Put lessons here.", "# Lessons\n## Use\nServe this folder."])
@pytest.mark.parametrize("name", ["a (1).cnf", "week 1/größe, new.sat"])
def test_a_teachers_folder(tmp_path, readme, name):
    (tmp_path / "week 1").mkdir()
    (tmp_path / name).write_text("2 2\n1 2\n-1\n" + "c var 1 *[a](b)* <i>\n")
    (tmp_path / "README.md").write_text(readme)
    (tmp_path / "._one.md").write_bytes(b"\0\5")
    (tmp_path / "01-One.md").write_text(f"# T\ninstance: {name}\nnotation: counts\n## S\n$cell")
    (lesson,) = lessons_in(tmp_path)
    scene = prepare_stop(lesson, lesson.stops[0])
    assert (lesson.key, scene.run.formula.clauses) == ("one", [[1, 2], [-1]])
    assert "*[a](b)* &lt;i&gt;" in scene.text


def test_mistakes_that_only_a_run_shows_are_warnings_at_the_start(caplog):
    stops = "## A\nat: first restart\n## B\nseed: 1\nshow: island\n## C\nseed: 2\n\n$fixed"
    warn_of_mistakes([parse(f"# Title\n{stops}", Path("a.md"))])
    lines = [int(re.search(r"line (\d+)", message)[1]) for message in caplog.messages]
    assert sorted(lines) == [3, 6, 10]
    caplog.clear()
    warn_of_mistakes(lessons_in(BUILT_IN)[:3])
    assert not caplog.messages


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("at: step 2\n\n### Two\nat: end", "line 6 sets at again, after line 3"),
        ("algorithm gsat", 'line 3 is shown as text, not set: Did you mean "algorithm:"'),
        ("predict: flip\nQuestion: Which?\nAnswer: x1", "line 5 is a part of the question"),
    ],
)
def test_a_slip_that_changes_the_meaning_is_a_warning(caplog, text, warning):
    parse(f"# Title\n## One\n{text}", Path("a.md"))
    assert warning in caplog.text


def test_a_comment_is_left_out():
    (stop,) = parse("# Title\n## One\n<!--\nseed: 2\n\n## Two\n-->\nText.", Path("a.md")).stops
    assert (stop.settings["seed"], stop.text) == ("any", "Text.\n")
