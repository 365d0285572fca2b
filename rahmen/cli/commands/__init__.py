"""One module a command. Each imports the engine inside its function, to keep `--help` quick."""
