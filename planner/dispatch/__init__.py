"""Live days: their clocks, bookings and events."""
