"""A notebook, run by a real kernel."""

import re

import pytest

nbclient = pytest.importorskip("nbclient")
nbformat = pytest.importorskip("nbformat")
pytest.importorskip("ipykernel")

CELLS = {
    "load": "%load_ext bddcalc\nimport bddcalc\nn = 3",
    "cell": '%%bdd n\nvars x[1..n]\nf = sum(x) == 1\nf\nprint(f"{n} of them")',
    "line": 'k = %bdd count({{x[n]} for n in 1..2})\nk + bddcalc.evaluate("count(f)")',
    "value": 'f = bddcalc.evaluate("x[1] ^ x[2]")\nf',
    "list": "[f, f]",
    "draw": "%%bdd\ndraw(f)",
    "draw from python": "bddcalc.draw(f)",
    "huge": 'bddcalc.evaluate("vars y[1..5000]; parity(y)")',
    "error": "%%bdd\ncuont(f)",
    "misuse": "%%bdd count(f)\n1",
}


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in CELLS.values()])
    client = nbclient.NotebookClient(notebook, kernel_name="python3", startup_timeout=300, allow_errors=True)
    with pytest.MonkeyPatch.context() as patch:
        for name in ("IPYTHONDIR", "JUPYTER_DATA_DIR"):  # no profile or kernel of the user's
            patch.setenv(name, str(tmp_path_factory.mktemp("jupyter")))
        client.execute()
    return {name: cell.outputs for name, cell in zip(CELLS, notebook.cells, strict=True)}


def printed(outputs):
    return "".join(output.text for output in outputs)


def test_a_cell_runs_the_language_with_pythons_names(outputs):
    assert outputs["load"] == []
    assert printed(outputs["cell"]) == "exactly(1, x[1..3])\n3 of 8 solutions over x[1..3] · 7 nodes\n3 of them\n"
    assert outputs["line"][0].data["text/plain"] == "5"


def test_values_show_as_at_the_prompt(outputs):
    assert outputs["value"][0].data["text/plain"] == "x[1] ^ x[2]\n2 of 4 solutions over x[1], x[2] · 5 nodes"
    assert outputs["list"][0].data["text/plain"] == "[x[1] ^ x[2], x[1] ^ x[2]]"
    assert [list(output.data) for output in outputs["huge"]] == [["text/plain"]]


@pytest.mark.parametrize("cell", ["value", "draw", "draw from python"])
def test_small_diagrams_are_pictures(outputs, cell):
    pytest.importorskip("pygraphviz")
    (output,) = outputs[cell]
    assert re.search(r"<svg.*</svg>", output.data["image/svg+xml"], re.DOTALL)


def test_an_error_is_reported_without_a_traceback(outputs):
    (error,) = outputs["error"]
    assert error.traceback[1:] == ["    cuont(f)", "    ^^^^^", "hint: did you mean `count`?"]
    assert "statements go below" in printed(outputs["misuse"])
