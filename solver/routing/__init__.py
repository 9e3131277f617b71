"""The compiled search that deliveries and rides share. Each of those cores fills in the `hooks`."""
