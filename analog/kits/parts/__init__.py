"""What every kind of kit is made of: stock resistors, the nodes that they join, and the meter that reads them."""
