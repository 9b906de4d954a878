"""One folder per protocol: its frames, and the client that exchanges them."""
