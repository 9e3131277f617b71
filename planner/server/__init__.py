"""The `serve` command: the web server and its worker, on one machine with no set-up."""
