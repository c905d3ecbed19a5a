"""All that joins the desk to the stock models. The monthly routine imports none of it."""

__all__: list[str] = []
