"""Renders a page's template, within limits, and with dashes for the values that are missing.

The language is Home Assistant's own, but each template is changed in two ways as it is compiled.
Every value passes through `_printed` where it becomes text, so a missing one is found there and the
output is never searched. And every call and every turn of a loop checks the processor time spent,
so a slow template is stopped. A huge `**` or `*` cannot be interrupted, and is refused beforehand.
"""

import gc
import math
import time
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from functools import lru_cache
from typing import Any, override

import jinja2
from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers.singleton import singleton
from homeassistant.helpers.template import TemplateEnvironment
from homeassistant.helpers.template.context import render_with_context
from homeassistant.helpers.template.states import AllStates
from jinja2 import nodes
from jinja2.runtime import Context

from ..._engine.model.errors import InputError
from ...const import DOMAIN

# Home Assistant renders a followed template on its event loop.
MAX_RENDER_SECONDS = 0.5
# Python prints no longer number.
MAX_DIGITS = 4300
MAX_REPEATED_LENGTH = 1_000_000

# For all signs together.
_CACHED_TEMPLATES = 1024
_DASHES = "--"
_NO_STATE = (STATE_UNAVAILABLE, STATE_UNKNOWN)
_MISSING_WORDS = frozenset((*_NO_STATE, "None"))


class TooSlowError(Exception):
    """A template has used up its time."""


class TooLargeError(Exception):
    """A template asks for a number or a repetition past the limits."""


class Render:
    """One run of a template."""

    def __init__(self, hass: HomeAssistant, source: str, warn: Callable[[str], None]) -> None:
        self.warn = warn
        # What has been printed in place of missing values.
        self.stand_ins: set[str] = set()
        self.named_words: frozenset[str] = frozenset()
        self._environment = _environment(hass)
        self._source = source
        self._deadline = math.inf
        self._collections: int | None = None

    def run(self, variables: Mapping[str, Any] | None = None) -> str:
        """Return the text, or raise whatever compiling or rendering raised."""
        self._deadline = time.thread_time() + MAX_RENDER_SECONDS
        self._collections = _full_collections()
        token = _RENDER.set(self)
        try:
            template, self.named_words = self._environment.compiled(self._source)
            return render_with_context(self._source, template, **(variables or {}))
        finally:
            _RENDER.reset(token)
            self.check_time()

    def check_time(self) -> None:
        """Raise TooSlowError past the limit."""
        if time.thread_time() <= self._deadline:
            return
        if self._collections in (None, _full_collections()):
            raise TooSlowError
        # On a small machine, one garbage collection can take all of a template's time.
        self._collections, self._deadline = None, time.thread_time() + MAX_RENDER_SECONDS


_RENDER: ContextVar[Render] = ContextVar(f"{DOMAIN}_render")


def check_syntax(hass: HomeAssistant, source: str) -> None:
    """Refuse a template that does not compile."""
    try:
        _environment(hass).compiled(source)
    # Python has limits of its own, as on nested blocks.
    except (jinja2.TemplateError, SyntaxError, RecursionError, ValueError, MemoryError) as error:
        reason = error.msg if isinstance(error, SyntaxError) else error
        raise InputError("invalid_template", reason=reason) from None


