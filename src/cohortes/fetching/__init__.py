"""Downloading offices' tables, and importing them."""
