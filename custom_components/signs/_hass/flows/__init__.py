"""The forms that add a sign, change it, and add its pages."""
