"""The numeric layer: evaluation, independent checks, the published figures and code export."""
