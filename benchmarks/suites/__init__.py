"""One file for each suite. The package above says what a file defines."""
