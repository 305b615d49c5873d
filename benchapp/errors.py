"""The two ways an ordinary mistake ends. Both carry a sentence for the operator, never a traceback."""


class BenchError(Exception):
    """Something could not be done. The message names the cause and says what to do. Exit status 1."""


class Refused(BenchError):
    """The input cannot be accepted as it stands, and nothing was changed. Exit status 2."""
