"""What the words in a header, a title or a row mean, by templates/vocabulary.toml."""

__all__: list[str] = []
