"""What the command's messages are raised as."""


class ProsodyError(Exception):
    """A sound could not be analysed."""


class UsageError(ProsodyError, ValueError):
    """An argument or an option is wrong."""


class ProsodyWarning(UserWarning):
    """Something that did not stop the analysis."""
