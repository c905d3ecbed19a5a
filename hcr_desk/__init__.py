"""HCR Desk. Scripts use the `hcr-desk` command; every module in this package is internal."""

__all__ = ["__version__"]
__version__ = "0.1.0"
