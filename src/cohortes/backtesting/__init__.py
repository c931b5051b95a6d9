"""Forecasts from past years, to be scored against what happened."""
