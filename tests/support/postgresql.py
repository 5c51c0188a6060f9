"""The PostgreSQL server that the tests were given, and a way to lose it without touching it."""

import os
import select
import socket
import socketserver
import threading
from contextlib import suppress

import sqlalchemy as sa

POSTGRESQL_URL = os.environ.get("WARDROTA_TEST_DATABASE_URL")


class Relay(socketserver.ThreadingTCPServer):
    """Stands on loopback before a database. While `away` it drops every connection, and while `frozen` it is silent."""

    daemon_threads = True

    def __init__(self, database_url):
        super().__init__(("127.0.0.1", 0), _Passing)
        url = sa.make_url(database_url)
        self.target = (url.host, url.port or 5432)
        self.url = url.set(host="127.0.0.1", port=self.server_address[1]).render_as_string(hide_password=False)
        self.away = self.frozen = False
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def close(self):
        self.away = True
        self.shutdown()
        self.server_close()


class _Passing(socketserver.BaseRequestHandler):
    def handle(self):
        with suppress(OSError), socket.create_connection(self.server.target) as database:
            other = {self.request: database, database: self.request}
            for end in other:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while not self.server.away:
                for end in select.select([] if self.server.frozen else list(other), [], [], 0.05)[0]:
                    if self.server.away or not (data := end.recv(65_536)):
                        return
                    other[end].sendall(data)
