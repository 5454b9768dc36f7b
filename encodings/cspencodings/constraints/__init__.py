"""One encoder for each kind of primitive constraint, and the parts that they share."""
