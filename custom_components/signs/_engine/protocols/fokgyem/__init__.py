"""FOK-GYEM flip-dot bus signs."""
