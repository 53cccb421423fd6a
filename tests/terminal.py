"""terminal.py STEPS.json PROGRAM [ARGS...]: runs a program on a pseudo-terminal.

Each step is {"send": keys} or {"await": text}. Prints what the terminal showed, and exits with the
program's status, or with 99 if an awaited text does not come.
"""

import json
import os
import pty
import select
import signal
import sys

PATIENCE = 60  # seconds
MISSING = 99


def read(terminal):
    if not select.select([terminal], [], [], PATIENCE)[0]:
        raise TimeoutError
    try:
        chunk = os.read(terminal, 65536)
    except OSError:  # the program has ended
        chunk = b""
    sys.stdout.buffer.write(chunk)
    return chunk


def play(terminal, steps):
    unread = b""
    for step in steps:
        os.write(terminal, step.get("send", "").encode())
        wanted = step.get("await", "").encode()
        while wanted not in unread:
            chunk = read(terminal)
            if not chunk:
                raise TimeoutError
            unread += chunk
        unread = unread[unread.index(wanted) + len(wanted) :]
    while read(terminal):
        pass


def main():
    with open(sys.argv[1], encoding="utf-8") as file:
        steps = json.load(file)
    child, terminal = pty.fork()
    if child == 0:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        os.execve(sys.argv[2], sys.argv[2:], {**os.environ, "TERM": "vt100", "INPUTRC": "/dev/null"})
    try:
        play(terminal, steps)
    except TimeoutError:
        os.kill(child, signal.SIGKILL)
        return MISSING
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


sys.exit(main())
