"""The core for rides: shared trips with windows at both ends, limits on ride time, and charging between them."""
