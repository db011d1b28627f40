"""The networks that this computer is on. Finding them sends nothing."""

import socket
from ipaddress import ip_address
from typing import NamedTuple

import psutil

LOOPBACK = "127.0.0.1"
_WIRELESS = ("wi-fi", "wifi", "wlan", "wlp", "wireless", "en0")
_VIRTUAL = ("docker", "veth", "virbr", "vmnet", "vmware", "virtualbox", "vpn", "tun", "tap", "wsl", "bluetooth")
# Windows always gives its own hotspot this address.
_HOTSPOT = "192.168.137.1"


class Network(NamedTuple):
    name: str
    address: str

    def __str__(self) -> str:
        return f"{self.name} ({self.address})"


def _unlikelihood(network: Network) -> int:
    name = network.name.casefold()
    if network.address == _HOTSPOT:
        return 0
    return 3 if any(word in name for word in _VIRTUAL) else 1 if any(word in name for word in _WIRELESS) else 2


def networks() -> list[Network]:
    """The likeliest to have phones on it come first. The last is always this computer alone."""
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        Network("This laptop's hotspot" if each.address == _HOTSPOT else name, each.address)
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if name in up and each.family == socket.AF_INET
        if not (ip_address(each.address).is_loopback or ip_address(each.address).is_link_local)
    ]
    return [*sorted(found, key=_unlikelihood), Network("This computer only", LOOPBACK)]
