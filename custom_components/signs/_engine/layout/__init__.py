"""Breaks a message into the rows and screens of one sign's face."""
