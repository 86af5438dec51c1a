"""Starts a command, and turns whatever goes wrong into a short message."""

import io
import os
import signal
import sys
import warnings

from pokerdojo.runtime.errors import InputWarning, PokerdojoError, printable

_INTERRUPTED = 128 + signal.SIGINT  # the shell's exit status for Ctrl-C
_shown: set[str] = set()


def main() -> None:
    # Nothing here needs threaded linear algebra, and starting its threads costs more than many commands do.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name that the locale cannot encode must not end the command
        sys.stdout.reconfigure(errors="backslashreplace")
    warnings.showwarning = _show_warning
    warnings.simplefilter("default", InputWarning)
    for signal_number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(signal_number) == signal.SIG_DFL:  # nohup must still work
            signal.signal(signal_number, signal.default_int_handler)
    try:
        _run(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except (PokerdojoError, OSError) as error:
        print(printable("\n".join([f"error: {error}", *getattr(error, "__notes__", ())])), file=sys.stderr)
        sys.exit(getattr(error, "exit_status", 1))


def _run(arguments: list[str]) -> None:
    if arguments[:1] == ["dealer"]:  # it has the reference's own syntax, and should start as quickly
        from pokerdojo.cli.dealer import run

        sys.exit(run(arguments[1:]))
    from pokerdojo.cli.app import application
    from pokerdojo.runtime.workers.reaper import ending_descendants

    with ending_descendants():  # a bot in this process may have started others
        application(arguments)(arguments, prog_name="pokerdojo")


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    """Python forgets which warnings it has shown whenever a library changes its filters, so this remembers them."""
    if (text := printable(f"warning: {message}")) not in _shown:
        _shown.add(text)
        print(text, file=sys.stderr)
