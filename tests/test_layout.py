"""The rules of the layout that import-linter has no contract for."""

from collections import Counter

import grimp

from tests.real.processes import ROOT

PACKAGES = ("odhweb", "assessments", "failurerates", "reports", "hosting")
MOST_MODULES = 16


def test_no_folder_is_crowded():
    modules = [path for top in (*PACKAGES, "benchmark", "tests") for path in (ROOT / top).rglob("*.py")]
    counts = Counter(path.parent for path in modules if path.parent.name != "migrations")
    assert {folder: count for folder, count in counts.items() if count > MOST_MODULES} == {}


def test_no_module_imports_one_that_imports_it():
    """By way of others too, and inside a function."""
    graph = grimp.build_graph(*PACKAGES, exclude_type_checking_imports=True, cache_dir=None)
    circular = [
        (module, imported)
        for module in sorted(graph.modules)
        for imported in graph.find_modules_directly_imported_by(module)
        if graph.chain_exists(imported, module)
    ]
    assert circular == []
