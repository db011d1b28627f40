"""What Windows Firewall needs before phones can reach the laptop."""

import sys

import psutil

USUAL_PORT = 8427
"""A phone keeps its half-made answer by address and port, so the same port is used whenever it is free."""
_ADVICE = (
    "Windows may ask whether to let orcap, which it may call Python, through the firewall. If you are an "
    "administrator, allow it, for public networks too. If you are not, Windows blocks orcap whatever you click, and "
    "that block beats an open port. So ask IT to add the rule before you first start."
)


def firewall_advice() -> str:
    """Empty off Windows."""
    return _ADVICE if sys.platform == "win32" else ""


def _listening_program() -> str:
    """In a virtual environment, sys.executable is only a launcher, so the system is asked first. It may not say."""
    try:
        return str(psutil.Process().exe())
    except (OSError, psutil.Error):
        return str(getattr(sys, "_base_executable", sys.executable))


def other_port_warning(port: int) -> str:
    """Empty off Windows, and on the usual port."""
    if port == USUAL_PORT or not firewall_advice():
        return ""
    return (
        f"Another program has port {USUAL_PORT}, so orcap is on port {port}. A firewall rule for {USUAL_PORT} does "
        "not let phones through to it: close that program and start again, or ask IT for the rule under “Firewall…”."
    )


def firewall_rule(port: int) -> str:
    """Two lines for an administrator's Command Prompt. The first removes any block, which would beat the second."""
    program = f'program="{_listening_program()}"'
    return (
        f"netsh advfirewall firewall delete rule name=all dir=in {program}\n"
        f'netsh advfirewall firewall add rule name="orcap" dir=in action=allow {program} '
        f"protocol=TCP localport={port} remoteip=localsubnet profile=any"
    )
