"""The database, which is the truth about every job. Internal.

Functions take a connection from `Database.read` or `Database.write`, so that the caller decides what is one
transaction. Those that serve a request also take the tenant, and see nothing of any other.
"""
