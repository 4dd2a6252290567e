"""What every kind of kit is made of: resistors of standard values, and the nodes that they join."""
