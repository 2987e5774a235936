"""Runs the parts that are named, or all. Exits with 1 if a ratio is outside its limit."""

import os
import platform
import sys
from argparse import ArgumentParser

import django


def main() -> int:
    os.environ.update(DJANGO_SETTINGS_MODULE="odhweb.settings", ODHWEB_SECRET_KEY="only for measuring")
    django.setup()
    from benchmark import api, calculation, commands, displays, editor, notes, peer, status
    from benchmark.load import heavy, locks, mail, neighbours

    parts = {
        "calculation": calculation.calculation,
        "firmness": calculation.firmness,
        "post": api.post_calculate,
        "scaling": calculation.scaling,
        "memory": calculation.memory,
        "modes": calculation.many_modes,
        "orifices": calculation.orifices,
        "pipes": calculation.pipes,
        "peer": peer.peer,
        "status": status.status,
        "heavy": heavy.heavy_requests,
        "mail": mail.mail_behind_notes,
        "locks": locks.outage_reports,
        "neighbours": neighbours.neighbours,
        "displays": displays.displays,
        "editor": editor.editor,
        "start-up": commands.start_up,
        "notes": notes.notes,
    }
    parser = ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("part", nargs="*", help=", ".join(parts))
    chosen = parser.parse_args().part or list(parts)
    if unknown := [name for name in chosen if name not in parts]:
        parser.error(f"There is no part {unknown[0]!r}. The parts are {', '.join(parts)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    has_failed = False
    for name in chosen:
        for measurement in parts[name]():
            print(measurement, flush=True)
            has_failed |= measurement.fails
    return int(has_failed)


sys.exit(main())
