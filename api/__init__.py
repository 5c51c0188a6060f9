"""The HTTP API. Its routes are the public interface; these modules are not."""
