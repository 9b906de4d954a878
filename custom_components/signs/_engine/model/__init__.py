"""The data that the other packages pass around: messages, wishes, screens and capabilities."""
