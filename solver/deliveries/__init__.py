"""The compiled core for deliveries."""
