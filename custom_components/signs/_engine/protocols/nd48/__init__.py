"""ND48-RS seven-segment displays."""
