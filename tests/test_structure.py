"""The shape of the source: no import cycles."""

import grimp
import networkx as nx

PACKAGES = ("sls", "views")


def test_no_module_is_in_a_cycle():
    """Imports inside functions count, and those for type checking too."""
    graph = grimp.build_graph(*PACKAGES, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(imports) > 100
    assert [
        part for part in nx.strongly_connected_components(nx.DiGraph(imports)) if len(part) > 1
    ] == []
