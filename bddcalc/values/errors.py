"""The error that users see."""


class CalcError(Exception):
    """Something is wrong with what the user asked for. The evaluator adds the place in the script."""

    def __init__(self, message: str, hint: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint


class FileError(CalcError):
    """Something is wrong with a data file. The message starts with the place in that file."""

    def __init__(self, path: str, line: int | None, cause: str, hint: str | None = None) -> None:
        super().__init__(f"{path}: {cause}" if line is None else f"{path}:{line}: {cause}", hint)
        self.path = path
        self.line = line
        self.cause = cause
