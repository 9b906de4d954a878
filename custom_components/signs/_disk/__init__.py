"""What the store needs to outlast a failing disk and a clock that steps."""
