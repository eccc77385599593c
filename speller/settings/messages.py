"""What is wrong with a document, in the words of the person who typed it."""

import difflib
import re
from collections.abc import Mapping
from typing import Any, get_args

from pydantic import BaseModel

QUOTES = "Text with any of ? : , # ! & * needs quotes."
_NUMBER, _WHOLE, _YES_OR_NO = "a number", "a whole number", "true or false"
_LIST, _NAMES = "a list, such as [a, b]", "lines of `name: value`"
_WANTED = {
    **dict.fromkeys(("float_parsing", "float_type", "finite_number"), _NUMBER),
    **dict.fromkeys(("int_parsing", "int_type", "int_from_float", "int_parsing_size"), _WHOLE),
    **dict.fromkeys(("bool_parsing", "bool_type"), _YES_OR_NO),
    **dict.fromkeys(("tuple_type", "list_type"), _LIST),
    **dict.fromkeys(("dict_type", "model_type", "model_attributes_type"), _NAMES),
    "string_type": "text",
    "path_type": "the name of a file",
    "greater_than": "more than {gt:g}",
    "greater_than_equal": "at least {ge:g}",
    "less_than": "less than {lt:g}",
    "less_than_equal": "at most {le:g}",
    "literal_error": "{expected}",
    "string_too_short": "{min_length} or more characters long",
    "string_too_long": "at most {max_length} characters long",
    "too_short": "a list of {min_length} or more",
    "too_long": "a list of at most {max_length}",
}
"""What a value must be, by pydantic's name for the fault."""


def explained(schema: type[BaseModel], fault: Mapping[str, Any]) -> str:
    """Put a pydantic fault in words: where it is, what was given and what is allowed."""
    # pydantic adds the type that it tried, such as tuple[float, ...], as if that were a place.
    parts = [
        p for p in fault["loc"] if not re.search(r"\[|^constrained-|^(str|int|float)$", str(p))
    ]
    place, kind, given = ".".join(map(str, parts)) or "it", fault["type"], fault["input"]
    if kind == "extra_forbidden":
        allowed = _names_at(schema, parts[:-1])
        close = difflib.get_close_matches(str(parts[-1]), allowed, 1)
        hint = f" Did you mean {close[0]}?" if close else ""
        if given is None and not close:
            hint = " If a comma has cut it off, put the text in quotes, or write a decimal point."
        return f"{place} is no setting.{hint} Allowed: {', '.join(allowed)}."
    if kind == "missing":
        return f"{place} is missing. Add it."
    if kind == "value_error":
        return (f"{place}: " if parts else "") + str(fault["ctx"]["error"])
    if kind not in _WANTED:
        field = _section_at(schema, parts[:-1]).model_fields.get(str(parts[-1]) if parts else "")
        meaning = f" It is: {field.description}" if field and field.description else ""
        return f"{place} is {_shown(given)}, which is not allowed.{meaning}"
    wanted = _WANTED[kind].format(**fault.get("ctx", {}))
    return f"{place} is {_shown(given)}. It must be {wanted}.{_hint(wanted, given)}"


def _shown(given: object) -> str:
    if given is None or given in ("", [], {}):
        return "empty"
    if isinstance(given, list | tuple):
        return f"a list of {len(given)}"
    return _NAMES if isinstance(given, dict) else repr(str(given)[:60])


def _hint(wanted: str, given: object) -> str:
    if wanted == _NUMBER and re.fullmatch(r"-?\d+,\d+", str(given)):
        return f" Write it with a point: {str(given).replace(',', '.')}."
    if wanted in ("text", _NAMES) and (given is None or isinstance(given, dict)):
        return f" {QUOTES}"
    return ""


def _names_at(schema: type[BaseModel], place: list[int | str]) -> list[str]:
    return list(_section_at(schema, place).model_fields)


def _section_at(schema: type[BaseModel], place: list[int | str]) -> type[BaseModel]:
    for part in place:
        if part in schema.model_fields:
            schema = _section_in(schema.model_fields[str(part)].annotation) or schema
    return schema


def _section_in(annotation: Any) -> type[BaseModel] | None:
    if not get_args(annotation) and isinstance(annotation, type):
        return annotation if issubclass(annotation, BaseModel) else None
    return next(filter(None, map(_section_in, get_args(annotation))), None)
