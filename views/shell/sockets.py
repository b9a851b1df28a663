"""Small messages must leave at once."""

import socket
from contextlib import suppress

import psutil


def send_without_delay() -> None:
    """Turn Nagle's algorithm off for the server's connections.

    Bokeh writes a message in three parts, and the last two would wait 40 ms for the browser to
    acknowledge the first. Bokeh gives no access to a visitor's own socket.
    """
    with suppress(psutil.Error):
        for connection in psutil.Process().net_connections("tcp"):
            with (
                suppress(OSError, ValueError),  # it has closed, or the system does not number it
                socket.fromfd(connection.fd, connection.family, connection.type) as copy,
            ):
                copy.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
