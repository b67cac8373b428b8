"""The command on a pseudo-terminal. Input that is held back makes it long work."""

import contextlib
import fcntl
import os
import pty
import select
import signal
import struct
import subprocess
import termios

import pytest

WIDTH = 50


@pytest.fixture
def waiting(ordlu):
    """A command that has shown progress and waits for input; and a reader of its terminal."""
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, WIDTH, 0, 0))
    process = subprocess.Popen(
        [ordlu.path, "factor", "-", "--plot", "p.svg"],
        stdin=subprocess.PIPE,
        stdout=terminal,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)

    def read(until=None):
        shown = ""
        with contextlib.suppress(OSError):  # how Linux reports that the terminal was closed
            while not (until and until in shown) and select.select([screen], [], [], 60)[0]:
                shown += os.read(screen, 4096).decode()
        return shown

    with process:
        try:
            assert "Reading" in read(until="Reading")
            yield process, read
        finally:
            process.kill()
            os.close(screen)


def test_progress_is_erased_and_the_report_is_wrapped(waiting):
    process, read = waiting
    process.communicate(b"0 1\n1 0\n")
    assert process.returncode == 1
    before, report = read().split("The matrix", 1)
    assert before.endswith("\r\x1b[K")
    assert "\x1b" not in report
    assert max(map(len, report.split("\r\n\r\n")[0].splitlines())) <= WIDTH


def test_ctrl_c_ends_it_and_leaves_no_file(waiting):
    process, _ = waiting
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == -signal.SIGINT
    assert os.listdir() == []


def test_no_progress_without_a_terminal(ordlu):
    with subprocess.Popen(["sh", "-c", "sleep 0.8; echo 1"], stdout=subprocess.PIPE) as slow:
        done = ordlu("factor", "-", stdin=slow.stdout)
    assert done.stderr == ""
    assert "\x1b" not in done.stdout
