"""The line editor: prompt_toolkit, taught the language."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache

from platformdirs import user_state_path
from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, has_completions, has_focus
from prompt_toolkit.formatted_text import ANSI, AnyFormattedText, StyleAndTextTuples, to_formatted_text
from prompt_toolkit.history import FileHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.layout.processors import HighlightMatchingBracketProcessor
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.output import ColorDepth, create_output
from prompt_toolkit.styles import Style

from bddcalc.language.syntax.lexer import scan
from bddcalc.shell.output import wants_color
from bddcalc.shell.prompt import colors, completion
from bddcalc.shell.prompt.dialogue import CONTINUATION, PROMPT, Dialogue
from bddcalc.shell.prompt.symbols import with_symbols
from bddcalc.values.workspace import Workspace

LONGEST_ANALYSED = 20_000  # characters; past it a pasted text is edited without colour or hints
INDENT = "  "
STYLE = Style.from_dict(
    {"prompt": "bold", "suggestion": "ansibrightblack", "bottom-toolbar": "noreverse ansibrightblack"}
)


class _Highlighter(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        def line(number: int) -> StyleAndTextTuples:
            text = document.lines[number]
            if len(text) > LONGEST_ANALYSED:
                return [("", text)]
            return [(_style(code), piece) for code, piece in colors.colored_pieces(text)]

        return line


@cache
def _style(code: str) -> str:
    """prompt_toolkit's name for an ANSI attribute."""
    return to_formatted_text(ANSI(colors.paint(code, " ")))[0][0]


class _Completer(Completer):
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        for choice in completion.choices(self._workspace, document.text_before_cursor[-LONGEST_ANALYSED:]):
            yield Completion(choice.text, -choice.replaces, choice.label, choice.note)


class _LastingHistory(FileHistory):
    """History that only its owner can read, and that does without its file if the file cannot be used."""

    def load_history_strings(self) -> Iterable[str]:
        with suppress(OSError):
            return super().load_history_strings()
        return []

    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):
            os.makedirs(os.path.dirname(self.filename) or ".", exist_ok=True)
            os.close(os.open(self.filename, os.O_CREAT | os.O_WRONLY, 0o600))
            super().store_string(string)


def _signature_line() -> AnyFormattedText:
    app = get_app()
    entry = completion.enclosing_builtin(app.current_buffer.document.text_before_cursor[-LONGEST_ANALYSED:])
    if entry is None:
        return ""
    line, width = f"{entry.signature}  {entry.summary}", app.output.get_size().columns - 1
    return line if len(line) <= width else line[: width - 1] + "…"


def _indentation(text: str) -> str:
    steps = {"DO": 1, "THEN": 1, "END": -1, "ELIF": -1}
    steps |= {f"{side}{kind}": step for side, step in [("OPEN", 1), ("CLOSE", -1)] for kind in ("", "_LIST", "_SET")}
    return INDENT * min(sum(steps.get(terminal, 0) for terminal, _, _ in scan(text)), 8)


def _break_line(buffer: Buffer) -> None:
    buffer.insert_text("\n" + _indentation(buffer.document.text_before_cursor))


def _outdent_block_word(buffer: Buffer) -> None:
    line = buffer.document.current_line_before_cursor
    if line.startswith(INDENT) and line.split()[:1] in (["end"], ["else"], ["elif"]):
        buffer.delete_before_cursor(len(line))
        buffer.insert_text(line.removeprefix(INDENT))


def _complete(buffer: Buffer) -> None:
    """A sole choice is taken at once, so that it is in place before any key typed ahead."""
    found = list(buffer.completer.get_completions(buffer.document, CompleteEvent(completion_requested=True)))
    if len(found) == 1:
        buffer.apply_completion(found[0])
    else:
        buffer.start_completion(insert_common_part=True)


class Editor:
    def __init__(self, dialogue: Dialogue) -> None:
        history = os.environ.get("BDDCALC_HISTORY") or user_state_path("bddcalc", appauthor=False) / "history"
        colored = wants_color(sys.stdout)
        self._dialogue = dialogue
        self._suggestion = ""
        self._session: PromptSession[str] = PromptSession(
            [("class:prompt", PROMPT)],
            multiline=True,
            prompt_continuation=[("class:prompt", CONTINUATION)],
            placeholder=lambda: [("class:suggestion", self._suggestion)],
            lexer=_Highlighter() if colored else None,
            input_processors=[HighlightMatchingBracketProcessor()] if colored else None,
            completer=_Completer(dialogue.session.workspace),
            complete_while_typing=False,
            history=_LastingHistory(history),
            key_bindings=self._key_bindings(),
            bottom_toolbar=_signature_line,
            style=STYLE,
            color_depth=None if colored else ColorDepth.MONOCHROME,
            output=create_output(always_prefer_tty=True),
            enable_suspend=True,
        )

    def read(self, suggestion: str = "") -> str:
        self._suggestion = suggestion
        return self._session.prompt()

    def _key_bindings(self) -> KeyBindings:
        keys = KeyBindings()
        editing = has_focus("DEFAULT_BUFFER")
        suggesting = Condition(lambda: bool(self._suggestion) and not get_app().current_buffer.text)
        keys.add("enter", filter=editing)(self._enter)
        keys.add("escape", "enter", filter=editing)(lambda event: _break_line(event.current_buffer))
        keys.add("tab", filter=editing & ~has_completions)(self._tab)
        keys.add("right", filter=editing & suggesting)(self._tab)
        return keys

    def _enter(self, event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
            return
        if not buffer.text:
            buffer.insert_text(self._suggestion)
        if (converted := with_symbols(buffer.text)) != buffer.text:
            buffer.document = Document(converted)
        _outdent_block_word(buffer)
        if self._dialogue.is_unfinished(buffer.text):
            _break_line(buffer)
        else:
            buffer.validate_and_handle()

    def _tab(self, event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if self._suggestion and not buffer.text:
            buffer.insert_text(self._suggestion)
        elif buffer.text and not buffer.document.current_line_before_cursor.strip():
            buffer.insert_text(INDENT)
        else:
            _complete(buffer)
