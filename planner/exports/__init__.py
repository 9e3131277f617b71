"""Plans and scenarios as files, and the drivers' sheets."""
