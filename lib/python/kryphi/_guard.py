"""Carries exceptions from callbacks across the C library.

ctypes prints and drops an exception that leaves a callback, so each catches its own and fails the call. That is not
enough for signals: the handler of one that arrives while C runs is called at the entry of the next callback, before
any try. So for the length of a call the handlers are wrapped, and what they raise there is kept as well."""

import contextlib
import functools
import signal
import threading
import traceback
from types import FrameType
from typing import Any, Callable

FATAL = -1
SIGNALS = sorted(signal.valid_signals())

Handler = Callable[[int, FrameType | None], object]


class Guard:
    def __init__(self) -> None:
        self.error: BaseException | None = None
        self.exposed = False  # an exception raised now would reach ctypes
        self.callbacks: list[object] = []  # alive for as long as C may call them

    def callback(self, kind: Any, function: Callable[..., int | None]) -> object:
        """function as a C callback of this kind, without the user pointer. It returns None or a code."""
        def guarded(_user: object, *arguments: object) -> int:
            if self.error is not None:
                return FATAL
            try:
                try:
                    self.exposed = False
                    return function(*arguments) or 0
                finally:
                    self.exposed = True
            except BaseException as error:
                self.error = error
                return FATAL

        self.callbacks.append(kind(guarded))
        return self.callbacks[-1]

    def run(self, function: Callable[..., Any], *arguments: object) -> Any:
        """Calls a C function that may call back, and raises what was caught meanwhile."""
        try:
            self.error, self.exposed = None, True
            result = self.with_signals_wrapped(function, arguments)
        finally:
            self.exposed = False
        if self.error is None:
            return result
        try:
            forget_views(self.error)
            raise self.error
        finally:
            self.error = None

    def handle(self, handler: Handler, number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException as error:
            if not self.exposed:
                raise
            self.error = error

    def with_signals_wrapped(self, function: Callable[..., Any], arguments: tuple[object, ...]) -> Any:
        handlers = python_handlers()
        wrappers: dict[int, Handler] = {number: functools.partial(self.handle, handlers[number]) for number in handlers}
        try:
            for number, wrapper in wrappers.items():
                signal.signal(number, wrapper)
            return function(*arguments)
        finally:
            try:
                restore(handlers, wrappers)
            finally:  # a handler that is back may have interrupted the rest
                restore(handlers, wrappers)


def restore(handlers: dict[int, Handler], wrappers: dict[int, Handler]) -> None:
    for number, wrapper in wrappers.items():
        if signal.getsignal(number) is wrapper:  # a callback may have set another
            signal.signal(number, handlers[number])


def forget_views(error: BaseException) -> None:
    """This package's frames hold views of the library's memory, which a debugger would read after it is freed."""
    for frame, _ in traceback.walk_tb(error.__traceback__):
        if frame.f_globals.get("__package__") == __package__:
            with contextlib.suppress(RuntimeError):  # it is still running
                frame.clear()


def python_handlers() -> dict[int, Handler]:
    """Those that can run on this thread."""
    if threading.current_thread() is not threading.main_thread():
        return {}
    return {number: handler for number in SIGNALS if callable(handler := signal.getsignal(number))}
