"""The ministry's acts, the days account and cases."""

__all__: list[str] = []
