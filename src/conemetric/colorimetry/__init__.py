"""Colors, viewing conditions and the conversions that the models start from."""