class _Environment(TemplateEnvironment):
    intercepted_binops = frozenset(("**", "*"))

    def __init__(self, hass: HomeAssistant) -> None:
        super().__init__(hass, log_fn=lambda level, text: _RENDER.get().warn(text))
        # Otherwise constants are worked out while compiling, where nothing limits them.
        self.optimized = False
        self.filters.update(_printed=_printed, _check_time=_check_time)
        self.compiled = lru_cache(_CACHED_TEMPLATES)(self._compiled)

    def _compiled(self, source: str) -> tuple[jinja2.Template, frozenset[str]]:
        """Return a template, and the words for a missing value that it deals with itself."""
        tree = self.parse(source)
        named = _MISSING_WORDS.intersection(const.value for const in tree.find_all(nodes.Const))
        for node in list(tree.find_all(nodes.Node)):
            _add_printed(node)
        return self.from_string(tree), named

    @override
    def _generate(self, source: nodes.Template, *args: Any, **kwargs: Any) -> str:
        # Imported macros pass through here too.
        for loop in list(source.find_all(nodes.For)):
            check = _filtered(nodes.Const(True), "_check_time")
            loop.body.insert(0, nodes.ExprStmt(check, lineno=loop.lineno))
            if loop.test:
                loop.test = nodes.And(check, loop.test, lineno=loop.lineno)
        return super()._generate(source.set_environment(self), *args, **kwargs)  # type: ignore[arg-type]

    @override
    def call(self, context: Context, function: Any, /, *args: Any, **kwargs: Any) -> Any:
        _RENDER.get().check_time()
        # With its unit after it, a missing state would pass for text.
        if isinstance(function, AllStates) and args and (state := function(args[0])) in _NO_STATE:
            return state
        return super().call(context, function, *args, **kwargs)

    @override
    def getattr(self, obj: Any, attribute: str) -> Any:
        has_unit = attribute == "state_with_unit" and isinstance(obj, State)
        return obj.state if has_unit and obj.state in _NO_STATE else super().getattr(obj, attribute)

    @override
    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if isinstance(left, int) and isinstance(right, int):
            size = math.log10(abs(left) or 1)
            is_power = operator == "**"
            if (size * right if is_power else size + math.log10(abs(right) or 1)) >= MAX_DIGITS:
                raise TooLargeError(f"a number has more than {MAX_DIGITS} digits")
        for items, count in ((left, right), (right, left)):
            is_repetition = isinstance(items, str | bytes | list | tuple) and isinstance(count, int)
            if is_repetition and len(items) * count > MAX_REPEATED_LENGTH:
                raise TooLargeError(f"a repetition is longer than {MAX_REPEATED_LENGTH}")
        return super().call_binop(context, operator, left, right)


_environment = singleton(f"{DOMAIN}_template_environment")(_Environment)


def _add_printed(node: nodes.Node) -> None:
    """Apply `_printed` to those of a node's values that it makes text of."""
    match node:
        case nodes.Output() | nodes.Concat():
            node.nodes = [_filtered(value, "_printed") for value in node.nodes]
        case nodes.Filter(name="format") | nodes.Call(node=nodes.Getattr(attr="format")):
            node.args = [_filtered(value, "_printed") for value in node.args]
        case nodes.Filter(name="join", node=nodes.Expr() as items):
            node.node = _filtered(items, "_printed")
        case nodes.Mod():
            node.right = _filtered(node.right, "_printed")
        case nodes.Add():
            # These may be numbers, and adding None to one must still fail.
            node.left = _filtered(node.left, "_printed", nodes.Const(True))
            node.right = _filtered(node.right, "_printed", nodes.Const(True))


def _filtered(value: nodes.Expr, name: str, *args: nodes.Expr) -> nodes.Expr:
    if isinstance(value, nodes.TemplateData):
        return value
    return nodes.Filter(value, name, list(args), [], None, None, lineno=value.lineno or 1)


# A filter that takes the context is not run while compiling.
@jinja2.pass_context
def _printed(context: Context, value: object, text_only: bool = False) -> object:
    if text_only and not isinstance(value, str):
        return value
    if type(value) is tuple:
        return tuple(_printed(context, item) for item in value)
    if type(value) is list or isinstance(value, Iterator):
        return [_printed(context, item) for item in value]
    if value is None or (isinstance(value, str) and value in _NO_STATE):
        render = _RENDER.get()
        stand_in = str(value) if str(value) in render.named_words else _DASHES
        render.stand_ins.add(stand_in)
        return stand_in
    return value


@jinja2.pass_context
def _check_time(context: Context, value: object) -> object:
    _RENDER.get().check_time()
    return value


def _full_collections() -> int:
    return int(gc.get_stats()[-1]["collections"])
