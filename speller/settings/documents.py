"""YAML documents, read strictly and with limits."""

import logging
import re
from collections.abc import Hashable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from speller.errors import InputError
from speller.files import read_text
from speller.folders import shipped
from speller.settings.messages import QUOTES, explained
from speller.settings.pitfalls import pitfalls, unknown_action

MAX_BYTES = 2**20
MAX_DEPTH = 20
MAX_NODES = 50_000

Document = dict[str, Any]


class Section(BaseModel):
    """Settings that never change, and that refuse a name that they do not know."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True
    )

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, given: Any) -> Any:
        """A list may be left empty, and one of texts may be just its one text."""
        if not isinstance(given, dict):
            return given
        tidied = dict(given)
        for name, value in given.items():
            if not (field := cls.model_fields.get(name)):
                continue
            if value is None and field.default == ():
                del tidied[name]
            elif isinstance(value, str) and field.annotation == tuple[str, ...]:
                tidied[name] = [value]
        return tidied


S = TypeVar("S", bound=Section)


class _Loader(yaml.SafeLoader):
    """Leaves scalars as text, so that a key labelled NO or 1 stays so. The schema converts."""

    yaml_implicit_resolvers: dict[Any, Any] = {}  # noqa: RUF012

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if key.value == "":
                problem = 'a ? or a : stands alone. Put it in quotes, as "?"'
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            if not isinstance(key.value, str) or key.value in seen:
                problem = "a name is repeated, or is not plain text"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(key.value)
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver("tag:yaml.org,2002:null", re.compile("^(null|)$"), ["n", ""])
_Loader.add_implicit_resolver("tag:yaml.org,2002:merge", re.compile("^<<$"), ["<"])


def parse(text: str, origin: str) -> Any:
    """Parse YAML within the limits, with scalars left as text. Errors name the `origin`."""
    try:
        _check_size(text, origin)
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        if str(error.problem).startswith("found character '\\t'"):
            raise InputError(f"{origin}{line}: it has a tab. Use spaces.") from None
        problem = str(error.problem).replace("'<stream end>'", "the end of the file")
        raise InputError(f"{origin}{line}: {problem}. Mend the YAML there. {QUOTES}") from None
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
    """Read a YAML file of `name: value` lines. A user's file is also checked for pitfalls."""
    document = parse(text := read_text(path, MAX_BYTES), str(path))
    if not isinstance(document, dict):
        raise InputError(f"{path} must hold lines of `name: value`, and holds none.")
    if shipped("configs") not in path.parents:
        if unknown := unknown_action(text):
            raise InputError(f"{path}, line {unknown[0]}: {unknown[1]}")
        for line, told in pitfalls(text):
            _notice(f"{path}, line {line}: {told}")
    return document


@cache
def _notice(text: str) -> None:
    """Warn on standard error, but only once, since several conditions may share a file."""
    logging.getLogger("speller").warning(text)


def validated(schema: type[S], document: Any, origin: str) -> S:
    """Check a document, and name its first fault: where, what was given and what is allowed."""
    try:
        return schema.model_validate(document)
    except ValidationError as error:
        fault = error.errors()[0]
    raise InputError(f"{origin}: {explained(schema, fault)}")
