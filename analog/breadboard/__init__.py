"""Kits of stock resistors, the accuracy to expect from them, and their readings."""
