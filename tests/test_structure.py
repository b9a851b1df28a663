"""The shape of the source: no import cycles, and one name for one thing."""

import ast
from collections import Counter
from pathlib import Path

import grimp
import networkx as nx

ROOT = Path(__file__).parents[1]
PACKAGES = ("sls", "views")
PER_ALGORITHM = {"Settings", "Memory"}


def test_no_module_is_in_a_cycle():
    """Imports inside functions count, and those for type checking too."""
    graph = grimp.build_graph(*PACKAGES, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(imports) > 100
    assert [
        part for part in nx.strongly_connected_components(nx.DiGraph(imports)) if len(part) > 1
    ] == []


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name
        for package in PACKAGES
        for path in (ROOT / package).rglob("*.py")
        for node in ast.parse(path.read_text()).body
        if isinstance(node, ast.ClassDef)
        and not (path.parent.name == "algorithms" and node.name in PER_ALGORITHM)
    )
    assert [name for name, count in names.items() if count > 1] == []
