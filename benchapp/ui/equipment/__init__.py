"""The Equipment screen: the register by kind, one item in detail, and the forms that change it."""
