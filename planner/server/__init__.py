"""Running Voltplan: `serve` on one machine with no set-up, or web servers and workers on many."""
