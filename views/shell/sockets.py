"""What Bokeh offers no public way to do with its sockets."""

from socket import socket
from typing import Any

from tornado.httpserver import HTTPServer


def serve_on(server: Any, sockets: list[socket]) -> None:
    """Workaround (Bokeh 3.9): its server binds a port of its own, and cannot be given sockets."""
    server.unlisten()
    HTTPServer(server._tornado).add_sockets(sockets)


def send_without_delay(session: Any) -> None:
    """Turn Nagle's algorithm off for one visitor's websocket.

    Workaround (Bokeh 3.9): it writes a message in three parts, and the last two wait 40 ms for the
    browser to acknowledge the first.
    """
    for connection in session.session_context.session._subscribed_connections:
        if connection._socket.ws_connection:  # it may have closed
            connection._socket.set_nodelay(True)
