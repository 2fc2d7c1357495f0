"""The callbacks of an integrator."""

from typing import Any, Callable

from . import _native as native
from ._binding import Binding
from ._errors import ShorterStep
from ._products import store
from ._results import Array

TRY_SHORTER = 1

Rhs = Callable[[float, Array], object]
Jacobian = Callable[[float, Array, Array], object]
Observer = Callable[[float, Array], object]


def evaluator(binding: Binding, kind: Any, name: str, function: Callable[..., object] | None) -> object:
    """The callback for a function of a time and vectors that gives a vector, or NULL for None."""
    if function is None:
        return None
    space, given = binding.space, function

    def evaluate(t: float, *addresses: int) -> int:
        try:
            value = given(t, *map(space.copy, addresses[:-1]))
        except ShorterStep:
            return TRY_SHORTER
        store(name, value, space.view(addresses[-1]))
        return 0

    return binding.guard.callback(kind, evaluate)


class Watch:
    """An observer, and whether it stopped the run."""

    def __init__(self, binding: Binding, observer: Observer | None) -> None:
        self.space, self.observer, self.stopped = binding.space, observer, False
        if observer is not None:
            binding.set("observer", binding.guard.callback(native.ObserverFn, self.observe), None)

    def observe(self, t: float, u: int) -> bool:
        self.stopped = self.observer is not None and bool(self.observer(t, self.space.copy(u)))
        return self.stopped
