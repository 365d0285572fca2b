"""Mathematics as LaTeX, in the order and shape that an engineer writes it."""
