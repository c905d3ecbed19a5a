"""From a file of vessel positions to dates at sea, and from those to findings on the declared trips.

Only reading a file loads pandas, so that the window can show a check without it.
"""

__all__: list[str] = []
