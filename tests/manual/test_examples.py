import pytest
from dialogues import CHECKOUT, check_against_file

SCRIPTS = sorted((CHECKOUT / "examples").rglob("*.bdd"))


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_example_prints_its_out_file(script, calc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notes = []
    calc.workspace.note = notes.append
    shown = calc.output(f'include "{script.as_posix()}"')
    check_against_file(script.with_suffix(".out"), shown and shown + "\n")
    assert [note for note in notes if "remark:" in note] == []
