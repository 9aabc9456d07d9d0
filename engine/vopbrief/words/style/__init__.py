"""How a number, a sum of money, a list, an input or a name is said, everywhere alike."""
