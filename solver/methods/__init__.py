"""The published methods. Each is a short driver over the operators in `parts`, and works with either core."""
