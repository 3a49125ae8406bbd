"""A module for each kind of value, named after the kind with `_` for a space. Each has three functions:

- `inline(value) -> str`: one line, which parses back to the value if it can and is `<in angle brackets>` if not.
- `show(value) -> str`: the value standing alone, with no final newline.
- `as_json(value) -> dict`: the fields that follow `"kind"`, as docs/json.md lists them. Numbers are left as they are.
"""
