"""The operators of the published methods, written once for both cores."""
