"""The API's socket. It is opened before anything starts, so that a refusal comes first and is clear."""

import errno
import ipaddress
import socket

from runtime.settings import SetupError


def listen(host: str, port: int) -> socket.socket:
    try:
        choices = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)
        family, *_, address = min(choices, key=lambda choice: choice[0] != socket.AF_INET)
        listener = socket.create_server(address, family=family, backlog=2048)
        # Gunicorn sets this too, but a caller who connected before it did would wait 40 ms for every answer.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return listener
    except UnicodeError:
        raise SetupError(f"Cannot listen on {host}: that is not a host name.") from None
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise SetupError(f"Port {port} is already in use on {host}. Choose another with --port.") from None
        raise SetupError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def check_exposure(host: str, *, keys_exist: bool) -> None:
    if not keys_exist and not is_loopback(host):
        raise SetupError(
            f"Listening on {host} would let other machines in, and that needs API keys. "
            "Make one with `wardrota keys create`, or leave --host at 127.0.0.1."
        )


def local_url(listener: socket.socket) -> str:
    host, port, *_ = listener.getsockname()
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
