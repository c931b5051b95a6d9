"""A release as it is stored: its folder, its database and its manifest."""
