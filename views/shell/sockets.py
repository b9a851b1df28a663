"""Small messages must leave at once."""

from typing import Any


def send_without_delay(session: Any) -> None:
    """Turn Nagle's algorithm off for one visitor's websocket.

    Workaround (Bokeh 3.9): it writes a message in three parts, and the last two wait 40 ms for the
    browser to acknowledge the first. It has no public way to the socket.
    """
    for connection in session.session_context.session._subscribed_connections:
        if connection._socket.ws_connection:  # it may have closed
            connection._socket.set_nodelay(True)
