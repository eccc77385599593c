"""YAML documents, read strictly and with limits."""

import difflib
import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any, TypeVar, get_args

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from speller.errors import InputError
from speller.files import read_text

MAX_BYTES = 2**20
MAX_DEPTH = 20
MAX_NODES = 50_000

Document = dict[str, Any]


class Section(BaseModel):
    """Settings that never change, and that refuse a name that they do not know."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True
    )


S = TypeVar("S", bound=Section)


class _Loader(yaml.SafeLoader):
    """Leaves scalars as text, so that a key labelled NO or 1 stays so. The schema converts."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if not isinstance(key.value, str) or key.value in seen:
                problem = "a name is repeated, or is not plain text"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(key.value)
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver("tag:yaml.org,2002:null", re.compile("^(null|)$"), ["n", ""])
_Loader.add_implicit_resolver("tag:yaml.org,2002:merge", re.compile("^<<$"), ["<"])


def parse(text: str, origin: str) -> Any:
    try:
        _check_size(text, origin)
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        hint = "Mend the YAML there. Text with any of ? : , # needs quotes."
        raise InputError(f"{origin}{line}: {error.problem}. {hint}") from None
    except InputError:
        raise
    except (yaml.YAMLError, ValueError, LookupError, AttributeError) as error:
        raise InputError(f"{origin} is not YAML: {str(error).splitlines()[0]}.") from None


def _check_size(text: str, origin: str) -> None:
    """Count values as they would be with every alias expanded, without expanding any."""
    sizes: dict[str | None, float] = {}
    opened: list[tuple[str | None, float]] = []
    count = 0.0
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
            sizes[event.anchor] = float("inf")  # An alias from inside would never end.
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = count - before
        count += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        if len(opened) > MAX_DEPTH or count > MAX_NODES:
            raise InputError(
                f"{origin} is past the limit of {MAX_DEPTH} levels or {MAX_NODES} values, with "
                "its aliases expanded. Simplify it."
            )


def read_document(path: Path) -> Document:
    document = parse(read_text(path, MAX_BYTES), str(path))
    if not isinstance(document, dict):
        raise InputError(f"{path} must hold lines of `name: value`, and holds none.")
    return document


def validated(schema: type[S], document: Any, origin: str) -> S:
    """Check a document, and name its first fault: where, what was given and what is allowed."""
    try:
        return schema.model_validate(document)
    except ValidationError as error:
        fault = error.errors()[0]
    place = ".".join(str(part) for part in fault["loc"])
    if fault["type"] == "extra_forbidden":
        allowed = _names_at(schema, fault["loc"][:-1])
        close = difflib.get_close_matches(str(fault["loc"][-1]), allowed, 1)
        hint = f" Did you mean {close[0]}?" if close else ""
        raise InputError(f"{origin}: {place} is no setting.{hint} Allowed: {', '.join(allowed)}.")
    reason = fault["msg"].removeprefix("Value error, ").replace("Input should", "It must")
    if fault["type"] == "missing":
        raise InputError(f"{origin}: {place} is missing. Add it.")
    if fault["type"] == "value_error":
        raise InputError(f"{origin}: {place + ': ' if place else ''}{reason}")
    given = "empty" if fault["input"] is None else repr(str(fault["input"])[:60])
    raise InputError(f"{origin}: {place} is {given}. {reason}.")


def _names_at(schema: type[Section], place: tuple[int | str, ...]) -> list[str]:
    for part in place:
        if part in schema.model_fields:
            schema = _section_in(schema.model_fields[str(part)].annotation) or schema
    return list(schema.model_fields)


def _section_in(annotation: Any) -> type[Section] | None:
    if not get_args(annotation) and isinstance(annotation, type):
        return annotation if issubclass(annotation, Section) else None
    return next(filter(None, map(_section_in, get_args(annotation))), None)
