#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: terminal.py [TYPE EXPECT]...

Types into an interactive Bash on a new terminal of 30 rows and 90 columns, and after each
text waits for a regular expression. The text "resize" makes the terminal 40 by 120.
"""

import os
import pty
import re
import select
import sys
import termios
import time

PATIENCE = 20


def main() -> None:
    pid, terminal = pty.fork()
    if not pid:
        os.environ.update(PS1="outer> ", TERM="vt100", HISTFILE="")
        os.execvp("bash", ["bash", "--norc", "--noediting", "-i"])
    termios.tcsetwinsize(terminal, (30, 90))
    screen, seen = "", 0
    for text, pattern in [("", "outer> "), *zip(sys.argv[1::2], sys.argv[2::2], strict=True)]:
        if text == "resize":
            termios.tcsetwinsize(terminal, (40, 120))
        else:
            os.write(terminal, text.encode())
        deadline = time.monotonic() + PATIENCE
        while not (match := re.compile(pattern, re.DOTALL).search(screen, seen)):
            if not select.select([terminal], [], [], max(deadline - time.monotonic(), 0))[0]:
                sys.exit(f"{screen}\nafter {text!r} there is no {pattern!r}")
            screen += os.read(terminal, 4096).decode(errors="replace").replace("\r", "")
        seen = match.end()
    print(screen)


main()
