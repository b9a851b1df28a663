"""The dialogs that the top bar opens."""

import re
from typing import Any

from sls import InputError, limits
from sls.declared import look_up, whole_number
from sls.formats import dimacs
from sls.generators import GENERATORS
from views import export, instances, links, opening
from views.downloads import file_stem, save_run
from views.shell.messages import Messages
from views.store import Store
from views.view import Upload, View, action

Fields = dict[str, str]


class Dialog(View):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.messages = Messages(store)

    def children(self) -> list[View]:
        return [self.messages]

    @action
    def close(self, _value: str) -> None:
        self.store.param.update(dialog=None, notice=None)


class Paste(Dialog):
    name, template = "paste", "views/shell/paste.jinja"
    text = ""

    @action
    async def open(self, fields: Fields) -> None:
        self.text = fields["text"]
        content = _with_clause_ends(self.text).encode(errors="replace")
        await opening.open_file(self.store, Upload("Pasted clauses", content))


def _with_clause_ends(text: str) -> str:
    """People who type clauses leave out the zeros. If there is none at all, a line is a clause."""
    lines = text.splitlines()
    is_clause = [bool(re.match(r"\s*[-−+]?\d", line)) for line in lines]
    if any(clause and "0" in line.split() for line, clause in zip(lines, is_clause, strict=True)):
        return text
    return "\n".join(line + " 0" * clause for line, clause in zip(lines, is_clause, strict=True))


class Generate(Dialog):
    name, template = "generate", "views/shell/generate.jinja"
    generator, seed = GENERATORS["random"](), 1

    def context(self) -> dict[str, Any]:
        return {"families": GENERATORS}

    @action
    def pick_family(self, key: str) -> None:
        self.generator = look_up(GENERATORS, key, "family")()

    @action
    async def generate(self, fields: Fields) -> None:
        self.seed = whole_number(fields.pop("seed"), "The seed", limits.SEED)
        self.generator = self.generator.configured(fields)
        recipe = instances.recipe(self.generator.key, self.generator.changed(), self.seed)
        await opening.open_formula(self.store, lambda: instances.instance(recipe))


class Settings(Dialog):
    name, template = "settings", "views/shell/settings.jinja"

    def context(self) -> dict[str, Any]:
        start = opening.start_of(self.store.run) or []
        return {
            "algorithm": opening.current_algorithm(self.store),
            "start": " ".join(map(str, start)),
        }

    @action
    async def apply(self, fields: Fields) -> None:
        text, from_cursor = fields.pop("start"), fields.pop("from_cursor") == "true"
        start = self.store.snapshot.assignment if from_cursor else _literals(text)
        algorithm = opening.current_algorithm(self.store).configured(fields)
        await opening.rerun(self.store, algorithm=algorithm, start=start)


def _literals(text: str) -> list[int] | None:
    """A cell as typed, or as a solver prints it: "v 1 -2 3 0"."""
    words = [word for word in text.replace("−", "-").replace(",", " ").split() if word != "v"]
    for word in words:
        if not re.fullmatch(r"[-+]?[0-9]{1,9}", word):
            raise InputError(f'The starting cell is literals such as "1 -2 3", not "{word[:30]}".')
    return [int(word) for word in words if int(word)] if words else None


class Share(Dialog):
    name, template = "share", "views/shell/share.jinja"

    def context(self) -> dict[str, Any]:
        first, last = export.steps_around(self.store.run, self.store.cursor)
        return {"shortcoming": links.shortcoming(self.store), "first": first, "last": last}

    @action
    async def save_run(self, _value: str) -> None:
        await save_run(self.store)

    @action
    async def save_formula(self, _value: str) -> None:
        formula = self.store.run.formula
        text = await self.store.work("Saving", lambda _: dimacs.write(formula))
        self.store.download(f"{file_stem(self.store)}.cnf", text.encode(errors="replace"))

    @action
    async def export(self, _value: str) -> None:
        run, cursor, stem = self.store.run, self.store.cursor, file_stem(self.store)
        page = await self.store.work("Exporting", lambda job: export.page(run, cursor, job))
        if page:
            self.store.download(f"{stem}.html", page.encode(errors="replace"))


DIALOGS: list[type[Dialog]] = [Paste, Generate, Settings, Share]
