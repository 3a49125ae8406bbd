"""errors.txt holds faulty entries, each followed by its report. UPDATE_DOCS=1 brings the reports up to date."""

import os
import re
from pathlib import Path

import pytest

from bddcalc.language.diagnostics import format_error
from bddcalc.values.errors import CalcError

SNAPSHOTS = Path(__file__).with_name("errors.txt")


def test_error_reports(new_calc):
    recorded = SNAPSHOTS.read_text(encoding="utf-8")
    entries = re.findall(r"^bdd> .*(?:\n\.\.\.> .*)*", recorded, re.MULTILINE)
    reports = [new_calc().error(entry.removeprefix("bdd> ").replace("\n...> ", "\n")) for entry in entries]
    current = "\n".join(f"{entry}\n{report}\n" for entry, report in zip(entries, reports, strict=True))
    if os.environ.get("UPDATE_DOCS"):
        SNAPSHOTS.write_text(current, encoding="utf-8")
    assert current == recorded


def report_of(calc, text, **options):
    with pytest.raises(CalcError) as caught:
        calc.session.run(text, "s.bdd")
    return format_error(caught.value, **options).split("\n")


def test_a_script_gives_file_line_and_column_of_the_fault_and_its_callers(calc):
    assert report_of(calc, "def half(n) =\n\t1 / n\n\nhalf(0)") == [
        "s.bdd:2:4: error: division by zero",
        "    1 / n",
        "      ^",
        "in `half`, called at s.bdd:4:1",
    ]


def test_a_long_line_is_cut_around_the_fault(calc):
    _, line, caret = report_of(calc, "1 + " * 5000 + "1 / 0" + " + 1" * 5000)
    assert len(line) < 110
    assert line[caret.index("^")] == "/"


def test_the_caret_allows_for_wide_letters_and_no_control_character_gets_through(calc):
    _, line, caret = report_of(calc, '["漢\x1b", 1/0]')
    assert line == '    ["漢\ufffd", 1/0]'
    assert caret.index("^") == line.index("/") + 1


def test_color_is_added_on_request(calc):
    assert "\x1b[1;31merror:" in report_of(calc, "1/0", color=True)[0]
