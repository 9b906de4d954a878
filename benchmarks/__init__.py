"""Speed and memory, each as a ratio within one run against a real Home Assistant."""
