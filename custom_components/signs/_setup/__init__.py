"""The parts of the set-up flow: the draft of a sign, the search and the picture check."""
