"""The symbolic layer: models, exact algebra, the methods of analysis and their derivations."""
