"""The one error that users are meant to see."""


class RefusedError(Exception):
    """Hibi will not do what was asked. The message says where, why and how to mend it."""


class StoreError(RefusedError):
    """The fault lies with the project's files, and not with what was asked."""
