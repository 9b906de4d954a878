"""Character sets, the reader of typed text, and the spellings of numbers."""
