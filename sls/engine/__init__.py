"""The engine under every algorithm. It keeps the counts, and records what it changes."""
