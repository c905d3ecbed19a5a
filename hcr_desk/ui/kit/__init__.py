"""Widgets that know no fishery: tables, forms, charts, PDF and sheet views, the theme and background work."""

__all__: list[str] = []
