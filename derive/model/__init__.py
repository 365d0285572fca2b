"""What every kind of model shares: its values, symbols, units and the way it reports bad input."""
