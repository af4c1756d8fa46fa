"""Drives PyPI's ibm5250 for tests/cli/tn5250/ibm5250.rs.

It calls the port that it is given, on loopback. Each line of its input is an
action as a JSON list. At the start and after each, it prints its screen.
"""

import json
import sys

from ibm5250 import Terminal


def report(terminal: Terminal) -> None:
    screen = terminal.screen
    inputs = [
        [field.col - 1, field.row - 1, field.length, field.is_non_display]
        for field in screen.input_fields
    ]
    lines = [row.rstrip() for row in screen.get_all_rows()]
    cursor = {"x": screen.cursor_col - 1, "y": screen.cursor_row - 1}
    state = {"lines": lines, "inputs": sorted(inputs), "cursor": cursor}
    print(json.dumps(state), flush=True)


def main() -> None:
    with Terminal("127.0.0.1", int(sys.argv[1]), timeout=20) as terminal:
        report(terminal)
        for line in sys.stdin:
            match json.loads(line):
                case ["receive"]:
                    terminal.refresh()
                case ["type", int(index), str(text)]:
                    terminal.type_into(terminal.screen.input_fields[index], text)
                case ["press", int(aid)]:
                    terminal.send_key(aid, wait=False)
                case action:
                    sys.exit(f"unknown action {action}")
            report(terminal)


if __name__ == "__main__":
    main()
