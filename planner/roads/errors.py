"""Why there may be no answer about roads."""


class RoadsError(Exception):
    """The road server is down or of no use. The message is for a dispatcher, and leaves the server's address out."""


class Abandoned(Exception):
    """The caller's `should_stop` said so between two requests."""
