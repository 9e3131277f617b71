"""A running day of rides: bookings, events and simulation (Gilbert 2021, sections 4.4 and 4.5)."""
