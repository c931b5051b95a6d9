"""A release's tables as files for spreadsheets."""
