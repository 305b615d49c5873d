"""Kern KCP: the frames and commands of MT-SICS, at a slower pace and with no handshake."""

from dataclasses import replace

from drivers.balances import mt_sics
from drivers.line import Line

PROTOCOL = replace(
    mt_sics.PROTOCOL,
    name="kern-kcp",
    title="Kern KCP",
    line=Line(9600, "8N1"),
    frames=mt_sics.FRAMES,
    menu="Switch KCP on in the interface menu.",
    poll_seconds=0.15,
)
